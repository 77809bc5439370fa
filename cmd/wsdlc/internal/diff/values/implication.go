package values

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
)

// maxPatternSteps bounds the work on one pair of patterns, whose states can be exponentially many.
const maxPatternSteps = 1 << 21

// implies reports whether every text that matches all of premises also matches conclusion.
// It returns false if deciding takes too long.
func implies(premises language, conclusion string) bool {
	goal, err := pattern.Parse(conclusion)
	if err != nil {
		return false
	}
	trees := []*syntax.Regexp{goal}
	for _, premise := range premises {
		tree, err := pattern.Parse(premise)
		if err != nil {
			continue // with a premise less, a proof still holds
		}
		if shapeContains(goal, tree) {
			return true
		}
		trees = append(trees, tree)
	}
	runs := make([]run, len(trees))
	for i, tree := range trees {
		program, err := syntax.Compile(tree.Simplify())
		if err != nil {
			return false
		}
		runs[i] = (&machine{program: program, visited: make([]int, len(program.Inst))}).settle([]uint32{uint32(program.Start)})
	}
	return hasNoCounterexample(runs, representatives(trees))
}

// hasNoCounterexample runs patterns side by side on every text at once. It reports whether the
// first matches whenever all the others do.
func hasNoCounterexample(first []run, alphabet []rune) bool {
	seen, steps := map[string]bool{}, 0
	for queue := [][]run{first}; len(queue) > 0; queue = queue[1:] {
		runs := queue[0]
		if !runs[0].matched && !slices.ContainsFunc(runs[1:], func(r run) bool { return !r.matched }) {
			return false
		}
		for _, character := range alphabet {
			next := make([]run, len(runs))
			for i, r := range runs {
				next[i] = r.after(character)
				steps += stepsPerRun + len(r.waiting) + len(next[i].waiting)
			}
			if steps > maxPatternSteps {
				return false
			}
			if slices.ContainsFunc(next[1:], run.failed) {
				continue
			}
			if key := keyOf(next); !seen[key] {
				seen[key] = true
				queue = append(queue, next)
			}
		}
	}
	return true
}

// stepsPerRun is what a run costs apart from its instructions.
const stepsPerRun = 4

// run is a pattern that has read some text.
type run struct {
	machine *machine
	// waiting are the instructions that could take the next character, in order.
	waiting []uint32
	matched bool
}

func keyOf(runs []run) string {
	var key []byte
	for _, r := range runs {
		header := uint32(len(r.waiting)) << 1
		if r.matched {
			header |= 1
		}
		key = binary.LittleEndian.AppendUint32(key, header)
		for _, at := range r.waiting {
			key = binary.LittleEndian.AppendUint32(key, at)
		}
	}
	return string(key)
}

func (r run) failed() bool { return !r.matched && len(r.waiting) == 0 }

func (r run) after(character rune) run {
	var pending []uint32
	for _, at := range r.waiting {
		if instruction := &r.machine.program.Inst[at]; instruction.MatchRune(character) {
			pending = append(pending, instruction.Out)
		}
	}
	return r.machine.settle(pending)
}

// machine is a compiled pattern.
type machine struct {
	program *syntax.Prog
	// visited has, for each instruction, the latest round of settle that came to it.
	visited []int
	round   int
}

// settle follows the instructions that take no character. The only anchors are around the whole
// pattern, so they can be passed over.
func (m *machine) settle(pending []uint32) run {
	r := run{machine: m}
	for m.round++; len(pending) > 0; pending = pending[1:] {
		at := pending[0]
		if m.visited[at] == m.round {
			continue
		}
		m.visited[at] = m.round
		switch instruction := &m.program.Inst[at]; instruction.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, instruction.Out, instruction.Arg)
		case syntax.InstCapture, syntax.InstEmptyWidth, syntax.InstNop:
			pending = append(pending, instruction.Out)
		case syntax.InstMatch:
			r.matched = true
		case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
			r.waiting = append(r.waiting, at)
		}
	}
	slices.Sort(r.waiting)
	return r
}
