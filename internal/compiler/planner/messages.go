package planner

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// messageInfo is a message of a bound operation.
type messageInfo struct {
	*wsdl.Message
	body    *rootInfo // nil if the body is empty
	headers []*rootInfo
}

// partsInfo says whose parts a made-up type holds.
type partsInfo struct {
	portType, operation, direction string
	encoded                        bool
	key                            string
}

func (p *planner) surveyMessage(b *wsdl.Binding, o *wsdl.Operation, m *wsdl.Message, direction string) *messageInfo {
	if m == nil {
		return nil
	}
	info := &messageInfo{Message: m}
	for _, header := range m.Headers {
		info.headers = append(info.headers, p.root(header))
	}
	around := m.Wrapper
	if around.Local == "" {
		if len(m.Body) == 0 {
			return info
		}
		if only := m.Body[0]; len(m.Body) == 1 && only.Global && len(only.Substitutes) == 0 {
			info.body = p.root(only)
			return info
		}
		if around = (schema.Name{Space: ns.Envelope11, Local: "Body"}); b.SOAP12 {
			around.Space = ns.Envelope12
		}
	}
	parts := &partsInfo{portType: b.PortType.Name.Local, operation: o.Name.Local, direction: direction, encoded: m.Encoded}
	info.body = p.root(&schema.Element{Component: schema.Component{Name: around}, Type: p.partsType(b.PortType, parts, m.Body)})
	return info
}

// partsType gives one type to all the bindings that carry the same parts in the same way.
func (p *planner) partsType(portType *wsdl.PortType, info *partsInfo, parts []*schema.Element) *schema.Type {
	content := &schema.Particle{Compositor: schema.Sequence, Min: 1, Max: 1}
	info.key = fmt.Sprint(portType.Name, " ", info.operation, " ", info.direction, " ", info.encoded)
	for _, part := range parts {
		info.key += fmt.Sprint(" ", part.Name, part.Type.Name, part.Global)
		if info.encoded {
			content.Compositor, part = schema.All, encodedAccessor(part)
		}
		content.Children = append(content.Children, &schema.Particle{Element: part, Min: 1, Max: 1})
	}
	if p.parts[info.key] == nil {
		p.parts[info.key] = &schema.Type{Complex: true, Content: content}
		p.info(p.parts[info.key]).parts = info
	}
	return p.parts[info.key]
}

func (p *planner) namePartsTypes() {
	var requests []naming.Request
	for _, t := range p.types {
		if parts := t.parts; parts != nil {
			name, role := naming.Exported(parts.operation)+naming.Exported(parts.direction), "Parts"
			if parts.encoded {
				role = "Encoded"
			}
			r := naming.Request{Name: name, Alternative: name + role, Key: parts.key, Into: &t.id}
			if !p.scope.Has(name) {
				r.Tag = serviceName(parts.portType)
			}
			requests = append(requests, r)
		}
	}
	p.assign(&p.scope, "", requests)
}

func (p *planner) buildMessage(m *messageInfo) *plan.Message {
	if m == nil {
		return nil
	}
	message := &plan.Message{Encoded: m.Encoded, Action: m.Action, Headers: p.buildRoots(m.headers)}
	if m.body == nil {
		return message
	}
	message.Body = p.buildRoot(m.body)
	if m.Wrapper.Local == "" && m.body.typ.parts != nil {
		for _, e := range append([]*schema.Element{m.Body[0]}, m.Body[0].Substitutes...) {
			message.Children = append(message.Children, plan.Literal{Kind: plan.QNameLiteral, Space: e.Name.Space, Text: e.Name.Local})
		}
	}
	return message
}

func (p *planner) buildRoots(roots []*rootInfo) (elements []*plan.Element) {
	for _, root := range roots {
		elements = append(elements, p.buildRoot(root))
	}
	return elements
}

func descriptors(roots []*rootInfo) string {
	var links []string
	for _, root := range roots {
		if root.descriptor != "" {
			links = append(links, "["+root.descriptor+"]")
		}
	}
	return strings.Join(links, ", ")
}
