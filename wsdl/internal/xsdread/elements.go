package xsdread

import (
	"cmp"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (r *Reader) globalElement(def *definition) *schema.Element {
	if def.element != nil {
		return def.element
	}
	n := def.node
	e := r.element(def.site(), n, def.name)
	e.Global, e.Abstract = true, n.True("abstract")
	if n.Has("substitutionGroup") && r.enter(def, n.At("substitutionGroup")) {
		if head := r.lookup(def.site(), "element", n, "substitutionGroup"); head != nil {
			r.heads[e] = r.globalElement(head)
			e.Type = cmp.Or(e.Type, r.heads[e].Type)
		}
		r.leave(def)
	}
	e.Type, def.element = cmp.Or(e.Type, r.builtinType("anyType")), e
	return e
}

func (r *Reader) localElement(at site, n *dom.Node) *schema.Element {
	if n.Has("ref") {
		if def := r.lookup(at, "element", n, "ref"); def != nil {
			return r.globalElement(def)
		}
		return nil
	}
	if !r.checkName(n) {
		return nil
	}
	e := r.element(at.inside(n.Get("name")), n, localName(at, n, "elementFormDefault"))
	e.Type = cmp.Or(e.Type, r.builtinType("anyType"))
	return e
}

func (r *Reader) element(at site, n *dom.Node, name schema.Name) *schema.Element {
	e := &schema.Element{
		Component: schema.Component{Name: name, Position: n.Position, Documentation: documentation(n)},
		Type:      r.declaredType(at, n, "type"),
		Nillable:  n.True("nillable"),
		Block:     derivations(at, n),
	}
	if e.Type != nil && e.Type.Name.Local == "" {
		e.Type.Documentation = cmp.Or(e.Type.Documentation, e.Documentation)
	}
	r.readIdentity(at, n, e)
	if n.Has("default") || n.Has("fixed") {
		r.later = append(r.later, func() { e.Constraint = r.constraint(n, e.Type) })
	}
	return e
}

func (r *Reader) linkSubstitutes(elements []*schema.Element) {
	for _, member := range elements {
		for head := r.heads[member]; head != nil && !member.Abstract; head = r.heads[head] {
			if head.Block&schema.Substitution == 0 && !blocked(member.Type, head) {
				head.Substitutes = append(head.Substitutes, member)
			}
		}
	}
}

// blocked reports whether the way from a member's type up to the head's has a step that is forbidden.
func blocked(t *schema.Type, head *schema.Element) bool {
	var used schema.Derivation
	forbidden := head.Block | head.Type.Block
	for ; t != nil && t != head.Type; t = t.Base {
		if used |= t.Derivation; t.Base != nil {
			forbidden |= t.Base.Block
		}
	}
	return used&forbidden != 0
}
