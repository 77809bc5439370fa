package pattern

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"
)

// maxStates bounds what a Matcher keeps, at about a kilobyte each.
const maxStates = 256

// Matcher matches whole strings, many times as fast as package regexp does. It builds an automaton
// for ASCII as texts need it, and leaves other texts to regexp. It is safe for concurrent use.
type Matcher struct {
	program *syntax.Prog
	general func() *regexp.Regexp
	start   *state

	mutex  sync.Mutex
	states map[string]*state
}

type state struct {
	next    [utf8.RuneSelf]atomic.Pointer[state]
	waiting []uint32 // the instructions that want a character
	accepts bool
}

// tooMany stands for the states that are not kept.
var tooMany = new(state)

// NewMatcher takes an XSD pattern.
func NewMatcher(pattern string) (*Matcher, error) {
	tree, err := Parse(pattern)
	if err != nil {
		return nil, err
	}
	program, err := syntax.Compile(tree.Simplify())
	if err != nil {
		return nil, err
	}
	m := &Matcher{program: program, states: map[string]*state{}}
	m.general = sync.OnceValue(func() *regexp.Regexp {
		compiled, _ := Compile(pattern) // it fails only where Parse does
		return compiled
	})
	m.start = m.reach([]uint32{uint32(program.Start)})
	return m, nil
}

// Matches reports whether the pattern matches all of text.
func (m *Matcher) Matches(text string) bool {
	at := m.start
	for i := range len(text) {
		c := text[i]
		if c >= utf8.RuneSelf {
			return m.general().MatchString(text)
		}
		next := at.next[c].Load()
		if next == nil {
			next = m.step(at, c)
		}
		if at = next; at == tooMany {
			return m.general().MatchString(text)
		}
	}
	return at.accepts
}

func (m *Matcher) step(from *state, c byte) *state {
	var following []uint32
	for _, i := range from.waiting {
		if instruction := &m.program.Inst[i]; instruction.MatchRune(rune(c)) {
			following = append(following, instruction.Out)
		}
	}
	to := m.reach(following)
	from.next[c].Store(to)
	return to
}

// reach returns the state that some instructions lead to without a character.
func (m *Matcher) reach(pending []uint32) *state {
	s, seen := new(state), map[uint32]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if seen[pending[0]] {
			continue
		}
		seen[pending[0]] = true
		switch instruction := &m.program.Inst[pending[0]]; instruction.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, instruction.Out, instruction.Arg)
		case syntax.InstCapture, syntax.InstNop, syntax.InstEmptyWidth: // the only anchors are at the two ends
			pending = append(pending, instruction.Out)
		case syntax.InstMatch:
			s.accepts = true
		case syntax.InstFail:
		default:
			s.waiting = append(s.waiting, pending[0])
		}
	}
	slices.Sort(s.waiting)
	return m.keep(s)
}

func (m *Matcher) keep(s *state) *state {
	key := fmt.Sprint(s.accepts, s.waiting)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	switch known := m.states[key]; {
	case known != nil:
		return known
	case len(m.states) >= maxStates:
		return tooMany
	}
	m.states[key] = s
	return s
}
