package values

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
)

// maxPatternSteps bounds the work on one pair of patterns, whose states can be exponentially many.
const maxPatternSteps = 1 << 20

// implies reports whether every text that matches all of premises also matches conclusion. It runs
// the patterns side by side on every text at once, and gives false if that takes too long.
func implies(premises language, conclusion string) bool {
	goal, ok := start(conclusion)
	if !ok {
		return false
	}
	first := []run{goal}
	for _, premise := range premises {
		if r, ok := start(premise); ok {
			first = append(first, r)
		}
	}
	seen, steps := map[string]bool{}, 0
	for queue := [][]run{first}; len(queue) > 0; queue = queue[1:] {
		runs := queue[0]
		if !runs[0].matched && !slices.ContainsFunc(runs[1:], func(r run) bool { return !r.matched }) {
			return false
		}
		for _, character := range representatives(runs) {
			next := make([]run, len(runs))
			for i, r := range runs {
				next[i] = r.after(character)
				steps += 1 + len(r.waiting) + len(next[i].waiting)
			}
			if steps > maxPatternSteps {
				return false
			}
			if slices.ContainsFunc(next[1:], run.failed) {
				continue
			}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key] = true
				queue = append(queue, next)
			}
		}
	}
	return true
}

// run is a pattern that has read some text.
type run struct {
	program *syntax.Prog
	// waiting are the instructions that could take the next character, in order.
	waiting []uint32
	matched bool
}

func start(source string) (run, bool) {
	tree, err := pattern.Parse(source)
	if err != nil {
		return run{}, false
	}
	program, err := syntax.Compile(tree.Simplify())
	if err != nil {
		return run{}, false
	}
	return settle(program, []uint32{uint32(program.Start)}), true
}

func (r run) String() string { return fmt.Sprint(r.waiting, r.matched) }

func (r run) failed() bool { return !r.matched && len(r.waiting) == 0 }

func (r run) after(character rune) run {
	var pending []uint32
	for _, at := range r.waiting {
		if instruction := &r.program.Inst[at]; instruction.MatchRune(character) {
			pending = append(pending, instruction.Out)
		}
	}
	return settle(r.program, pending)
}

// settle follows the instructions that take no character. The only anchors are around the whole
// pattern, so they can be passed over.
func settle(program *syntax.Prog, pending []uint32) run {
	r, visited := run{program: program}, map[uint32]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		at := pending[0]
		if visited[at] {
			continue
		}
		visited[at] = true
		switch instruction := program.Inst[at]; instruction.Op {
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

// representatives gives a character from each range that the runs treat alike.
func representatives(runs []run) []rune {
	edges := []rune{0}
	for _, r := range runs {
		for _, at := range r.waiting {
			ends := r.program.Inst[at].Rune
			for _, end := range ends {
				edges = append(edges, end, min(end+1, unicode.MaxRune))
			}
			if len(ends) != 1 {
				continue
			}
			// The parser turns [Aa] into one letter of either case.
			for other := unicode.SimpleFold(ends[0]); other != ends[0]; other = unicode.SimpleFold(other) {
				edges = append(edges, other, other+1)
			}
		}
	}
	slices.Sort(edges)
	return slices.Compact(edges)
}
