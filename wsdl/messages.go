package wsdl

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// layout is a message while its parts are given their places.
type layout struct {
	Message
	definition *dom.Node
	// body is the soap:body, or an empty node.
	body *dom.Node
	// elsewhere are the parts that are headers or attachments.
	elsewhere map[*dom.Node]bool
	headers   map[*schema.Element]bool
	// broken says that one of its parts cannot be built.
	broken bool
}

// message reads an input or output. Its wrapper has no name in document style. It gives nil
// if the operation must be passed over.
func (l *loader) message(abstract, bound *dom.Node, wrapper string) *Message {
	definition := l.find("message", abstract, "message", "the operation "+abstract.Parent.Get("name")+" is passed over")
	if definition == nil || !l.log.Spend(abstract.Position, len(definition.Children)) {
		return nil
	}
	m := &layout{definition: definition, body: &dom.Node{}, elsewhere: map[*dom.Node]bool{}, headers: map[*schema.Element]bool{}}
	for _, n := range extensions(bound) {
		switch soap := n.Name.Space == ns.WSDLSOAP11 || n.Name.Space == ns.WSDLSOAP12; {
		case soap && n.Name.Local == "body":
			m.body = n
		case soap && n.Name.Local == "header":
			l.addHeader(m, n)
		case n.Is(ns.WSDLMIME, "content"):
			l.addAttachment(m, n)
		}
	}
	m.Encoded = m.body.Get("use") == "encoded"
	if wrapper != "" {
		m.Wrapper = schema.Name{Space: m.body.Get("namespace"), Local: wrapper}
		if !m.body.Has("namespace") {
			m.Wrapper.Space = nameOf(abstract.Parent.Parent).Space
		}
	}
	for _, part := range l.bodyParts(m) {
		e := l.part(abstract, part)
		m.Body, m.broken = append(m.Body, e), m.broken || e == nil
	}
	if m.broken {
		return nil
	}
	return new(m.Message)
}

func (l *loader) addHeader(m *layout, header *dom.Node) {
	const outcome = "the header is left out"
	message := l.find("message", header, "message", outcome)
	if message == nil {
		return
	}
	part := l.partNamed(message, header, "part", header.Get("part"), outcome)
	if part == nil {
		return
	}
	m.elsewhere[part] = true
	switch e := l.part(header, part); {
	case e == nil:
		m.broken = true
	case !m.headers[e]:
		if !e.Global {
			e.Name.Space = header.Get("namespace")
		}
		m.Headers, m.headers[e] = append(m.Headers, e), true
	}
}

// addAttachment joins the alternatives that a binding gives for one part.
func (l *loader) addAttachment(m *layout, content *dom.Node) {
	part := l.partNamed(m.definition, content, "part", content.Get("part"), "the attachment is left out")
	if part == nil {
		return
	}
	if !m.elsewhere[part] {
		m.Attachments, m.elsewhere[part] = append(m.Attachments, Attachment{Part: part.Get("name")}), true
	}
	for i := range m.Attachments {
		if a := &m.Attachments[i]; a.Part == part.Get("name") && content.Get("type") != "" {
			a.ContentTypes = append(a.ContentTypes, content.Get("type"))
		}
	}
}

// bodyParts gives those that soap:body lists or, without a sound list, all that have no other place.
func (l *loader) bodyParts(m *layout) (parts []*dom.Node) {
	listed := map[*dom.Node]bool{}
	for name := range strings.FieldsSeq(m.body.Get("parts")) {
		listed[l.partNamed(m.definition, m.body, "parts", name, "the body has every part that has no other place")] = true
	}
	takesRest := !m.body.Has("parts") || listed[nil]
	for part := range m.definition.All(ns.WSDL, "part") {
		if listed[part] || (takesRest && !m.elsewhere[part]) {
			parts = append(parts, part)
		}
	}
	return parts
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

// partNamed gives nil after a mistake. The name of a message's only part can be left out.
func (l *loader) partNamed(message, from *dom.Node, attribute, name, outcome string) *dom.Node {
	const scansPerUnit = 16
	if !l.log.Spend(from.Position, len(message.Children)/scansPerUnit) {
		return nil
	}
	var parts []*dom.Node
	for part := range message.All(ns.WSDL, "part") {
		if parts = append(parts, part); part.Get("name") == name {
			return part
		}
	}
	switch {
	case name != "":
		l.log.Mistake(from.At(attribute), outcome, "the message %s has no part %.200q", message.Get("name"), name)
	case len(parts) == 1:
		if from.Name.Space != ns.WSDLMIME { // only there does the standard allow it
			l.log.Warn(from.Position, "the %s has no part attribute, so the message's only part was used", from.Name.Local)
		}
		return parts[0]
	default:
		l.log.Mistake(from.Position, outcome, "the %s has no part attribute", from.Name.Local)
	}
	return nil
}

// part gives the element of a part that a node uses. It gives nil if there is no name for one.
func (l *loader) part(user, n *dom.Node) *schema.Element {
	l.log.Uses(user.Position, n)
	const outcome = "its operation is passed over"
	name := n.Get("name")
	switch {
	case n.Get("element") != "":
		return l.schemas.ElementNamed(n, "element")
	case !n.Has("name"):
		l.log.Mistake(n.Position, outcome, "the part has no name attribute")
	case !xmlchar.IsNCName(name):
		l.log.Mistake(n.At("name"), outcome, "%q is not a valid XML name", name)
	case n.Get("type") == "":
		l.log.Mistake(n.Position, findings.Untyped, "the part %s has neither an element nor a type attribute", name)
		return &schema.Element{Component: component(n, schema.Name{Local: name}), Type: l.schemas.AnyType()}
	default:
		return &schema.Element{Component: component(n, schema.Name{Local: name}), Type: l.schemas.TypeNamed(n, "type")}
	}
	return nil
}
