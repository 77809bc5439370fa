package contentmodel

import (
	"encoding/binary"
	"slices"
	"sync"
	"sync/atomic"
)

// maxCachedStates bounds the memory that large counts can make a model keep.
const maxCachedStates = 4096

// Alphabet relates a model's terms to the symbols that stand for children. Terms are numbered
// from 0, and each term's number is also a symbol that it matches.
type Alphabet struct {
	Terms   map[string]int
	Symbols int
	Matches func(term, symbol int) bool
}

// Model matches the children of one type. It builds a deterministic automaton as messages
// need it, so an ambiguous model works too. It is safe for concurrent use.
type Model struct {
	alphabet  Alphabet
	start     *state
	unordered *unordered
	nodes     int

	mu     sync.Mutex
	states map[string]*state
}

type node struct {
	id, term  int
	kind      Kind
	min, max  int // min is 0 where the body can be empty
	children  []*node
	following *node
}

// place is a node that has matched count times, inside the places that enclose it.
type place struct {
	node  *node
	count int
	outer *place
}

type state struct {
	next    []atomic.Pointer[state]
	term    int   // which matched the latest child
	missing []int // the terms of which one must come next; nil if the content can end
	places  []*place
}

var dead = new(state)

// Compile prepares a model for matching.
func Compile(root *Particle, alphabet Alphabet) *Model {
	m := &Model{alphabet: alphabet, states: map[string]*state{}}
	if hasAll(root) {
		m.unordered = newUnordered(root, alphabet)
		return m
	}
	m.start = newState([]*place{{node: m.newNode(root)}}, -1)
	m.start.next = make([]atomic.Pointer[state], alphabet.Symbols)
	return m
}

func (m *Model) newNode(p *Particle) *node {
	m.nodes++
	n := &node{id: m.nodes, term: m.alphabet.Terms[p.Term], kind: p.Kind, min: p.Min, max: p.Max}
	if p.bodyEmptiable() {
		n.min = 0
	}
	for i, child := range p.Children {
		n.children = append(n.children, m.newNode(child))
		if i > 0 && p.Kind == Sequence {
			n.children[i-1].following = n.children[i]
		}
	}
	return n
}

// after gives the place that follows once p's node is done with.
func (p *place) after() *place {
	if p.node.following != nil {
		return &place{node: p.node.following, outer: p.outer}
	}
	return p.outer
}

// enter starts one more occurrence of p's node, and visits each leaf that can begin it.
func (p place) enter(visit func(*place)) {
	n := p.node
	if p.count == n.max {
		return
	}
	if p.count++; n.max == Unbounded {
		p.count = min(p.count, max(n.min, 1))
	}
	if n.kind == Leaf {
		visit(&p)
	}
	for _, child := range n.children {
		place{node: child, outer: &p}.enter(visit)
		if n.kind == Sequence && child.min > 0 {
			break
		}
	}
}

// covers reports whether p allows everything that q, at the same leaf, allows.
func (p *place) covers(q *place) bool {
	for ; p != nil; p, q = p.outer, q.outer {
		if p.node != q.node || (p.count != q.count && (p.count > q.count || p.count < p.node.min)) {
			return false
		}
	}
	return true
}

func (m *Model) derive(from *state, symbol int) *state {
	var places []*place
	term := m.alphabet.Symbols
	add := func(leaf *place) {
		if m.alphabet.Matches(leaf.node.term, symbol) && !slices.ContainsFunc(places, func(p *place) bool { return p.covers(leaf) }) {
			places = append(slices.DeleteFunc(places, leaf.covers), leaf)
			if term == m.alphabet.Symbols || leaf.node.term == symbol {
				term = leaf.node.term
			}
		}
	}
	for _, p := range from.places {
		for ; p != nil; p = p.after() {
			if p.enter(add); p.count < p.node.min {
				break
			}
		}
	}
	if len(places) == 0 {
		return dead
	}
	return m.intern(places, term)
}

func (m *Model) intern(places []*place, term int) *state {
	key := binary.AppendUvarint(nil, uint64(term))
	for _, p := range places {
		key = binary.AppendUvarint(key, uint64(p.node.id))
		for ; p != nil; p = p.outer {
			key = binary.AppendUvarint(key, uint64(p.count))
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	s := m.states[string(key)]
	if s == nil {
		if s = newState(places, term); len(m.states) < maxCachedStates {
			s.next = make([]atomic.Pointer[state], m.alphabet.Symbols)
			m.states[string(key)] = s
		}
	}
	return s
}

func newState(places []*place, term int) *state {
	s := &state{places: places, term: term}
	for _, p := range places {
		for p != nil && p.count >= p.node.min {
			p = p.after()
		}
		if p == nil {
			s.missing = nil
			break
		}
		if s.missing == nil {
			s.missing = append([]int{}, p.node.required()...)
		}
	}
	return s
}

// required gives the terms of which one must occur first among those that n cannot do without.
func (n *node) required() []int {
	if n.kind == Leaf {
		return []int{n.term}
	}
	var terms []int
	for _, child := range n.children {
		if child.min > 0 {
			if terms = append(terms, child.required()...); n.kind == Sequence {
				break
			}
		}
	}
	return terms
}

func (m *Model) step(from *state, symbol int) *state {
	if from.next == nil {
		return m.derive(from, symbol)
	}
	to := from.next[symbol].Load()
	if to == nil {
		if to = m.derive(from, symbol); to == dead || to.next != nil {
			from.next[symbol].Store(to)
		}
	}
	return to
}
