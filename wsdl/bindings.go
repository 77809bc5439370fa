package wsdl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

func (l *loader) bindings() (bindings []*Binding) {
	byNode, bound := map[*dom.Node]*Binding{}, map[*dom.Node]bool{}
	for _, n := range l.ordered {
		if n.Name.Local != "binding" {
			continue
		}
		portType, _ := l.lookup("portType", n, "type")
		bound[portType] = true
		l.supplySOAPBinding(n)
		switch {
		case soapChild(n, "binding") == nil:
			l.log.Note(n.Position, "the binding %s is not SOAP, and was passed over", n.Get("name"))
		case l.find("portType", n, "type", "the binding is passed over") == nil:
			l.stranded = append(l.stranded, n)
		default:
			byNode[n] = l.binding(n, portType)
			bindings = append(bindings, byNode[n])
		}
	}
	for _, n := range l.ordered {
		if n.Name.Local == "portType" && !bound[n] {
			l.log.Note(n.Position, "the port type %s has no binding, so it gets no client or server", n.Get("name"))
		}
		for port := range n.All(ns.WSDL, "port") {
			if binding := l.find("binding", port, "binding", "the port is passed over"); binding == nil {
				l.stranded = append(l.stranded, port)
			} else if b := byNode[binding]; b != nil {
				addPort(b, port)
				l.attachToEndpoint(b, port)
			}
		}
	}
	for _, b := range bindings {
		l.applyPolicies(b)
	}
	slices.SortFunc(bindings, func(a, b *Binding) int {
		return cmp.Or(cmp.Compare(a.Name.Local, b.Name.Local), cmp.Compare(a.Name.Space, b.Name.Space))
	})
	return bindings
}

func addPort(b *Binding, port *dom.Node) {
	address := soapChild(port, "address")
	if address == nil || !address.Has("location") {
		return
	}
	b.Ports = append(b.Ports, &Port{Service: port.Parent.Get("name"), Name: port.Get("name"), Address: address.Get("location")})
	location, document := address.Attr("", "location"), port.Position.Document
	document.Links = append(document.Links, source.Link{Offset: location.Offset, End: location.End})
}

func soapChild(n *dom.Node, local string) *dom.Node {
	return cmp.Or(n.Child(ns.WSDLSOAP11, local), n.Child(ns.WSDLSOAP12, local))
}

func component(n *dom.Node, name schema.Name) schema.Component {
	c := schema.Component{Name: name, Position: n.Position}
	if documentation := n.Child(ns.WSDL, "documentation"); documentation != nil {
		c.Documentation = documentation.Text
	}
	return c
}

func (l *loader) binding(n, portType *dom.Node) *Binding {
	if l.portTypes[portType] == nil {
		l.portTypes[portType] = &PortType{component(portType, nameOf(portType))}
	}
	b := &Binding{
		Component: component(n, nameOf(n)), PortType: l.portTypes[portType],
		SOAP12: soapChild(n, "binding").Name.Space == ns.WSDLSOAP12, NonHTTP: !isHTTP(soapChild(n, "binding").Get("transport")),
	}
	l.attachToEndpoint(b, n, portType)
	l.addOperations(b, n, portType)
	l.checkDistinct(b)
	return b
}

func (l *loader) addOperations(b *Binding, binding, portType *dom.Node) {
	if !l.log.Spend(binding.Position, len(portType.Children)) {
		return
	}
	unbound := map[string][]*dom.Node{} // the port type's operations, by name
	for operation := range portType.All(ns.WSDL, "operation") {
		unbound[operation.Get("name")] = append(unbound[operation.Get("name")], operation)
	}
	style := soapChild(binding, "binding").Get("style")
	for bound := range binding.All(ns.WSDL, "operation") {
		var o *Operation
		name := bound.Get("name")
		switch candidates, known := unbound[name]; {
		case !known && name == "":
			l.log.Mistake(bound.Position, findings.PassedOver, "the operation has no name attribute")
		case !known:
			l.log.Loss(bound.At("name"), "the port type %s has no operation %s, so it was passed over", b.PortType.Name.Local, name)
		case len(candidates) == 0:
			l.log.Warn(bound.Position, "the operation %s is bound twice, and the first was used", name)
		case l.log.Spend(bound.Position, len(candidates)):
			i := overload(candidates, bound)
			abstract := candidates[i]
			unbound[name] = slices.Delete(candidates, i, i+1)
			o = l.addOperation(b, abstract, bound, style)
		}
		l.bound = append(l.bound, boundOperation{bound, o})
	}
	for _, operations := range unbound {
		for _, operation := range operations {
			l.log.Note(operation.Position, "the binding %s leaves out the operation %s", b.Name.Local, operation.Get("name"))
		}
	}
}

func (l *loader) addOperation(b *Binding, abstract, bound *dom.Node, style string) *Operation {
	if !l.log.Spend(bound.Position, len(abstract.Children)) {
		return nil
	}
	o := l.operation(abstract, bound, style)
	if o != nil {
		b.Operations = append(b.Operations, o)
		l.attachToOperation(b, o.Name.Local, abstract, bound)
	}
	return o
}

// isHTTP goes by the URI's words, since SOAP 1.1 and 1.2 name HTTP differently and toolkits vary both.
func isHTTP(transport string) bool {
	transport = strings.ToLower(transport)
	if _, rest, found := strings.Cut(transport, "://"); found {
		transport = rest
	}
	return transport == "" || strings.Contains(transport, "http")
}

// checkDistinct notes the operations of document style whose requests are the same on the wire.
func (l *loader) checkDistinct(b *Binding) {
	first := map[string]*Operation{}
	for _, o := range b.Operations {
		words := []string{o.Action}
		if b.Addressing != "" {
			words = append(words, o.Input.Action)
		}
		for _, part := range o.Input.Body {
			words = append(words, part.Name.String())
		}
		key := strings.Join(words, " ")
		if other := first[key]; other != nil && o.Input.Wrapper.Local == "" {
			l.log.Warn(o.Position, "the operation %s has the same body and action as %s, so a server cannot tell them apart", o.Name, other.Name)
		} else if o.Input.Wrapper.Local == "" {
			first[key] = o
		}
	}
}

// overload picks, of the operations that share a name, the one whose input has the bound input's
// name, or else the first.
func overload(candidates []*dom.Node, bound *dom.Node) (index int) {
	wanted := bound.Child(ns.WSDL, "input")
	return max(0, slices.IndexFunc(candidates, func(candidate *dom.Node) bool {
		input := candidate.Child(ns.WSDL, "input")
		return input != nil && wanted != nil && input.Get("name") == wanted.Get("name")
	}))
}
