// Package shape decides which fields hold the children of a complex type.
//
// The runtime stores each child in the first field that takes it, from the latest one on, and
// writes the fields in order. So the fields must be a list of which every valid run of children
// is a subsequence, and a field can be a plain value only if that rule is sure to fill it.
package shape

import (
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Content is the fields that a type adds to those it inherits.
type Content struct {
	Fields []*Field
	// Model is empty if the fields, taken as a sequence, allow exactly what the type does.
	Model string
}

// Field holds a leaf, text or a repeated group.
type Field struct {
	Leaf
	Text               bool
	Group              *Group
	Optional, Repeated bool
	// SameBranch says that a member of a choice continues the branch of the one before.
	SameBranch bool

	variable bool // the number of children that it takes is not fixed
}

// Group is the item of a repeated group. Its members are not groups.
type Group struct {
	Choice  bool
	Members []*Field
	Origin  Origin
}

// Origin is the named group or the head of the substitution group that a group stands for, if any.
type Origin struct {
	Name         schema.Name
	Substitution bool
}

// Of shapes the content of a complex type. Its extensions give what can follow that content.
func Of(t *schema.Type, inherited []*Field, extensions iter.Seq[*schema.Particle], xsd11 bool) Content {
	root := nodeOf(t.Content)
	var fields []*Field
	if t.Mixed {
		fields = mixed(root, inherited, t.OpenContent != nil)
	} else {
		fields = gatherAmbiguous(flatten(root, false))
		demoteContested(inherited, fields)
		demoteSharedMembers(inherited, fields, extensions)
	}
	if xsd11 && t.Content != nil && t.Content.Compositor == schema.All && len(t.Content.Children) == 1 && joinsAnotherAll(t, extensions) {
		// A lone member must stay in an xs:all, to mix with the members of the other type.
		root = &node{kind: contentmodel.All, min: t.Content.Min, max: 1, children: []*node{nodeOf(t.Content.Children[0])}}
	}
	return Content{Fields: fields, Model: model(root, inherited, fields)}
}

// joinsAnotherAll reports whether a base or an extension of a type has an xs:all.
func joinsAnotherAll(t *schema.Type, extensions iter.Seq[*schema.Particle]) bool {
	for content := range extensions {
		if content != nil && content.Compositor == schema.All {
			return true
		}
	}
	for t.Derivation == schema.Extension && t.Base != nil {
		if t = t.Base; t.Content != nil {
			return t.Content.Compositor == schema.All
		}
	}
	return false
}

// mixed allows for several runs of text wherever there can be an element, if only one of open content.
func mixed(root *node, inherited []*Field, isOpen bool) []*Field {
	text := &Field{Text: true, Optional: true}
	if leaves := root.leaves(); len(leaves) > 0 || (isOpen && !slices.ContainsFunc(inherited, func(f *Field) bool { return f.Group != nil })) {
		return []*Field{oneOf(append([]*Field{text}, leaves...), Origin{}, true)}
	}
	if slices.ContainsFunc(members(inherited), func(f *Field) bool { return f.Text }) {
		return nil
	}
	return []*Field{text}
}

// members replaces each group with its members.
func members(fields []*Field) (flat []*Field) {
	for _, f := range fields {
		if f.Group != nil {
			flat = append(flat, f.Group.Members...)
		} else {
			flat = append(flat, f)
		}
	}
	return flat
}

func flatten(n *node, optional bool) (fields []*Field) {
	optional = optional || n.min == 0
	switch {
	case n.kind == contentmodel.Leaf:
		return []*Field{{Leaf: n.Leaf, Optional: optional, Repeated: n.max != 1, variable: optional || n.min != n.max}}
	case n.max != 1:
		return repeat(n, optional)
	case n.kind == contentmodel.Choice:
		var merged supersequence
		for _, branch := range n.children {
			merged.add(flatten(branch, true))
		}
		return joinNeighbours(merged.fields)
	}
	for _, child := range n.children {
		fields = append(fields, flatten(child, optional)...)
	}
	return joinNeighbours(fields)
}

func repeat(n *node, optional bool) []*Field {
	leaves := n.leaves()
	if len(leaves) < 2 {
		for _, f := range leaves {
			f.Optional, f.Repeated, f.variable = true, true, true
		}
		return leaves
	}
	group := &Group{Choice: n.kind == contentmodel.Choice, Origin: n.origin}
	for _, child := range n.children {
		fields := flatten(child, group.Choice)
		for i, f := range fields {
			f.SameBranch = group.Choice && i > 0
			f.Repeated = f.Repeated && (!group.Choice || len(fields) > 1)
		}
		group.Members = append(group.Members, fields...)
	}
	nested := slices.ContainsFunc(group.Members, func(f *Field) bool { return f.Group != nil })
	if nested || len(group.Members) > len(leaves) || n.kind == contentmodel.All || contested(group.Members) {
		return []*Field{oneOf(leaves, n.origin, optional)}
	}
	return []*Field{{Group: group, Optional: optional, Repeated: true, variable: true}}
}

// oneOf holds any run of the leaves in order, one to an item.
func oneOf(leaves []*Field, origin Origin, optional bool) *Field {
	group := &Group{Choice: true, Origin: origin}
	for _, f := range leaves {
		group.Members = append(group.Members, &Field{Leaf: f.Leaf, Text: f.Text, Optional: true})
	}
	return &Field{Group: group, Optional: optional, Repeated: true, variable: true}
}
