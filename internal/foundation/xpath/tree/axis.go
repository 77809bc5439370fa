package tree

// Axis is a direction in which a step leads from a node.
type Axis uint8

// The axes. Those from Parent on run against document order.
const (
	Child Axis = iota
	Attributes
	Self
	Descendant
	DescendantOrSelf
	// Contents is all that a node holds: its descendants, and their attributes and its own. It serves //@id.
	Contents
	FollowingSibling
	Following
	Parent
	Ancestor
	AncestorOrSelf
	PrecedingSibling
	Preceding
)

// IsShallow reports whether the axis leads only to a node itself, its attributes or its children.
func (a Axis) IsShallow() bool { return a == Self || a == Attributes || a == Child }

// First returns the first node on an axis from origin, or None.
func (d *Document) First(axis Axis, origin Node) Node {
	r := &d.nodes[origin]
	switch axis {
	case Self, DescendantOrSelf, AncestorOrSelf:
		return origin
	case Child:
		return before(r.content, r.end)
	case Parent:
		return d.Parent(origin)
	case Following:
		if origin == d.root {
			return None
		}
		return before(max(r.end, d.nodes[r.parent].content), d.nodes[d.root].end) // past other attributes
	case FollowingSibling, PrecedingSibling:
		if d.kinds[origin] == Attribute || origin == d.root {
			return None
		}
	}
	return d.Next(axis, origin, origin)
}

// Next returns the node after n on an axis from origin, or None.
func (d *Document) Next(axis Axis, origin, n Node) Node {
	switch axis {
	case Child:
		return before(d.nodes[n].end, d.nodes[origin].end)
	case Attributes:
		return before(n+1, d.nodes[origin].content)
	case Descendant, DescendantOrSelf:
		return before(d.nodes[n].content, d.nodes[origin].end)
	case Contents:
		return before(n+1, d.nodes[origin].end)
	case FollowingSibling:
		return before(d.nodes[n].end, d.nodes[d.nodes[n].parent].end)
	case Following:
		return before(d.nodes[n].content, d.nodes[d.root].end)
	case Ancestor, AncestorOrSelf:
		return d.Parent(n)
	case PrecedingSibling:
		return d.previousSibling(n)
	case Preceding:
		for n--; n > d.root; n-- {
			if d.kinds[n] != Attribute && d.nodes[n].end <= origin {
				return n
			}
		}
	}
	return None
}

// Size returns the number of nodes in n, which counts n, its descendants and their attributes.
func (d *Document) Size(n Node) int { return int(d.nodes[n].end - n) }

func before(n, end Node) Node {
	if n < end {
		return n
	}
	return None
}

func (d *Document) previousSibling(n Node) Node {
	parent := d.nodes[n].parent
	if n == d.nodes[parent].content {
		return None
	}
	for n--; d.nodes[n].parent != parent; {
		n = d.nodes[n].parent
	}
	return n
}
