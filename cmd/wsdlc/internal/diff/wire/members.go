package wire

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/children"
	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// member is an element or a wildcard that a content model allows, in one place or several.
type member struct {
	// name is zero for a wildcard.
	name     schema.Name
	position source.Position
	// declarations has one for each place.
	declarations []*schema.Element
	wildcard     *schema.Wildcard
	// head is set if it stands in for another element.
	head *schema.Element
	// leaves are its places in the model, which get their label once it has been matched.
	leaves []*children.Model
}

func (m *member) step() string { return "/" + cmp.Or(m.name.Local, "*") }

func (m *member) setLabel(label string) {
	for _, leaf := range m.leaves {
		leaf.Term = label
	}
}

// roster is a content model with its substitution groups written out as choices.
type roster struct {
	model   *children.Model
	members []*member
	byKey   map[string]*member
}

func rosterOf(content *schema.Particle) *roster {
	r := &roster{byKey: map[string]*member{}}
	r.model = r.convert(content)
	return r
}

func (r *roster) wildcards() (found []*schema.Wildcard) {
	for _, m := range r.members {
		if m.wildcard != nil {
			found = append(found, m.wildcard)
		}
	}
	return found
}

var groupKinds = map[schema.Compositor]contentmodel.Kind{
	schema.Sequence: contentmodel.Sequence, schema.Choice: contentmodel.Choice, schema.All: contentmodel.All,
}

func (r *roster) convert(p *schema.Particle) *children.Model {
	m := &children.Model{Kind: contentmodel.Choice, Min: p.Min, Max: p.Max}
	switch {
	case p.Wildcard != nil:
		m.Children = append(m.Children, r.leaf(admitted(p.Wildcard)+" *", &member{position: p.Position, wildcard: p.Wildcard}))
	case p.Element != nil:
		if !p.Element.Abstract {
			m.Children = append(m.Children, r.element(p.Element, &member{position: p.Position}))
		}
		for _, substitute := range p.Element.Substitutes {
			m.Children = append(m.Children, r.element(substitute, &member{position: substitute.Position, head: p.Element}))
		}
	default:
		m.Kind = groupKinds[p.Compositor]
		for _, child := range p.Children {
			m.Children = append(m.Children, r.convert(child))
		}
	}
	return m
}

func (r *roster) element(e *schema.Element, first *member) *children.Model {
	first.name = e.Name
	key := e.Name.String()
	leaf := r.leaf(key, first)
	r.byKey[key].declarations = append(r.byKey[key].declarations, e)
	return leaf
}

// leaf adds a place for the member with a key, which is first if there is none yet.
func (r *roster) leaf(key string, first *member) *children.Model {
	if r.byKey[key] == nil {
		r.byKey[key] = first
		r.members = append(r.members, first)
	}
	leaf := &children.Model{Min: 1, Max: 1}
	r.byKey[key].leaves = append(r.byKey[key].leaves, leaf)
	return leaf
}

// matchMembers finds the counterparts in two content models.
func (c *comparison) matchMembers(was, is *roster) *matching[*member] {
	m := matchNames(c, was.members, is.members, func(m *member) schema.Name { return m.name })
	ofWildcard := func(key func(*schema.Wildcard) string) func(*member) string {
		return func(m *member) string {
			if m.wildcard == nil {
				return ""
			}
			return key(m.wildcard)
		}
	}
	m.by(ofWildcard(admitted)).by(ofWildcard(func(*schema.Wildcard) string { return "*" }))
	matchRenamed(m, was.members, is.members)
	return m
}

// matchRenamed pairs an element that is gone with a new one of the same type in the same place.
func matchRenamed(m *matching[*member], was, is []*member) {
	if len(m.removed) == 0 || len(m.added) == 0 {
		return
	}
	counterpart, taken, index := map[*member]*member{}, map[*member]bool{}, map[*member]int{}
	for _, p := range m.pairs {
		counterpart[p.was], taken[p.is] = p.is, true
	}
	for i, candidate := range is {
		index[candidate] = i
	}
	next := 0 // where the counterpart of the next old member would stand
	for _, old := range was {
		if counterpart[old] == nil && next < len(is) && !taken[is[next]] && alike(old, is[next]) {
			counterpart[old], taken[is[next]] = is[next], true
			m.pairs = append(m.pairs, pair[*member]{old, is[next]})
		}
		if counterpart[old] != nil {
			next = index[counterpart[old]] + 1
		}
	}
	m.removed = slices.DeleteFunc(m.removed, func(old *member) bool { return counterpart[old] != nil })
	m.added = slices.DeleteFunc(m.added, func(candidate *member) bool { return taken[candidate] })
}

func alike(a, b *member) bool {
	return a.wildcard == nil && b.wildcard == nil && likeness(a.declarations[0].Type) == likeness(b.declarations[0].Type)
}
