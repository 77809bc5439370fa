package wsdl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// requiredAddressing gives the version of WS-Addressing that a binding or a port requires,
// by an extension element or through WS-Policy.
func requiredAddressing(subject *dom.Node) string {
	root := subject
	for root.Parent != nil {
		root = root.Parent
	}
	for _, n := range subject.Children {
		version := ""
		switch {
		case n.Name.Local == "Policy" || n.Name.Local == "PolicyReference":
			version = policyAddressing(n, root, map[*dom.Node]bool{})
		case hasTrueAttr(n, "required"):
			version = addressingVersion(n)
		}
		if version != "" {
			return version
		}
	}
	return ""
}

func policyAddressing(n, root *dom.Node, visited map[*dom.Node]bool) string {
	if visited[n] || hasTrueAttr(n, "Optional") {
		return ""
	}
	visited[n] = true
	version, parts := addressingVersion(n), n.Children
	if n.Name.Local == "PolicyReference" {
		parts = slices.DeleteFunc(slices.Clone(root.Children), func(policy *dom.Node) bool {
			return !slices.ContainsFunc(policy.Attrs, func(a dom.Attr) bool {
				return strings.EqualFold(a.Name.Local, "id") && "#"+a.Value == n.Get("URI")
			})
		})
	}
	for _, part := range parts {
		version = cmp.Or(version, policyAddressing(part, root, visited))
	}
	return version
}

func hasTrueAttr(n *dom.Node, local string) bool {
	return slices.ContainsFunc(n.Attrs, func(a dom.Attr) bool {
		return a.Name.Local == local && (a.Value == "true" || a.Value == "1")
	})
}

func addressingVersion(n *dom.Node) string {
	switch {
	case n.Is(ns.AddressingWSDL, "UsingAddressing") || n.Is(ns.AddressingMetadata, "Addressing"):
		return ns.Addressing
	case n.Is(ns.Addressing2004Policy, "UsingAddressing"):
		return ns.Addressing2004
	}
	return ""
}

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
	name := operation.Get("name")
	switch {
	case message.Has("name"):
		name = message.Get("name")
	case message.Name.Local == "output":
		name += "Response"
	case operation.Child(ns.WSDL, "output") != nil:
		name += "Request"
	}
	if strings.HasPrefix(portType.Space, "urn:") {
		return portType.Space + ":" + portType.Local + ":" + name
	}
	return strings.TrimSuffix(portType.Space, "/") + "/" + portType.Local + "/" + name
}
