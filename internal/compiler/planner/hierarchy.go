package planner

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
)

func (p *planner) nameInterfaces() {
	var requests []naming.Request
	for _, t := range p.types {
		if len(t.derived) > 0 && t.Name.Local != "" {
			t.iface = new(plan.Interface)
			requests = append(requests,
				naming.Request{Name: "Any" + t.id, Alternative: "AnyKindOf" + t.id, Key: t.id, Into: &t.iface.Name},
				naming.Request{Name: "As" + t.id, Alternative: "AsBase" + t.id, Key: t.id, Into: &t.iface.Accessor})
		}
		t.polymorphic = t.polymorphic && t.iface != nil
	}
	p.assign(&p.scope, "", requests)
	for _, t := range p.types {
		if above := t.base.interfaces(); t.iface != nil && len(above) > 0 {
			t.iface.Embeds = above[0].iface.Name
		}
	}
}

// interfaces gives the type and those that it derives from, nearest first, if they have an interface.
func (t *typeInfo) interfaces() (found []*typeInfo) {
	for ; t != nil; t = t.base {
		if t.iface != nil {
			found = append(found, t)
		}
	}
	return found
}

// widenings let a restriction, which embeds nothing, satisfy the interfaces of its bases.
func widenings(t *typeInfo) (methods []plan.Widening) {
	if t.embedded() != nil {
		return nil
	}
	for _, base := range t.base.interfaces() {
		methods = append(methods, plan.Widening{Accessor: base.iface.Accessor, Base: base.id})
	}
	return methods
}

// selector is for a choice whose branches are single elements with a base in common.
func selector(item *itemInfo) *plan.Selector {
	var common []*typeInfo
	for i, f := range item.fields {
		if !item.Choice || f.Element == nil || f.Element.Nillable || f.Repeated || f.SameBranch {
			return nil
		}
		if own := f.typ.interfaces(); i == 0 {
			common = own
		} else {
			common = slices.DeleteFunc(common, func(t *typeInfo) bool { return !slices.Contains(own, t) })
		}
	}
	if len(common) == 0 {
		return nil
	}
	s := &plan.Selector{Interface: common[0].iface.Name}
	item.scope.Assign(naming.Request{Name: "Value", Alternative: "Chosen", Into: &s.Name})
	return s
}
