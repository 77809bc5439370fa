package wsdl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

func (l *loader) bindings() (bindings []*Binding) {
	byNode, bound := map[*dom.Node]*Binding{}, map[*dom.Node]bool{}
	for _, n := range l.ordered {
		if n.Name.Local != "binding" {
			continue
		}
		portType := l.find("portType", n, "type")
		bound[portType] = true
		switch {
		case portType == nil:
		case soapChild(n, "binding") == nil:
			l.diagnostics.Add(source.Note, n.Position, "the binding %s is not SOAP, and was passed over", n.Get("name"))
		default:
			byNode[n] = l.binding(n, portType)
			bindings = append(bindings, byNode[n])
		}
	}
	for _, n := range l.ordered {
		if n.Name.Local == "portType" && !bound[n] {
			l.diagnostics.Add(source.Note, n.Position, "the port type %s has no binding, so it gets no client or server", n.Get("name"))
		}
		for port := range n.All(ns.WSDL, "port") {
			if b := byNode[l.find("binding", port, "binding")]; b != nil {
				addPort(b, port)
				l.require(b, l.policies.Of(port))
			}
		}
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

// find resolves a reference to a WSDL definition. It gives nil after an error.
func (l *loader) find(kind string, n *dom.Node, attribute string) *dom.Node {
	name, err := n.Resolve(n.Get(attribute))
	if found := l.definitions[definitionKey{kind, name}]; found != nil {
		return found
	}
	if err != nil {
		l.errorf(n.At(attribute), "%v", err)
		return nil
	}
	var names []string
	var namesakes []*dom.Node
	for _, candidate := range l.ordered {
		if candidate.Name.Local == kind {
			if names = append(names, candidate.Get("name")); candidate.Get("name") == name.Local {
				namesakes = append(namesakes, candidate)
			}
		}
	}
	if len(namesakes) == 1 {
		l.diagnostics.Add(source.Warning, n.At(attribute), "there is no %s %s, so %s was used", kind, name, nameOf(namesakes[0]))
		return namesakes[0]
	}
	l.errorf(n.At(attribute), "unknown %s %s", kind, name).Hint = suggest.Hint(name.Local, names)
	return nil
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
	l.require(b, l.policies.Of(n).And(l.policies.Of(portType)))
	abstract := map[string][]*dom.Node{}
	for operation := range portType.All(ns.WSDL, "operation") {
		abstract[operation.Get("name")] = append(abstract[operation.Get("name")], operation)
	}
	used := map[*dom.Node]bool{}
	for bound := range n.All(ns.WSDL, "operation") {
		candidates := abstract[bound.Get("name")]
		switch operation := overload(candidates, bound, used); {
		case len(candidates) == 0:
			l.errorf(bound.At("name"), "the port type %s has no operation %s", b.PortType.Name.Local, bound.Get("name"))
		case operation == nil:
			l.diagnostics.Add(source.Warning, bound.Position, "the operation %s is bound twice, and the first was used", bound.Get("name"))
		default:
			used[operation] = true
			if o := l.operation(operation, bound); o != nil {
				b.Operations = append(b.Operations, o)
				l.require(b, l.operationPolicy(operation, bound))
			}
		}
	}
	for operation := range portType.All(ns.WSDL, "operation") {
		if !used[operation] {
			l.diagnostics.Add(source.Note, operation.Position, "the binding %s leaves out the operation %s", b.Name.Local, operation.Get("name"))
		}
	}
	l.checkDistinct(b)
	return b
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
		key := o.Action
		if b.Addressing != "" {
			key += " " + o.Input.Action
		}
		for _, part := range o.Input.Body {
			key += " " + part.Name.String()
		}
		if other := first[key]; other != nil && o.Input.Wrapper.Local == "" {
			l.diagnostics.Add(source.Warning, o.Position, "the operation %s has the same body and action as %s, so a server cannot tell them apart", o.Name, other.Name)
		} else if o.Input.Wrapper.Local == "" {
			first[key] = o
		}
	}
}

// overload picks, of the operations that share a name, the one whose input has the bound input's name.
func overload(candidates []*dom.Node, bound *dom.Node, used map[*dom.Node]bool) (first *dom.Node) {
	wanted := bound.Child(ns.WSDL, "input")
	for _, candidate := range candidates {
		if used[candidate] {
			continue
		}
		if input := candidate.Child(ns.WSDL, "input"); input != nil && wanted != nil && input.Get("name") == wanted.Get("name") {
			return candidate
		}
		first = cmp.Or(first, candidate)
	}
	return first
}
