package values

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// unions compares two types of which at least one is a union.
func (c *Comparer) unions(was, is *datatype.Type) []difference {
	found := patterns(ifUnion(was), ifUnion(is))
	narrows, widens := !c.covered(was, is), !c.covered(is, was)
	if !narrows && !widens {
		return found
	}
	if gone, come := c.unmatched(was, is), c.unmatched(is, was); len(gone) == 1 && len(come) == 1 {
		for _, d := range prefixed("in a member of the union, ", c.differences(gone[0], come[0])) {
			d.narrows, d.widens = d.narrows && narrows, d.widens && widens
			found = append(found, d)
		}
		return found
	}
	d := retyped(was, is, narrows, widens)
	if describe(was) == describe(is) {
		d.text = "the members of the union allow other values"
	}
	return append(found, d)
}

// ifUnion hides the patterns of any other type, which are compared with those of the members.
func ifUnion(t *datatype.Type) *datatype.Type {
	if t.Members == nil {
		return datatype.Builtin("string")
	}
	return t
}

func members(t *datatype.Type) []*datatype.Type {
	if t.Members == nil {
		return []*datatype.Type{t}
	}
	return t.Members
}

// covered reports whether the members of wide allow every value of the members of narrow.
func (c *Comparer) covered(narrow, wide *datatype.Type) bool {
	for wide.Members != nil && wide.Base != nil {
		wide = wide.Base
	}
	for _, member := range members(narrow) {
		if slices.ContainsFunc(members(wide), func(other *datatype.Type) bool { return c.within(member, other) }) {
			continue
		}
		canSpread := member.Members != nil || c.enumeration(member) != nil
		if !canSpread || !c.within(member, wide) {
			return false
		}
	}
	return true
}

// unmatched returns the members of t that have no equal in other.
func (c *Comparer) unmatched(t, other *datatype.Type) []*datatype.Type {
	return slices.DeleteFunc(slices.Clone(members(t)), func(member *datatype.Type) bool {
		return slices.ContainsFunc(members(other), func(candidate *datatype.Type) bool { return len(c.differences(member, candidate)) == 0 })
	})
}
