package xsdread

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// elementBuilder builds element declarations and substitution groups.
type elementBuilder struct {
	*builders
	heads    map[*schema.Element][]*schema.Element
	standIns map[schema.Name]*schema.Element
}

func (b *elementBuilder) globalElement(def *definition) *schema.Element {
	if def.element != nil {
		return def.element
	}
	n := def.node
	e := b.element(def.site(), n, def.name)
	e.Global, e.Abstract, def.element = true, n.True("abstract"), e
	if n.Has("substitutionGroup") && b.chain.enter(def, n.Position) {
		heads := []string{n.Get("substitutionGroup")}
		if b.xsd11 {
			heads = strings.Fields(heads[0])
		}
		for _, head := range heads {
			b.joinGroup(def, head)
		}
		b.chain.leave(def)
	}
	e.Type = b.types.orAnyType(e.Type)
	return e
}

func (b *elementBuilder) joinGroup(member *definition, qname string) {
	const outcome = "the element joins no group"
	ref := newReference(member.site(), "element", member.node, "substitutionGroup", qname)
	switch head := b.resolver.find(ref, outcome); {
	case head == nil:
	case head.inProgress:
		b.log.Mistake(ref.position(), outcome, "the element %s is defined in terms of itself", head.name)
	default:
		e := member.element
		b.heads[e] = append(b.heads[e], b.globalElement(head))
		e.Type = cmp.Or(e.Type, head.element.Type)
	}
}

// elementFor returns a stand-in for an unknown element, or nil if not even its name is known.
func (b *elementBuilder) elementFor(ref reference) *schema.Element {
	outcome := findings.Untyped
	if !ref.isNamed() && ref.from.definition == nil {
		outcome = "its operation is passed over"
	}
	switch def := b.resolver.find(ref, outcome); {
	case def != nil:
		return b.globalElement(def)
	case ref.isNamed():
		return b.standIn(ref)
	}
	return nil
}

// localElement returns nil after a mistake.
func (b *elementBuilder) localElement(at site, n *dom.Node) *schema.Element {
	if n.Has("ref") {
		return b.elementFor(referenceIn(at, "element", n, "ref"))
	}
	if !checkName(b.log, n) {
		return nil
	}
	e := b.element(at.inside(n.Get("name")), n, b.localName(at, n, at.document.elementForm))
	e.Type = b.types.orAnyType(e.Type)
	return e
}

func (b *elementBuilder) element(at site, n *dom.Node, name schema.Name) *schema.Element {
	e := &schema.Element{
		Component: schema.Component{Name: name, Position: n.Position, Documentation: documentation(n)},
		Nillable:  n.True("nillable"),
		Block:     derivations(at, n),
	}
	if t, declared := b.types.declaredType(at, n, "type"); declared {
		e.Type = b.types.orAnyType(t)
	}
	if e.Type != nil && e.Type.Name.Local == "" {
		e.Type.Documentation = cmp.Or(e.Type.Documentation, e.Documentation)
	}
	b.constraints.readIdentity(at, n, e)
	if n.Has("default") || n.Has("fixed") {
		b.later = append(b.later, func() { e.Constraint = b.attributes.constraint(n, e.Type) })
	}
	b.tests.addAlternatives(at, n, e)
	return e
}

func (b *elementBuilder) linkSubstitutes(elements []*schema.Element) {
	for _, member := range elements {
		heads, seen := slices.Clip(b.heads[member]), map[*schema.Element]bool{}
		for ; len(heads) > 0 && !member.Abstract; heads = heads[1:] {
			head := heads[0]
			if seen[head] {
				continue
			}
			seen[head], heads = true, append(heads, b.heads[head]...)
			isBlocked, steps := blocked(member.Type, head)
			if !b.log.Spend(member.Position, max(len(b.heads[head]), 1)+steps/scansPerUnit) {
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

// standIn returns an element of any content, for one that no schema declares.
func (b *elementBuilder) standIn(ref reference) *schema.Element {
	if b.standIns[ref.name] == nil {
		b.standIns[ref.name] = &schema.Element{
			Component: schema.Component{Name: ref.name, Position: ref.position()},
			Type:      b.index.builtinType("anyType"), Global: true, Nillable: true,
		}
	}
	return b.standIns[ref.name]
}
