package pattern

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// runeSet is a list of ranges, sorted and disjoint once it has been through union.
type runeSet []xmlchar.Range

func one(c rune) runeSet { return runeSet{{Lo: c, Hi: c}} }

func (s runeSet) single() bool { return len(s) == 1 && s[0].Lo == s[0].Hi }

func union(sets ...runeSet) runeSet {
	all := slices.Concat(sets...)
	slices.SortFunc(all, func(a, b xmlchar.Range) int { return cmp.Compare(a.Lo, b.Lo) })
	merged := all[:0]
	for _, r := range all {
		if last := len(merged) - 1; last >= 0 && r.Lo <= merged[last].Hi+1 {
			merged[last].Hi = max(merged[last].Hi, r.Hi)
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

func (s runeSet) complement() runeSet {
	var gaps runeSet
	next := rune(0)
	for _, r := range s {
		if r.Lo > next {
			gaps = append(gaps, xmlchar.Range{Lo: next, Hi: r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, xmlchar.Range{Lo: next, Hi: unicode.MaxRune})
	}
	return gaps
}

func fromTable(table *unicode.RangeTable) runeSet {
	var set runeSet
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			set = append(set, xmlchar.Range{Lo: lo, Hi: hi})
			return
		}
		for c := lo; c <= hi; c += stride {
			set = append(set, one(c)...)
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return union(set)
}

// String returns the set as a Go character class.
func (s runeSet) String() string {
	if len(s) == 0 {
		return `[^\x00-\x{10FFFF}]`
	}
	var out strings.Builder
	for _, r := range s {
		fmt.Fprintf(&out, `\x{%X}-\x{%X}`, r.Lo, r.Hi)
	}
	return "[" + out.String() + "]"
}
