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
	// DescendantAttributes is the attributes of a node and of its descendants, as in //@id.
	DescendantAttributes
	FollowingSibling
	Following
	Parent
	Ancestor
	AncestorOrSelf
	PrecedingSibling
	Preceding
)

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
		return d.scan(r.end, d.nodes[d.root].end, false)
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
	case DescendantAttributes:
		return d.scan(n+1, d.nodes[origin].end, true)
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

// scan returns the first node in a range that is an attribute, or that is not one.
func (d *Document) scan(n, end Node, attribute bool) Node {
	for ; n < end; n++ {
		if (d.kinds[n] == Attribute) == attribute {
			return n
		}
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
