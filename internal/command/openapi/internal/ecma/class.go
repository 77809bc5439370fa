package ecma

import (
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode"
)

const (
	anyCharacter = `[\s\S]`
	noCharacter  = `[^\s\S]`
)

// runeSet holds the first and last character of each of its ranges, in order, as package syntax does.
type runeSet []rune

// surrogates are no characters, and cannot be written in UTF-8.
var surrogates = runeSet{0xD800, 0xDFFF}

type category struct {
	escape string
	set    runeSet
}

// categories are the general categories of Unicode, each before its parts. A class such as \w has
// hundreds of ranges, but only four of these.
var categories = sync.OnceValue(func() (all []category) {
	for name := range strings.FieldsSeq("L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po S Sm Sc Sk So Z Zs Cf") {
		escape := `\p{` + name + `}`
		tree, _ := syntax.Parse(escape, syntax.Perl) // Go knows each of these names
		all = append(all, category{escape, tree.Rune})
	}
	return all
})

// class returns the shorter of a class and the negation of its complement.
func class(set runeSet) string {
	plain, negated := members(set), members(set.complement())
	switch {
	case plain == "":
		return noCharacter
	case negated == "":
		return anyCharacter
	case len(negated) < len(plain):
		return "[^" + negated + "]"
	case slices.ContainsFunc(categories(), func(c category) bool { return c.escape == plain }):
		return plain
	}
	return "[" + plain + "]"
}

// members returns what stands between the brackets of a class.
func members(set runeSet) string {
	const special = `\^-[]`
	var out strings.Builder
	set = set.without(surrogates)
	for _, c := range categories() {
		// A category helps only a set that has about as many ranges as the category itself.
		if len(set) > len(c.set)/2 && len(c.set.without(set)) == 0 {
			if rest := set.without(c.set); len(rest) < len(set) || len(set) > manyRanges {
				out.WriteString(c.escape)
				set = rest
			}
		}
	}
	for pair := range slices.Chunk(set, 2) {
		if out.WriteString(escape(pair[0], special)); pair[1] > pair[0]+1 {
			out.WriteByte('-')
		}
		if pair[1] > pair[0] {
			out.WriteString(escape(pair[1], special))
		}
	}
	return out.String()
}

// manyRanges is the size from which a set must have been made of categories.
const manyRanges = 200

func (s runeSet) complement() runeSet { return runeSet{0, unicode.MaxRune}.without(s) }

func (s runeSet) without(removed runeSet) (rest runeSet) {
	for pair := range slices.Chunk(s, 2) {
		first, last := pair[0], pair[1]
		for len(removed) > 0 && removed[1] < first {
			removed = removed[2:]
		}
		for i := 0; i < len(removed) && removed[i] <= last; i += 2 {
			if removed[i] > first {
				rest = append(rest, first, removed[i]-1)
			}
			first = removed[i+1] + 1
		}
		if first <= last {
			rest = append(rest, first, last)
		}
	}
	return rest
}
