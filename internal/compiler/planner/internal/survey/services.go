package survey

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Service is the bindings of a port type that have the same methods.
type Service struct {
	// Bindings are in an order that ignores their transport. Names are made from the first.
	Bindings []*Binding
	// Primary says that it has the port type's first binding in that order.
	Primary bool
}

// Binding has its operations in an order that is the same for all bindings of a [Service].
type Binding struct {
	*wsdl.Binding
	Operations []*Operation
}

// Operation is an operation as one binding carries it.
type Operation struct {
	*wsdl.Operation
	// Output is nil for a one-way operation.
	Input, Output *Message
	Faults        []*Root
}

// Message is a message of an [Operation].
type Message struct {
	*wsdl.Message
	// Root is the body's element, or nil if the body is empty.
	Root    *Root
	Headers []*Root
}

// Parts says whose parts a made-up type holds.
type Parts struct {
	PortType, Operation, Direction string
	Encoded                        bool
	// Key is the same for the same parts, carried in the same way.
	Key string
}

// Preferred gives the bindings with the default first. The runtime speaks only HTTP.
func (s *Service) Preferred() []*Binding {
	var overHTTP, others []*Binding
	for _, b := range s.Bindings {
		if b.NonHTTP {
			others = append(others, b)
		} else {
			overHTTP = append(overHTTP, b)
		}
	}
	return append(overHTTP, others...)
}

// Signature is the same for operations that have the same Go method.
func (o *Operation) Signature() string {
	text := o.Name.Local
	for _, m := range []*Message{o.Input, o.Output} {
		switch text += " "; {
		case m == nil || m.Root == nil:
		case m.Root.Type.Parts != nil:
			text += m.Root.Type.Parts.Key
		default:
			text += m.Root.Name.String()
		}
	}
	return text
}

func (s *surveyor) addServices() {
	// SOAP 1.1 is what most servers are tested with, and a binding with a port is one in use.
	rank := func(b *wsdl.Binding) string { return fmt.Sprint(b.SOAP12, len(b.Ports) == 0) }
	bindings := slices.Clone(s.Bindings)
	slices.SortStableFunc(bindings, func(a, b *wsdl.Binding) int { return cmp.Compare(rank(a), rank(b)) })
	byPortType := map[*wsdl.PortType][]*Service{}
	for _, binding := range bindings {
		b, others := s.binding(binding), byPortType[binding.PortType]
		i := slices.IndexFunc(others, func(other *Service) bool {
			return slices.EqualFunc(other.Bindings[0].Operations, b.Operations, func(x, y *Operation) bool { return x.Signature() == y.Signature() })
		})
		if i >= 0 {
			others[i].Bindings = append(others[i].Bindings, b)
			continue
		}
		service := &Service{Bindings: []*Binding{b}, Primary: len(others) == 0}
		byPortType[binding.PortType] = append(others, service)
		s.Services = append(s.Services, service)
	}
}

func (s *surveyor) binding(from *wsdl.Binding) *Binding {
	b := &Binding{Binding: from}
	for _, o := range from.Operations {
		operation := &Operation{Operation: o, Input: s.message(from, o, o.Input, "request"), Output: s.message(from, o, o.Output, "response")}
		for _, fault := range o.Faults {
			operation.Faults = append(operation.Faults, s.addRoot(fault))
		}
		b.Operations = append(b.Operations, operation)
	}
	slices.SortFunc(b.Operations, func(x, y *Operation) int { return cmp.Compare(x.Signature(), y.Signature()) })
	return b
}

func (s *surveyor) message(b *wsdl.Binding, o *wsdl.Operation, from *wsdl.Message, direction string) *Message {
	if from == nil {
		return nil
	}
	m := &Message{Message: from}
	for _, header := range from.Headers {
		m.Headers = append(m.Headers, s.addRoot(header))
	}
	around := m.Wrapper
	if around.Local == "" {
		if len(m.Body) == 0 {
			return m
		}
		if only := m.Body[0]; len(m.Body) == 1 && only.Global && len(only.Substitutes) == 0 {
			m.Root = s.addRoot(only)
			return m
		}
		if around = (schema.Name{Space: ns.Envelope11, Local: "Body"}); b.SOAP12 {
			around.Space = ns.Envelope12
		}
	}
	parts := &Parts{PortType: b.PortType.Name.Local, Operation: o.Name.Local, Direction: direction, Encoded: m.Encoded}
	m.Root = s.addRoot(&schema.Element{Component: schema.Component{Name: around}, Type: s.partsType(b.PortType, parts, m.Body)})
	return m
}

// partsType gives one type to all the bindings that carry the same parts in the same way.
func (s *surveyor) partsType(portType *wsdl.PortType, parts *Parts, elements []*schema.Element) *schema.Type {
	content := &schema.Particle{Compositor: schema.Sequence, Min: 1, Max: 1}
	parts.Key = fmt.Sprint(portType.Name, " ", parts.Operation, " ", parts.Direction, " ", parts.Encoded)
	for _, part := range elements {
		parts.Key += fmt.Sprint(" ", part.Name, part.Type.Name, part.Global)
		if parts.Encoded {
			content.Compositor, part = schema.All, encodedAccessor(part)
		}
		content.Children = append(content.Children, &schema.Particle{Element: part, Min: 1, Max: 1})
	}
	if s.partsTypes[parts.Key] == nil {
		s.partsTypes[parts.Key] = &schema.Type{Complex: true, Content: content}
		s.addType(s.partsTypes[parts.Key]).Parts = parts
	}
	return s.partsTypes[parts.Key]
}
