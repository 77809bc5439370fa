package sample

import (
	"iter"
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// matches returns texts that match one of the patterns: first plain ones that repeat as often as
// each length suggests, and then seeded random ones, for where other facets must be met too.
func matches(patterns []string, lengths []int) iter.Seq[string] {
	const attempts = 2000
	return func(yield func(string) bool) {
		for _, source := range patterns {
			tree, err := pattern.Parse(source)
			random := rand.New(rand.NewPCG(1, 2))
			for i := 0; err == nil && i < attempts; i++ {
				s := speller{repeats: lengths[i%len(lengths)]}
				if i >= len(lengths) {
					s.random, s.repeats = random, min(max(s.repeats, 4), 256)
				}
				if s.spell(tree); !yield(s.String()) {
					return
				}
			}
		}
	}
}

type speller struct {
	strings.Builder
	repeats int
	random  *rand.Rand // nil takes the first of each choice
}

func (s *speller) pick(n int) int {
	if s.random == nil {
		return 0
	}
	return s.random.IntN(n)
}

func (s *speller) spell(re *syntax.Regexp) {
	least, most := re.Min, re.Max
	switch re.Op {
	case syntax.OpLiteral:
		s.WriteString(string(re.Rune))
		return
	case syntax.OpCharClass:
		s.WriteRune(s.member(re.Rune))
		return
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		s.WriteByte('x')
		return
	case syntax.OpAlternate:
		s.spell(re.Sub[s.pick(len(re.Sub))])
		return
	case syntax.OpStar:
		least, most = 0, -1
	case syntax.OpPlus:
		least, most = 1, -1
	case syntax.OpQuest:
		least, most = 0, 1
	case syntax.OpRepeat:
	default:
		least, most = 1, 1
	}
	count := max(least, s.repeats)
	if most >= 0 {
		count = min(count, most)
	}
	for count -= s.pick(count - least + 1); count > 0 && s.Len() <= maxLength; count-- {
		for _, sub := range re.Sub {
			s.spell(sub)
		}
	}
}

// member prefers a readable character of a class, which is pairs of bounds.
func (s *speller) member(class []rune) rune {
	var members []rune
	for _, c := range "a1A0b2B3456789" {
		for pair := range slices.Chunk(class, 2) {
			if pair[0] <= c && c <= pair[1] {
				members = append(members, c)
			}
		}
	}
	for pair := range slices.Chunk(class, 2) {
		if c := max(pair[0], min('!', pair[1])); len(members) == 0 && xmlchar.IsChar(c) && (c > ' ' || pair[1] == class[len(class)-1]) {
			members = append(members, c)
		}
	}
	if len(members) == 0 {
		return '?'
	}
	return members[s.pick(len(members))]
}
