package values

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

const shownValues = 8

// enumeration returns all the values of a type in order, or nil if it does not list them.
func (c *Comparer) enumeration(t *datatype.Type) []string {
	values, known := c.listed[t]
	if known {
		return values
	}
	values = slices.Clone(t.Enumeration())
	if values == nil && !slices.ContainsFunc(t.Members, func(m *datatype.Type) bool { return c.enumeration(m) == nil }) {
		for _, member := range t.Members {
			values = append(values, c.enumeration(member)...)
		}
	}
	values = validSpellings(t, values)
	slices.Sort(values)
	c.listed[t] = slices.Compact(values)
	return c.listed[t]
}

// validSpellings drops each value that another facet of the type rules out, and respells one
// that only a pattern would.
func validSpellings(t *datatype.Type, values []string) []string {
	valid := values[:0]
	allowed := func(text string) bool { return t.Check(text, nil) == nil }
	for _, value := range values {
		if allowed(value) {
			valid = append(valid, value)
			continue
		}
		others := spellings(t, value)
		if i := slices.IndexFunc(others, allowed); i >= 0 {
			valid = append(valid, others[i])
		}
	}
	return valid
}

// enumerations tries each listed value on the other type, which takes every facet into account.
func (c *Comparer) enumerations(was, is *datatype.Type) (found []difference) {
	if was.Builtin != is.Builtin {
		found = append(found, retyped(was, is, false, false))
	}
	if text, refused := c.refusedSpelling(was, is); refused {
		found = append(found, difference{kind: "facet", text: fmt.Sprintf("a value can no longer be written as %.40q", text), narrows: true})
	}
	if text, refused := c.refusedSpelling(is, was); refused {
		found = append(found, difference{kind: "facet", text: fmt.Sprintf("a value can now be written as %.40q", text), widens: true})
	}
	switch {
	case c.enumeration(was) == nil:
		d := listing("the values are now limited to ", c.enumeration(is))
		d.narrows = true
		found = append(found, d)
	case c.enumeration(is) == nil:
		found = append(found, difference{kind: "enumeration", text: "the values are no longer limited to a list", widens: true})
	}
	if removed := refused(c.enumeration(was), is); removed != nil {
		d := listing("values removed: ", removed)
		d.narrows = true
		found = append(found, d)
	}
	if added := refused(c.enumeration(is), was); added != nil {
		d := listing("values added: ", added)
		d.widens = true
		found = append(found, d)
	}
	return found
}

func refused(values []string, by *datatype.Type) (found []string) {
	for _, value := range values {
		if by.Check(value, nil) != nil {
			found = append(found, value)
		}
	}
	return found
}

func listing(introduction string, values []string) difference {
	quoted := make([]string, len(values))
	for i, value := range values {
		quoted[i] = strconv.Quote(value)
	}
	return difference{kind: "enumeration", text: introduction + change.List(quoted, shownValues), values: values}
}
