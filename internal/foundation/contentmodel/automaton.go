package contentmodel

import (
	"encoding/binary"
	"slices"
	"sync"
	"sync/atomic"
)

// These bound the memory that large counts, or many terms, can make a model keep.
const (
	maxCachedStates = 4096
	maxCachedCells  = 1 << 21
)

// Alphabet relates a model's terms to the symbols that stand for children. Terms are numbered
// from 0, and each term's number is also a symbol that it matches.
type Alphabet struct {
	Terms   map[string]int
	Symbols int
	Matches func(term, symbol int) bool
	// IsWildcard reports whether a term can match other symbols than its own. If it is nil, every
	// term is tried for each symbol.
	IsWildcard func(term int) bool
	// Local, if set, returns the local name by which [Matcher.Guess] knows a term, or "" if it must not.
	Local func(term int) string
	// ElementsFirst lets a wildcard take only a child that no element can, as XML Schema 1.1 does.
	ElementsFirst bool
	// Open, if set, takes the children for which the model has no place.
	Open *OpenContent
}

// OpenContent is a wildcard that stands outside the model.
type OpenContent struct {
	Term int
	// Suffix allows its children only after all the others.
	Suffix bool
}

func (a *Alphabet) isOpenTo(symbol int) bool { return a.Open != nil && a.Matches(a.Open.Term, symbol) }

// Model matches the children of one type. It builds a deterministic automaton as messages
// need it, so an ambiguous model works too. It is safe for concurrent use.
type Model struct {
	tree
	alphabet  Alphabet
	wildcards []int
	start     *state
	unordered *unordered

	mu     sync.Mutex
	states map[string]*state
	cells  int
}

type state struct {
	// What [Matcher.Guess] and [Matcher.Complete] read comes first, and fills one cache line.
	name     spelling                 // of term, or empty if that cannot be guessed
	seen     [3]atomic.Pointer[state] // the first named states that have followed this one
	term     int32                    // which matched the latest child
	complete bool                     // the content can end

	missing []int                   // unless it is complete, the terms of which one must come next
	next    []atomic.Pointer[state] // nil if the state is not cached
	places  []*place
}

// dead follows a child that cannot come next, and tooAmbiguous one that passes [MaxCountings].
// Only they have a negative term, apart from the start, to which nothing leads.
var dead, tooAmbiguous = &state{term: -1}, &state{term: -1}

func (s *state) failed() bool { return s.term < 0 }

// Compile prepares a model for matching.
func Compile(root *Particle, alphabet Alphabet) *Model {
	m := &Model{alphabet: alphabet, states: map[string]*state{}}
	if hasAll(root) {
		m.unordered = newUnordered(root, alphabet)
		return m
	}
	m.build(root, alphabet.Terms)
	m.alphabet.Terms = nil // only building needs them
	for _, leaf := range m.leaves {
		if term := int(leaf.term); alphabet.IsWildcard == nil || alphabet.IsWildcard(term) {
			m.wildcards = append(m.wildcards, term)
		}
	}
	m.wildcards = slices.Compact(m.wildcards)
	m.start = newState([]*place{{node: &m.root}}, -1)
	m.start.next = make([]atomic.Pointer[state], alphabet.Symbols)
	return m
}

// leavesFor returns the leaves that match a symbol, in order.
func (m *Model) leavesFor(symbol int) []*node {
	own := m.leavesOf(symbol)
	leaves := own
	for _, term := range m.wildcards {
		if term != symbol && m.alphabet.Matches(term, symbol) {
			leaves = append(leaves, m.leavesOf(term)...)
		}
	}
	if len(leaves) > len(own) {
		slices.SortFunc(leaves, byID)
	}
	return leaves
}

func (m *Model) derive(from *state, symbol int) *state {
	search := advance{leaves: m.leavesFor(symbol)}
	if len(from.places) > 1 {
		search.done = map[visit]bool{}
	}
	for _, p := range from.places {
		search.from(p)
	}
	places := search.reached
	if len(places) == 0 {
		return m.deriveOpen(from, symbol)
	}
	term := int(places[0].node.term)
	if slices.ContainsFunc(places, func(p *place) bool { return int(p.node.term) == symbol }) {
		if term = symbol; m.alphabet.ElementsFirst {
			places = slices.DeleteFunc(places, func(p *place) bool { return int(p.node.term) != symbol })
		}
	}
	places, ok := merged(places)
	if !ok {
		return tooAmbiguous
	}
	return m.intern(places, term)
}

// deriveOpen offers the open content a child that the model has refused.
func (m *Model) deriveOpen(from *state, symbol int) *state {
	switch open := m.alphabet.Open; {
	case !m.alphabet.isOpenTo(symbol):
	case !open.Suffix:
		return m.intern(from.places, open.Term)
	case from.complete:
		return m.intern(nil, open.Term)
	}
	return dead
}

func (m *Model) intern(places []*place, term int) *state {
	key := binary.AppendUvarint(nil, uint64(term))
	for _, p := range places {
		key = binary.AppendUvarint(key, uint64(p.node.id))
		for ; p != nil; p = p.outer {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(p.least)), uint64(p.most))
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	s := m.states[string(key)]
	if s == nil {
		if s = newState(places, term); len(m.states) < maxCachedStates && m.cells < maxCachedCells {
			if s.next = make([]atomic.Pointer[state], m.alphabet.Symbols); m.alphabet.Local != nil {
				s.name = spell(m.alphabet.Local(term))
			}
			m.states[string(key)], m.cells = s, m.cells+len(s.next)+len(key)
		}
	}
	return s
}

func newState(places []*place, term int) *state {
	s := &state{places: places, term: int32(term)}
	for _, p := range places {
		missing := p.missing()
		if missing == nil || s.missing == nil {
			s.missing = missing
		}
		if missing == nil {
			break
		}
	}
	s.complete = s.missing == nil
	return s
}

func (m *Model) step(from *state, symbol int) *state {
	if from.next == nil {
		return m.derive(from, symbol)
	}
	to := from.next[symbol].Load()
	if to == nil {
		to = m.derive(from, symbol)
		if (to.failed() || to.next != nil) && from.next[symbol].CompareAndSwap(nil, to) && to.name.text != "" {
			from.see(to)
		}
	}
	return to
}
