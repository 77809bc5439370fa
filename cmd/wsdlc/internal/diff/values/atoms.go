package values

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// atoms compares two atomic types of the same primitive, facet by facet.
func atoms(was, is *datatype.Type) (found []difference) {
	builtin := retyped(was, is, !spelledWithin(was, is), !spelledWithin(is, was))
	for _, end := range []end{lower, upper} {
		old, next := bound(was, end), bound(is, end)
		for _, d := range compareLimits(old, next, end, was.Primitive) {
			if old.written || next.written {
				found = append(found, d)
			} else {
				builtin.narrows, builtin.widens = builtin.narrows || d.narrows, builtin.widens || d.widens
			}
		}
	}
	found = slices.Concat(found, lengths(was, is), digits(was, is), patterns(was, is))
	if was.Builtin != is.Builtin {
		found = slices.Insert(found, 0, builtin)
	}
	if len(found) > 0 {
		keepsOld, addsNothing := provedWithin(was, is), provedWithin(is, was)
		for i, d := range found {
			found[i].narrows, found[i].widens = d.narrows && !keepsOld, d.widens && !addsNothing
		}
	}
	if was.WhiteSpace != is.WhiteSpace {
		treatments := [...]string{datatype.Preserve: "preserve", datatype.Replace: "replace", datatype.Collapse: "collapse"}
		found = append(found, difference{
			kind: "facet", text: change.Became("whiteSpace", treatments[was.WhiteSpace], treatments[is.WhiteSpace]),
			doubtful: true, narrows: spacingRefuses(was, is),
		})
	}
	return found
}

// spelledWithin reports whether wide's built-in type allows every spelling that narrow's does.
func spelledWithin(narrow, wide *datatype.Type) bool {
	if wide.Primitive != datatype.String {
		return narrow.Integer || !wide.Integer
	}
	// These hold although the standard does not derive one from the other.
	alsoWithin := map[string][]string{"string": {"normalizedString", "token"}, "Name": {"NMTOKEN"}, "language": {"NCName", "Name", "NMTOKEN"}}
	for t := narrow; t != nil; t = t.Base {
		if t.Builtin == wide.Builtin || slices.Contains(alsoWithin[t.Builtin], wide.Builtin) {
			return true
		}
	}
	return false
}

// provedWithin sees where one facet implies another, as a pattern can a length, or a range a count of digits.
func provedWithin(narrow, wide *datatype.Type) bool {
	switch {
	case narrow.Primitive == datatype.String:
		return narrow.HasPattern() && spelledWithin(narrow, wide) && withLength(wide).includes(withLength(narrow))
	case !narrow.Integer || wide.HasPattern():
		return false
	}
	least, most := extreme(narrow, lower), extreme(narrow, upper)
	return least != "" && most != "" && wide.Check(least, nil) == nil && wide.Check(most, nil) == nil
}

// extreme returns the least or the greatest value of an integer type, or "" if it has none.
func extreme(t *datatype.Type, end end) string {
	const mostDigits = 1000
	value := bound(t, end).comparable
	count, err := strconv.Atoi(nearest(t, totalDigits))
	if err != nil || count < 1 || count > mostDigits {
		return value
	}
	nines := strings.Repeat("9", count)
	if end == lower {
		nines = "-" + nines
	}
	if order, _ := datatype.Compare(datatype.Decimal, value, nines); value == "" || order == int(end) {
		return nines
	}
	return value
}

// inward returns the integer next to an exclusive bound.
func inward(bound string, end end) (string, bool) {
	n, ok := new(big.Int).SetString(strings.TrimSpace(bound), 10)
	if !ok {
		return "", false
	}
	return n.Sub(n, big.NewInt(int64(end))).String(), true
}
