package wsdl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

func (l *loader) operation(abstract, bound *dom.Node) *Operation {
	name := abstract.Get("name")
	input, output := abstract.Child(ns.WSDL, "input"), abstract.Child(ns.WSDL, "output")
	if input == nil {
		l.diagnostics.Add(source.Note, abstract.Position, "the operation %s has no input, which SOAP over HTTP cannot carry, and was passed over", name)
		return nil
	}
	o := &Operation{Component: component(abstract, schema.Name{Local: name})}
	o.Documentation = cmp.Or(o.Documentation, component(bound, o.Name).Documentation)
	style := soapChild(bound.Parent, "binding").Get("style")
	if n := soapChild(bound, "operation"); n != nil {
		o.Action, style = n.Get("soapAction"), cmp.Or(n.Get("style"), style)
	}
	var request, response string
	if style == "rpc" {
		if request, response = name, name+"Response"; !xmlchar.IsNCName(name) {
			l.errorf(abstract.At("name"), "%q is not a valid XML name", name)
		}
	}
	o.Input = l.message(input, bound.Child(ns.WSDL, "input"), request)
	o.Input.Action = cmp.Or(explicitAction(input), o.Action, defaultAction(input))
	if output != nil {
		o.Output = l.message(output, bound.Child(ns.WSDL, "output"), response)
		o.Output.Action = cmp.Or(explicitAction(output), defaultAction(output))
	}
	for fault := range abstract.All(ns.WSDL, "fault") {
		for part := range l.find("message", fault, "message").All(ns.WSDL, "part") {
			if e := l.part(part); e != nil && !slices.Contains(o.Faults, e) {
				o.Faults = append(o.Faults, e)
				o.FaultActions = append(o.FaultActions, cmp.Or(explicitAction(fault), defaultAction(fault)))
			}
		}
	}
	return o
}

// message reads an input or output. Its wrapper has no name in document style.
func (l *loader) message(abstract, bound *dom.Node, wrapper string) *Message {
	m, definition := new(Message), l.find("message", abstract, "message")
	body, elsewhere := &dom.Node{}, map[*dom.Node]bool{}
	for _, n := range extensions(bound) {
		switch soap := n.Name.Space == ns.WSDLSOAP11 || n.Name.Space == ns.WSDLSOAP12; {
		case soap && n.Name.Local == "body":
			body = n
		case soap && n.Name.Local == "header":
			part := l.partNamed(l.find("message", n, "message"), n, "part", n.Get("part"))
			elsewhere[part] = true
			if e := l.part(part); e != nil && !slices.Contains(m.Headers, e) {
				if !e.Global {
					e.Name.Space = n.Get("namespace")
				}
				m.Headers = append(m.Headers, e)
			}
		case n.Is(ns.WSDLMIME, "content"):
			elsewhere[l.partNamed(definition, n, "part", n.Get("part"))] = true
			m.addAttachment(n.Get("part"), n.Get("type"))
		}
	}
	m.Encoded = body.Get("use") == "encoded"
	if wrapper != "" {
		m.Wrapper = schema.Name{Space: body.Get("namespace"), Local: wrapper}
		if !body.Has("namespace") {
			m.Wrapper.Space = nameOf(abstract.Parent.Parent).Space
		}
	}
	listed := map[*dom.Node]bool{}
	for name := range strings.FieldsSeq(body.Get("parts")) {
		listed[l.partNamed(definition, body, "parts", name)] = true
	}
	for part := range definition.All(ns.WSDL, "part") {
		if listed[part] || (!body.Has("parts") && !elsewhere[part]) {
			if e := l.part(part); e != nil {
				m.Body = append(m.Body, e)
			}
		}
	}
	return m
}

// addAttachment joins the alternatives that a binding gives for one part.
func (m *Message) addAttachment(part, contentType string) {
	if len(m.Attachments) == 0 || m.Attachments[len(m.Attachments)-1].Part != part {
		m.Attachments = append(m.Attachments, Attachment{Part: part})
	}
	if last := &m.Attachments[len(m.Attachments)-1]; contentType != "" {
		last.ContentTypes = append(last.ContentTypes, contentType)
	}
}

// extensions gives the children of a bound input or output, with those inside MIME parts.
func extensions(n *dom.Node) (found []*dom.Node) {
	for i := 0; n != nil && i < len(n.Children); i++ {
		if child := n.Children[i]; child.Is(ns.WSDLMIME, "multipartRelated") || child.Is(ns.WSDLMIME, "part") {
			found = append(found, extensions(child)...)
		} else {
			found = append(found, child)
		}
	}
	return found
}

func (l *loader) partNamed(message, from *dom.Node, attribute, name string) *dom.Node {
	for part := range message.All(ns.WSDL, "part") {
		if part.Get("name") == name {
			return part
		}
	}
	if message != nil {
		l.errorf(from.At(attribute), "the message %s has no part %q", message.Get("name"), name)
	}
	return nil
}

// part gives nil after an error.
func (l *loader) part(n *dom.Node) *schema.Element {
	switch {
	case n == nil:
	case n.Has("element"):
		return l.schemas.ElementNamed(n, "element")
	case !n.Has("type"):
		l.errorf(n.Position, "the part %s has neither an element nor a type", n.Get("name"))
	case !xmlchar.IsNCName(n.Get("name")):
		l.errorf(n.At("name"), "%q is not a valid XML name", n.Get("name"))
	default:
		return &schema.Element{Component: component(n, schema.Name{Local: n.Get("name")}), Type: l.schemas.TypeNamed(n, "type")}
	}
	return nil
}
