package planner

import (
	"fmt"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// nameFields keeps a struct's names apart from those that it inherits, which would be hidden.
func (p *planner) nameFields(t *typeInfo) {
	if !t.Complex {
		return
	}
	t.scope.Reserve("Validate")
	if base := t.embedded(); base != nil {
		t.scope.Outer = &base.scope
		t.scope.Reserve(base.id)
	}
	for at := t; at != nil; at = at.base {
		if at.iface != nil {
			t.scope.Reserve(at.iface.Accessor)
		}
	}
	p.nameRecord(&t.record, t.id)
}

func (p *planner) nameRecord(r *record, structName string) {
	var value, declared, invented, getters []naming.Request
	for i, f := range r.fields {
		request := p.request(f.xmlName(), &f.name)
		request.Key += fmt.Sprintf(" %06d", i)
		switch {
		case f.stored:
		case f.kind == bind.Value:
			request.Name, request.Alternative = "Value", "Text"
			value = append(value, request)
		case f.kind == bind.Element:
			if r.scope.Has(request.Name) {
				request.Alternative = request.Name + "Field"
			}
			declared = append(declared, request)
		case f.kind == bind.Attribute:
			request.Alternative = request.Name + "Attr"
			invented = append(invented, request)
		default:
			request.Name = inventedName(f)
			request.Alternative = request.Name + "Content"
			invented = append(invented, request)
		}
	}
	for _, requests := range [][]naming.Request{value, declared, invented} {
		p.assign(&r.scope, structName+".", requests)
	}
	for _, f := range r.fields {
		if f.hasGetter() {
			getters = append(getters, naming.Request{Name: f.name + "OrDefault", Key: f.name, Into: &f.getter})
		}
	}
	r.scope.Assign(getters...)
}

func inventedName(f *fieldInfo) string {
	switch {
	case f.kind == bind.Text:
		return "Text"
	case f.kind == bind.AnyElement:
		return "Any"
	case f.kind == bind.AnyAttribute:
		return "AnyAttrs"
	case f.Group.Origin.Name.Local != "":
		return naming.Exported(f.Group.Origin.Name.Local)
	case f.Group.Members[0].Text:
		return "Content"
	}
	return "Items"
}

func (f *fieldInfo) hasGetter() bool {
	return f.constraint() != nil && f.Optional && !f.Repeated && !f.typ.Complex &&
		(f.kind == bind.Attribute || (!f.typ.isOpen() && !f.Element.Nillable))
}
