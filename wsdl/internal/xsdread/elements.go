package xsdread

import (
	"cmp"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (r *Reader) globalElement(def *definition) *schema.Element {
	if def.element != nil {
		return def.element
	}
	n := def.node
	e := r.element(def.site(), n, def.name)
	e.Global, e.Abstract, def.element = true, n.True("abstract"), e
	if n.Has("substitutionGroup") && r.enter(def, n.Position) {
		r.joinGroup(def)
		r.leave(def)
	}
	e.Type = r.orAnyType(e.Type)
	return e
}

func (r *Reader) joinGroup(member *definition) {
	const outcome = "the element joins no group"
	ref := referenceIn(member.site(), "element", member.node, "substitutionGroup")
	switch head := r.find(ref, outcome); {
	case head == nil:
	case head.inProgress:
		r.log.Mistake(ref.position(), outcome, "the element %s is defined in terms of itself", head.name)
	default:
		e := member.element
		r.heads[e] = r.globalElement(head)
		e.Type = cmp.Or(e.Type, r.heads[e].Type)
	}
}

// elementFor gives a stand-in for an unknown element, or nil if not even its name is known.
func (r *Reader) elementFor(ref reference) *schema.Element {
	outcome := findings.Untyped
	if !ref.isNamed() && ref.from.definition == nil {
		outcome = "its operation is passed over"
	}
	switch def := r.find(ref, outcome); {
	case def != nil:
		return r.globalElement(def)
	case ref.isNamed():
		return r.standIn(ref)
	}
	return nil
}

// localElement gives nil after a mistake.
func (r *Reader) localElement(at site, n *dom.Node) *schema.Element {
	if n.Has("ref") {
		return r.elementFor(referenceIn(at, "element", n, "ref"))
	}
	if !r.checkName(n) {
		return nil
	}
	e := r.element(at.inside(n.Get("name")), n, localName(at, n, at.document.elementForm))
	e.Type = r.orAnyType(e.Type)
	return e
}

func (r *Reader) element(at site, n *dom.Node, name schema.Name) *schema.Element {
	e := &schema.Element{
		Component: schema.Component{Name: name, Position: n.Position, Documentation: documentation(n)},
		Nillable:  n.True("nillable"),
		Block:     derivations(at, n),
	}
	if t, declared := r.declaredType(at, n, "type"); declared {
		e.Type = r.orAnyType(t)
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
			isBlocked, steps := blocked(member.Type, head)
			if !r.log.Spend(member.Position, 1+steps/scansPerUnit) {
				return
			}
			if head.Block&schema.Substitution == 0 && !isBlocked {
				head.Substitutes = append(head.Substitutes, member)
			}
		}
	}
}

// blocked reports whether the way from a member's type up to the head's has a step that is forbidden.
func blocked(t *schema.Type, head *schema.Element) (isBlocked bool, steps int) {
	var used schema.Derivation
	forbidden := head.Block | head.Type.Block
	for ; t != nil && t != head.Type; t = t.Base {
		steps++
		if used |= t.Derivation; t.Base != nil {
			forbidden |= t.Base.Block
		}
	}
	return used&forbidden != 0, steps
}
