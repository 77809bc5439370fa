package values

import (
	"regexp/syntax"
	"slices"
	"unicode"
)

// characterSet holds the first and last character of each of its ranges, in order.
type characterSet []rune

// characterSets returns a set for each character that a leaf of a pattern takes, or nil if the node is no such leaf.
func characterSets(node *syntax.Regexp) (sets []characterSet) {
	switch node.Op {
	case syntax.OpNoMatch:
		return []characterSet{{}}
	case syntax.OpCharClass:
		return []characterSet{node.Rune}
	case syntax.OpAnyChar:
		return []characterSet{{0, unicode.MaxRune}}
	case syntax.OpAnyCharNotNL:
		return []characterSet{{0, '\n' - 1, '\n' + 1, unicode.MaxRune}}
	case syntax.OpLiteral:
		for _, c := range node.Rune {
			set := characterSet{c, c}
			// The parser turns [Aa] into one letter of either case.
			for other := unicode.SimpleFold(c); other != c && node.Flags&syntax.FoldCase != 0; other = unicode.SimpleFold(other) {
				set = append(set, other, other)
			}
			slices.Sort(set)
			sets = append(sets, set)
		}
	}
	return sets
}

func (s characterSet) has(c rune) bool {
	i, found := slices.BinarySearch(s, c)
	return found || i%2 == 1
}

// edges returns the characters at which the set begins or ends.
func (s characterSet) edges() []rune {
	edges := slices.Clone(s)
	for i := 1; i < len(edges); i += 2 {
		edges[i] = min(edges[i]+1, unicode.MaxRune)
	}
	return edges
}

func (s characterSet) contains(other characterSet) bool {
	return !slices.ContainsFunc(append(s.edges(), other.edges()...), func(c rune) bool { return other.has(c) && !s.has(c) })
}

// representatives returns one character of each kind that the patterns can tell apart. \w has
// hundreds of ranges, but makes only two kinds.
func representatives(patterns []*syntax.Regexp) (alphabet []rune) {
	var sets []characterSet
	edges := []rune{0}
	for pending := slices.Clone(patterns); len(pending) > 0; pending = append(pending[1:], pending[0].Sub...) {
		for _, set := range characterSets(pending[0]) {
			if !slices.ContainsFunc(sets, func(known characterSet) bool { return slices.Equal(known, set) }) {
				sets, edges = append(sets, set), append(edges, set.edges()...)
			}
		}
	}
	slices.Sort(edges)
	kinds, kind := map[string]bool{}, make([]byte, len(sets))
	for _, c := range slices.Compact(edges) {
		clear(kind)
		for i, set := range sets {
			if set.has(c) {
				kind[i] = 1
			}
		}
		if !kinds[string(kind)] {
			kinds[string(kind)], alphabet = true, append(alphabet, c)
		}
	}
	return alphabet
}
