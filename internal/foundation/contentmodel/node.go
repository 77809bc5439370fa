package contentmodel

import (
	"slices"
	"sort"
)

// node is a particle prepared for matching. Nodes are numbered in the order in which they are
// written, so those beneath a node have the numbers from its id to its last.
type node struct {
	children []node
	branches *[]int // what required returns for a choice that cannot be empty
	min, max int    // min is 0 where the body can be empty
	id, last int32
	term     int32
	index    int32 // among its siblings
	// nextRequired is, in a sequence, the index of the first sibling from this one on that must
	// occur, or else the number of siblings.
	nextRequired int32
	kind         Kind
}

// tree is the nodes of one model. A contract has thousands, so they have few pointers for the
// garbage collector to follow.
type tree struct {
	root   node
	nodes  int
	leaves []*node // by term, and then in order
}

func (t *tree) build(root *Particle, terms map[string]int) {
	t.fill(&t.root, root, terms)
	slices.SortStableFunc(t.leaves, func(a, b *node) int { return int(a.term - b.term) })
}

func (t *tree) fill(n *node, p *Particle, terms map[string]int) {
	t.nodes++
	n.id, n.kind, n.term, n.min, n.max = int32(t.nodes), p.Kind, int32(terms[p.Term]), p.Min, p.Max
	children := joinRuns(p)
	if len(children) > 0 {
		n.children = make([]node, len(children))
	}
	for i, child := range children {
		n.children[i].index = int32(i)
		t.fill(&n.children[i], child, terms)
	}
	n.last = int32(t.nodes)
	next, optional := len(children), 0
	for i := range slices.Backward(children) {
		if n.children[i].min > 0 {
			next = i
		} else {
			optional++
		}
		n.children[i].nextRequired = int32(next)
	}
	switch {
	case p.Kind == Leaf:
		t.leaves = append(t.leaves, n)
	case p.Kind == Sequence && optional == len(children), p.Kind != Sequence && optional > 0:
		n.min = 0
	case p.Kind != Sequence:
		n.branches = &[]int{}
		for i := range children {
			*n.branches = append(*n.branches, n.children[i].required()...)
		}
	}
}

// leavesOf returns the leaves of a term, in order.
func (t *tree) leavesOf(term int) []*node {
	from := sort.Search(len(t.leaves), func(i int) bool { return int(t.leaves[i].term) >= term })
	to := sort.Search(len(t.leaves), func(i int) bool { return int(t.leaves[i].term) > term })
	return t.leaves[from:to:to]
}

// joinRuns returns the children of a group, with each run of one term in a sequence as a single leaf.
func joinRuns(group *Particle) (children []*Particle) {
	for _, p := range group.Children {
		last := len(children) - 1
		if group.Kind != Sequence || last < 0 || p.Kind != Leaf || children[last].Kind != Leaf || children[last].Term != p.Term {
			children = append(children, p)
			continue
		}
		joined := &Particle{Term: p.Term, Min: children[last].Min + p.Min, Max: children[last].Max + p.Max}
		if children[last].Max == Unbounded || p.Max == Unbounded {
			joined.Max = Unbounded
		}
		children[last] = joined
	}
	return children
}

// required returns the terms of which one must come first in n, whose body cannot be empty. They
// are none, but not nil, for an empty choice.
func (n *node) required() []int {
	switch n.kind {
	case Leaf:
		return []int{int(n.term)}
	case Sequence:
		return n.firstRequired(0).required()
	}
	return *n.branches
}

// firstRequired returns the first child of a sequence, from a position on, that must occur.
// It returns nil if there is none, or if n is not a sequence.
func (n *node) firstRequired(from int32) *node {
	if n.kind != Sequence || int(from) == len(n.children) || int(n.children[from].nextRequired) == len(n.children) {
		return nil
	}
	return &n.children[n.children[from].nextRequired]
}

// childWith returns the first child, from a position on, that has one of the leaves beneath it,
// or nil. The leaves are in order.
func (n *node) childWith(leaves []*node, from int32) *node {
	if int(from) == len(n.children) {
		return nil
	}
	at := sort.Search(len(leaves), func(i int) bool { return leaves[i].id >= n.children[from].id })
	if at == len(leaves) || leaves[at].id > n.last {
		return nil
	}
	return &n.children[sort.Search(len(n.children), func(i int) bool { return n.children[i].last >= leaves[at].id })]
}
