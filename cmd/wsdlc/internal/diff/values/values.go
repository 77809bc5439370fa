// Package values compares two simple types by the values that they allow, however they are written.
// Where it cannot prove that one allows all that the other does, it says that it does not.
package values

import (
	"slices"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// difference is one way in which a new type departs from an old one.
type difference struct {
	kind, text string
	values     []string
	// narrows says that an old value is refused, and widens that a new one is allowed.
	narrows, widens bool
	// doubtful says that the same text may be read as another value.
	doubtful bool
}

// Comparer keeps what it has found, since types are shared. Make one with [NewComparer].
type Comparer struct {
	known  map[[2]*datatype.Type][]difference
	listed map[*datatype.Type][]string
	styles map[*datatype.Type]string
}

// NewComparer returns a Comparer that knows nothing yet.
func NewComparer() *Comparer {
	return &Comparer{known: map[[2]*datatype.Type][]difference{}, listed: map[*datatype.Type][]string{}, styles: map[*datatype.Type]string{}}
}

// Compare lists the differences between an old and a new type.
func (c *Comparer) Compare(was, is *datatype.Type) (notes []change.Note) {
	for _, d := range c.differences(was, is) {
		effect := change.Resized(d.narrows, d.widens).With(change.Doubtful, d.doubtful)
		effect = effect.With(change.Unreadable, d.widens && !c.readable(is, was))
		notes = append(notes, change.Note{Kind: d.kind, Text: d.text, Values: d.values, Effect: effect})
	}
	return notes
}

// CompareFixed returns the effect that another type has on the spellings of a fixed value.
func (c *Comparer) CompareFixed(was, is *datatype.Type, oldValue, newValue string) change.Effect {
	only := func(t *datatype.Type, value string) *datatype.Type {
		return datatype.Restrict(t, datatype.Facets{Enumeration: []string{value}})
	}
	old, next := only(was, oldValue), only(is, newValue)
	return change.Resized(!c.within(old, next), !c.within(next, old))
}

// readable reports whether a program written for the type reader can hold every value of t.
// Decoding leaves facets to validation, so only the built-in type matters.
func (c *Comparer) readable(t, reader *datatype.Type) bool {
	switch {
	case reader.Item != nil && t.Item != nil:
		return c.readable(t.Item, reader.Item)
	case reader.Item != nil:
		return c.readable(t, reader.Item)
	case reader.Primitive == datatype.None, reader.Primitive == datatype.String, reader.Primitive == datatype.AnyURI:
		return true
	case slices.Contains([]string{"positiveInteger", "negativeInteger", "nonPositiveInteger", "nonNegativeInteger"}, reader.Builtin):
		return c.within(t, datatype.Builtin("integer"))
	}
	return c.within(t, reader.BuiltinType())
}

// within reports whether wide allows every value of narrow.
func (c *Comparer) within(narrow, wide *datatype.Type) bool {
	return !slices.ContainsFunc(c.differences(narrow, wide), func(d difference) bool { return d.narrows })
}

func (c *Comparer) differences(was, is *datatype.Type) []difference {
	key := [2]*datatype.Type{was, is}
	found, known := c.known[key]
	if known || was == is {
		return found
	}
	switch {
	case (was.Builtin == "error") != (is.Builtin == "error"): // it has no values
		found = []difference{retyped(was, is, is.Builtin == "error", was.Builtin == "error")}
	case c.enumeration(was) != nil || c.enumeration(is) != nil:
		found = c.enumerations(was, is)
	case was.Members != nil || is.Members != nil:
		found = c.unions(was, is)
	case was.Item != nil && is.Item != nil:
		found = slices.Concat(prefixed("in the items of the list, ", c.differences(was.Item, is.Item)), lengths(was, is), patterns(was, is))
	case was.Item != nil || is.Item != nil || was.Primitive != is.Primitive:
		found = []difference{retyped(was, is, !c.convertible(was, is), !c.convertible(is, was))}
	default:
		found = atoms(was, is)
	}
	c.known[key] = found
	return found
}

// convertible reports whether to allows every value of from, which is of another kind.
func (c *Comparer) convertible(from, to *datatype.Type) bool {
	switch {
	case to.Unconstrained():
		return true
	case to.HasFacets():
		return false
	case to.Item != nil:
		return from.Primitive != datatype.String && c.within(from, to.Item)
	case to.Primitive == datatype.Double:
		return from.Primitive == datatype.Float || from.Primitive == datatype.Decimal
	}
	return to.Primitive == datatype.Float && from.Primitive == datatype.Decimal
}

func retyped(was, is *datatype.Type, narrows, widens bool) difference {
	return difference{kind: "type", text: change.Became("the type", describe(was), describe(is)), narrows: narrows, widens: widens}
}

func describe(t *datatype.Type) string {
	switch {
	case t.Item != nil:
		return "a list of " + describe(t.Item)
	case t.Members == nil:
		return "xs:" + t.Builtin
	}
	var members []string
	for _, member := range t.Members {
		if member.Members != nil {
			members = append(members, "a union")
		} else {
			members = append(members, describe(member))
		}
	}
	slices.Sort(members)
	return "a union of " + change.List(members, shownValues)
}

func prefixed(prefix string, differences []difference) []difference {
	differences = slices.Clone(differences)
	for i := range differences {
		differences[i].text = prefix + differences[i].text
	}
	return differences
}
