package contentmodel

import (
	"slices"
	"sort"
)

// node is a particle prepared for matching. Nodes are numbered in the order in which they are
// written, so those beneath a node have the numbers from its id to its last.
type node struct {
	id, last int
	kind     Kind
	term     int
	min, max int // min is 0 where the body can be empty
	children []*node
	index    int // among its siblings
	// nextRequired has, for each position in a sequence, the first child from there on that must
	// occur, or the number of children.
	nextRequired []int
	// required are the terms of which one must come first. It is not nil if min is above 0.
	required []int
}

// tree is the nodes of one model.
type tree struct {
	root   *node
	nodes  int
	leaves map[int][]*node // by term
}

func newTree(root *Particle, terms map[string]int) tree {
	t := tree{leaves: map[int][]*node{}}
	t.root = t.add(root, terms)
	return t
}

func (t *tree) add(p *Particle, terms map[string]int) *node {
	t.nodes++
	n := &node{id: t.nodes, kind: p.Kind, term: terms[p.Term], min: p.Min, max: p.Max}
	for i, child := range joinRuns(p) {
		n.children = append(n.children, t.add(child, terms))
		n.children[i].index = i
	}
	n.last = t.nodes
	switch p.Kind {
	case Leaf:
		n.required, t.leaves[n.term] = []int{n.term}, append(t.leaves[n.term], n)
	case Sequence:
		n.prepareSequence()
	default:
		n.prepareChoice()
	}
	return n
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

func (n *node) prepareSequence() {
	next := len(n.children)
	n.nextRequired = make([]int, next+1)
	n.nextRequired[next] = next
	for i, child := range slices.Backward(n.children) {
		if child.min > 0 {
			next = i
		}
		n.nextRequired[i] = next
	}
	if first := n.firstRequired(0); first != nil {
		n.required = first.required
	} else {
		n.min = 0
	}
}

func (n *node) prepareChoice() {
	n.required = []int{}
	for _, child := range n.children {
		if child.min == 0 {
			n.min, n.required = 0, nil
			return
		}
		n.required = append(n.required, child.required...)
	}
}

// firstRequired returns the first child of a sequence, from a position on, that must occur.
// It returns nil if there is none, or if n is not a sequence.
func (n *node) firstRequired(from int) *node {
	if n.kind != Sequence || n.nextRequired[from] == len(n.children) {
		return nil
	}
	return n.children[n.nextRequired[from]]
}

// childWith returns the first child, from a position on, that has one of the leaves beneath it,
// or nil. The leaves are in order.
func (n *node) childWith(leaves []*node, from int) *node {
	if from == len(n.children) {
		return nil
	}
	at := sort.Search(len(leaves), func(i int) bool { return leaves[i].id >= n.children[from].id })
	if at == len(leaves) || leaves[at].id > n.last {
		return nil
	}
	return n.children[sort.Search(len(n.children), func(i int) bool { return n.children[i].last >= leaves[at].id })]
}
