package wsdl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// childKinds are the elements of WSDL that each can hold.
var childKinds = map[string][]string{
	"definitions": {"types", "message", "portType", "binding", "service"},
	"message":     {"part"},
	"portType":    {"operation"},
	"binding":     {"operation"},
	"operation":   {"input", "output", "fault"},
	"service":     {"port"},
}

// intendedSpace mends the namespace of an element in a WSDL that has lost or misspelt its own.
func intendedSpace(space string) string {
	if mended := dom.Plain(space) + "/"; strings.HasPrefix(mended, ns.WSDL) {
		return mended
	}
	return cmp.Or(space, ns.WSDL)
}

// mendSpaces corrects the elements below one of WSDL that would else be passed over as extensions.
func (l *loader) mendSpaces(parent *dom.Node) {
	for _, n := range parent.Children {
		if meant := meantSpace(n); meant != n.Name.Space {
			warning := l.log.Warn(n.Position, "the element %s was read as if it were in the namespace %s", n.Name, meant)
			warning.Subject, n.Name.Space = n.Root(), meant
		}
		if n.Name.Space == ns.WSDL && n.Name.Local != "types" {
			l.mendSpaces(n)
		}
	}
}

func meantSpace(n *dom.Node) string {
	if space := n.Name.Space; space == "" || dom.MeansSchema(space) {
		if slices.Contains(childKinds[n.Parent.Name.Local], n.Name.Local) {
			return ns.WSDL
		}
		return space
	}
	switch meant := intendedSpace(n.Name.Space); meant {
	case ns.WSDL, ns.WSDLSOAP11, ns.WSDLSOAP12, ns.WSDLMIME:
		return meant
	}
	return n.Name.Space
}

// supplySOAPBinding adds the soap:binding that a binding lacks although its operations are SOAP.
func (l *loader) supplySOAPBinding(binding *dom.Node) {
	if soapChild(binding, "binding") != nil {
		return
	}
	for n := range binding.Descendants() {
		if n.Is(ns.WSDLSOAP11, "body") || n.Is(ns.WSDLSOAP12, "body") {
			l.log.Warn(binding.Position, "the binding %s lacks a soap:binding, which was supplied", binding.Get("name")).Subject = binding.Root()
			supplied := &dom.Node{Name: n.Name, Position: binding.Position, Parent: binding}
			supplied.Name.Local = "binding"
			binding.Children = append(binding.Children, supplied)
			return
		}
	}
}
