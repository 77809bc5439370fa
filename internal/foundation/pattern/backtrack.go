package pattern

import (
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

// backtracker runs a program that has back-references, which package regexp cannot. In the program,
// each is an empty group. It can take exponential time, so it reports every step to spend.
type backtracker struct {
	*Regexp
	text  string
	spend func(steps int)
	// registers has the two offsets of each group, and then, for each instruction that is a choice,
	// twice the offset at which it was last made, plus one if it was made there before.
	registers []int
	trail     []retreat
}

// retreat is a choice to come back to or, if pc is negative, an old value of a register.
type retreat struct{ pc, register, value int }

// trailSteps is what an entry of the trail costs, so that the budget bounds its memory too.
const trailSteps = 24

func (r *Regexp) findAllByBacktracking(text string, limit int, spend func(int)) (found [][]int) {
	b := backtracker{Regexp: r, text: text, spend: spend, registers: make([]int, r.program.NumCap+len(r.program.Inst))}
	for i := range b.registers {
		b.registers[i] = -1
	}
	for start := 0; start <= len(text) && len(found) < limit; {
		_, width := utf8.DecodeRuneInString(text[start:])
		next := start + max(width, 1)
		if end, ok := b.matchAt(start); ok {
			match := []int{start, end}
			for _, capture := range r.groups {
				match = append(match, b.registers[2*capture:][:2]...)
			}
			found, next = append(found, match), max(next, end)
			for len(b.trail) > 0 {
				b.retreat()
			}
		}
		start = next
	}
	return found
}

func (b *backtracker) remember(entry retreat) {
	b.spend(trailSteps)
	b.trail = append(b.trail, entry)
}

func (b *backtracker) set(register, value int) {
	b.remember(retreat{-1, register, b.registers[register]})
	b.registers[register] = value
}

// retreat undoes all since the latest choice, and returns where its other branch begins. pc is -1 if there is none.
func (b *backtracker) retreat() (pc, at int) {
	for len(b.trail) > 0 {
		entry := b.trail[len(b.trail)-1]
		if b.trail = b.trail[:len(b.trail)-1]; entry.pc >= 0 {
			return entry.pc, entry.value
		}
		b.registers[entry.register] = entry.value
	}
	return -1, 0
}

func (b *backtracker) matchAt(at int) (end int, ok bool) {
	for pc := b.program.Start; pc >= 0; {
		b.spend(1)
		instruction := &b.program.Inst[pc]
		if instruction.Op == syntax.InstMatch {
			return at, true
		}
		if width, ok := b.execute(instruction, pc, at); ok {
			pc, at = int(instruction.Out), at+width
		} else {
			pc, at = b.retreat()
		}
	}
	return 0, false
}

// execute runs one instruction at an offset, and returns how many bytes it takes.
func (b *backtracker) execute(instruction *syntax.Inst, pc, at int) (width int, ok bool) {
	switch instruction.Op {
	case syntax.InstFail:
		return 0, false
	case syntax.InstNop:
		return 0, true
	case syntax.InstAlt, syntax.InstAltMatch:
		// An inner loop can end and begin again at one offset. A third visit means that nothing moves.
		visits := b.registers[b.program.NumCap+pc]
		if visits == 2*at+1 {
			return 0, false
		}
		b.set(b.program.NumCap+pc, max(2*at, visits+1))
		b.remember(retreat{pc: int(instruction.Arg), value: at})
		return 0, true
	case syntax.InstEmptyWidth:
		before, after := rune(-1), rune(-1)
		if at > 0 {
			before = rune(b.text[at-1]) // only a line feed matters
		}
		if at < len(b.text) {
			after = rune(b.text[at])
		}
		return 0, instruction.MatchEmptyWidth(before, after)
	case syntax.InstCapture:
		if capture, isReference := b.references[int(instruction.Arg)/2]; isReference && instruction.Arg%2 == 0 {
			return b.repeats(capture, at)
		}
		b.set(int(instruction.Arg), at)
		return 0, true
	}
	c, width := utf8.DecodeRuneInString(b.text[at:])
	return width, width > 0 && instruction.MatchRune(c)
}

// repeats reports whether the text of a group comes again. A group that took no part is empty.
func (b *backtracker) repeats(capture, at int) (width int, ok bool) {
	from, to := b.registers[2*capture], b.registers[2*capture+1]
	if from < 0 || to < from {
		return 0, true
	}
	b.spend((to - from) / 8)
	again := b.text[at:min(len(b.text), at+to-from)]
	return len(again), again == b.text[from:to] || (b.ignoresCase && strings.EqualFold(again, b.text[from:to]))
}
