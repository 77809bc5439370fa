package values

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// language is the texts that match every one of its patterns.
type language []string

func languageOf(t *datatype.Type) (l language) {
	for ; t != nil; t = t.Base {
		if alternatives := t.Facets.Patterns; len(alternatives) > 0 {
			l = append(l, strings.Join(slices.Sorted(slices.Values(alternatives)), "|"))
		}
	}
	slices.Sort(l)
	return slices.Compact(l)
}

// withLength returns the language of a string type, with its lengths as one more pattern.
func withLength(t *datatype.Type) language {
	least, most := nearest(t, minLength), nearest(t, maxLength)
	if least == "" && most == "" {
		return languageOf(t)
	}
	return append(languageOf(t), `[\s\S]{`+cmp.Or(least, "0")+","+most+"}")
}

func (l language) includes(other language) bool {
	return !slices.ContainsFunc(l, func(pattern string) bool { return !slices.Contains(other, pattern) && !implies(other, pattern) })
}

func (l language) String() string { return strings.Join(l, " and ") }

func patterns(was, is *datatype.Type) []difference {
	old, next := languageOf(was), languageOf(is)
	d := difference{kind: "facet", narrows: !next.includes(old), widens: !old.includes(next)}
	switch {
	case !d.narrows && !d.widens:
		return nil
	case old == nil:
		d.text = "pattern " + next.String() + " added"
	case next == nil:
		d.text = "pattern " + old.String() + " removed"
	default:
		d.text = change.Became("pattern", old.String(), next.String())
	}
	return []difference{d}
}
