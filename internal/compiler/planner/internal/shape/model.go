package shape

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
)

// model writes a content model in the runtime's terms, unless the fields imply it.
func model(root *node, inherited, own []*Field) string {
	allocator, labels := contentmodel.Labels{}, map[term]string{}
	for _, f := range members(slices.Concat(inherited, own)) {
		if f.isLeaf() && labels[f.term()] == "" {
			labels[f.term()] = allocator.Add(f.term().name.Local)
		}
	}
	stated := root.particle(labels).String()
	if stated == implied(contentmodel.Sequence, own).particle(labels).String() {
		return ""
	}
	return stated
}

// implied is how the runtime reads a list of fields.
func implied(kind contentmodel.Kind, fields []*Field) *node {
	group := &node{kind: kind, min: 1, max: 1}
	for _, f := range fields {
		n := &node{Leaf: f.Leaf, min: 1, max: 1}
		switch {
		case f.Text:
			continue
		case f.Group != nil && f.Group.Choice:
			n = implied(contentmodel.Choice, f.Group.Members)
		case f.Group != nil:
			n = implied(contentmodel.Sequence, f.Group.Members)
		}
		if f.Optional && kind != contentmodel.Choice {
			n.min = 0
		}
		if f.Repeated {
			n.max = unbounded
		}
		group.children = append(group.children, n)
	}
	return group.simplified()
}

func (n *node) particle(labels map[term]string) *contentmodel.Particle {
	p := &contentmodel.Particle{Kind: n.kind, Min: n.min, Max: n.max}
	if n.kind == contentmodel.Leaf {
		p.Term = labels[n.term()]
	}
	for _, child := range n.children {
		p.Children = append(p.Children, child.particle(labels))
	}
	return p
}
