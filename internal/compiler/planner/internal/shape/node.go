package shape

import (
	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

const unbounded = schema.Unbounded

// node is a particle with its substitution groups written out and its needless groups removed.
// It allows exactly what the particle does.
type node struct {
	Leaf
	kind     contentmodel.Kind
	children []*node
	min, max int
	origin   Origin
}

var kinds = map[schema.Compositor]contentmodel.Kind{
	schema.Sequence: contentmodel.Sequence, schema.Choice: contentmodel.Choice, schema.All: contentmodel.All,
}

func nodeOf(p *schema.Particle) *node {
	switch {
	case p == nil:
		return &node{kind: contentmodel.Sequence, min: 1, max: 1}
	case p.Element != nil && (p.Element.Abstract || len(p.Element.Substitutes) > 0):
		return substitutionGroup(p)
	case p.Compositor == 0:
		return &node{Leaf: Leaf{Element: p.Element, Wildcard: p.Wildcard}, min: p.Min, max: p.Max}
	}
	n := &node{kind: kinds[p.Compositor], min: p.Min, max: p.Max, origin: Origin{Name: p.Group}}
	for _, child := range p.Children {
		n.children = append(n.children, nodeOf(child))
	}
	return n.simplified()
}

func substitutionGroup(p *schema.Particle) *node {
	n := &node{kind: contentmodel.Choice, min: p.Min, max: p.Max, origin: Origin{Name: p.Element.Name, Substitution: true}}
	for _, member := range append([]*schema.Element{p.Element}, p.Element.Substitutes...) {
		if !member.Abstract {
			n.children = append(n.children, &node{Leaf: Leaf{Element: member}, min: 1, max: 1})
		}
	}
	return n.simplified()
}

func (n *node) once() bool { return n.min == 1 && n.max == 1 }

// plainCount reports whether the count is one of 1, ?, * and +, which multiply exactly.
func (n *node) plainCount() bool { return n.min <= 1 && (n.max == 1 || n.max == unbounded) }

// simplified takes a group whose children are simplified already.
func (n *node) simplified() *node {
	var children []*node
	for _, child := range n.children {
		switch {
		case n.kind == contentmodel.Sequence && child.kind == contentmodel.Sequence && len(child.children) == 0:
		case child.kind == n.kind && child.once() && len(n.children) > 1:
			children = append(children, child.children...)
		default:
			children = append(children, child)
		}
	}
	if n.children = children; len(children) != 1 {
		return n
	}
	only := children[0]
	switch {
	case n.once():
	case only.once():
		only.min, only.max = n.min, n.max
	case n.plainCount() && only.plainCount():
		only.min, only.max = n.min*only.min, min(n.max, only.max)
	default:
		return n
	}
	if n.origin != (Origin{}) {
		only.origin = n.origin
	}
	return only
}

// leaves gives a field for each distinct element or wildcard, as a choice of one of them needs.
func (n *node) leaves() []*Field {
	var all []*Field
	var walk func(*node)
	walk = func(n *node) {
		if n.kind == contentmodel.Leaf {
			all = append(all, &Field{Leaf: n.Leaf})
		}
		for _, child := range n.children {
			walk(child)
		}
	}
	walk(n)
	return distinct(all)
}
