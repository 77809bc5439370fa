package wsdl

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

func explicitAction(message *dom.Node) string {
	for _, space := range []string{ns.AddressingMetadata, ns.AddressingWSDL, ns.Addressing, ns.Addressing2004} {
		if action := message.Attr(space, "Action"); action != nil {
			return strings.TrimSpace(action.Value)
		}
	}
	return ""
}

// defaultAction follows the pattern that WS-Addressing Metadata gives for WSDL 1.1.
func defaultAction(message *dom.Node) string {
	operation, portType := message.Parent, nameOf(message.Parent.Parent)
	name, delimiter := operation.Get("name"), "/"
	if strings.HasPrefix(portType.Space, "urn:") {
		delimiter = ":"
	}
	switch {
	case message.Name.Local == "fault":
		name += delimiter + "Fault" + delimiter + message.Get("name")
	case message.Has("name"):
		name = message.Get("name")
	case message.Name.Local == "output":
		name += "Response"
	case operation.Child(ns.WSDL, "output") != nil:
		name += "Request"
	}
	if delimiter == "/" {
		portType.Space = strings.TrimSuffix(portType.Space, "/")
	}
	return portType.Space + delimiter + portType.Local + delimiter + name
}
