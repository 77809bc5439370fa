package values

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// end is the side on which a limit stands, as the sign of the way out.
type end int

const (
	lower end = -1
	upper end = 1
)

// limit is a facet that bounds a value, its length or its digits. Its value is empty if there is none.
type limit struct {
	facet, value string
	// comparable is the value, made inclusive for an integer.
	comparable string
	exclusive  bool
	// written is false for what a built-in type brings with it.
	written bool
}

func inclusive(facet, value string) limit {
	return limit{facet: facet, value: value, comparable: value}
}

// nearest returns a facet as the last restriction that has it sets it.
func nearest(t *datatype.Type, facet func(datatype.Facets) string) string {
	for ; t != nil; t = t.Base {
		if value := facet(t.Facets); value != "" {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func totalDigits(f datatype.Facets) string    { return f.TotalDigits }
func fractionDigits(f datatype.Facets) string { return f.FractionDigits }
func minLength(f datatype.Facets) string      { return cmp.Or(f.Length, f.MinLength) }
func maxLength(f datatype.Facets) string      { return cmp.Or(f.Length, f.MaxLength) }

func bound(t *datatype.Type, end end) limit {
	for at := t; at != nil; at = at.Base {
		side, closed, open := "min", at.Facets.MinInclusive, at.Facets.MinExclusive
		if end == upper {
			side, closed, open = "max", at.Facets.MaxInclusive, at.Facets.MaxExclusive
		}
		l := inclusive(side+"Inclusive", closed)
		if open != "" {
			l = limit{facet: side + "Exclusive", value: open, comparable: open, exclusive: true}
			if next, ok := inward(open, end); ok && t.Integer {
				l.comparable, l.exclusive = next, false
			}
		}
		if l.value != "" {
			l.written = at != at.BuiltinType()
			return l
		}
	}
	return limit{}
}

func lengths(was, is *datatype.Type) []difference {
	least := func(t *datatype.Type) limit { return inclusive("minLength", cmp.Or(nearest(t, minLength), "0")) }
	most := func(t *datatype.Type) limit { return inclusive("maxLength", nearest(t, maxLength)) }
	found := slices.Concat(
		compareLimits(least(was), least(is), lower, datatype.Decimal),
		compareLimits(most(was), most(is), upper, datatype.Decimal))
	if len(found) > 0 && least(was).value == most(was).value && least(is).value == most(is).value {
		return []difference{{kind: "facet", text: change.Became("length", most(was).value, most(is).value), narrows: true, widens: true}}
	}
	return found
}

func digits(was, is *datatype.Type) []difference {
	compare := func(name string, facet func(datatype.Facets) string) []difference {
		return compareLimits(inclusive(name, nearest(was, facet)), inclusive(name, nearest(is, facet)), upper, datatype.Decimal)
	}
	if was.Integer || is.Integer {
		return compare("totalDigits", totalDigits)
	}
	return append(compare("totalDigits", totalDigits), compare("fractionDigits", fractionDigits)...)
}

// compareLimits returns one difference, or none.
func compareLimits(was, is limit, end end, primitive datatype.Primitive) []difference {
	d := difference{kind: "facet"}
	switch {
	case was.comparable == is.comparable && was.exclusive == is.exclusive:
		return nil
	case was.value == "":
		d.text, d.narrows = is.facet+" "+is.value+" added", true
		return []difference{d}
	case is.value == "":
		d.text, d.widens = was.facet+" "+was.value+" removed", true
		return []difference{d}
	case was.facet == is.facet:
		d.text = change.Became(was.facet, was.value, is.value)
	default:
		d.text = change.Became("the limit", was.facet+" "+was.value, is.facet+" "+is.value)
	}
	switch order, decided := datatype.Compare(primitive, is.comparable, was.comparable); {
	case !decided:
		d.narrows, d.widens = true, true
	case order != 0:
		d.narrows, d.widens = order != int(end), order == int(end)
	case was.exclusive == is.exclusive:
		return nil
	default:
		d.narrows, d.widens = is.exclusive, was.exclusive
	}
	return []difference{d}
}
