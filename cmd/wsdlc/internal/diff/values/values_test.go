package values

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
)

var (
	texts = []string{"", "0", "1", "5", "9", "10", "-1", "-10", "99", "200", "70000", "1.5", "4.99", "1e3", "a", "ab", "abc", "a:b", "a b", "1 5", "1 5 9", "true"}

	textFacets = []datatype.Facets{
		{}, {MaxLength: "2"}, {MinLength: "2"}, {Length: "1"}, {Patterns: []string{"[a-c]+"}}, {Patterns: []string{"a", `\d{1,2}`}},
		{Enumeration: []string{"a", "ab"}}, {Enumeration: []string{"1", "a"}},
	}
	numberFacets = []datatype.Facets{
		{}, {MinInclusive: "1"}, {MinExclusive: "1"}, {MaxInclusive: "9"}, {MaxExclusive: "10"}, {TotalDigits: "1"}, {TotalDigits: "2"},
		{FractionDigits: "0"}, {Patterns: []string{`\d`}}, {Enumeration: []string{"1", "5"}},
	}
)

func drawType(t *rapid.T, depth int) *datatype.Type {
	restricted := func(facets []datatype.Facets, bases ...string) *datatype.Type {
		return datatype.Restrict(datatype.Builtin(rapid.SampledFrom(bases).Draw(t, "base")), rapid.SampledFrom(facets).Draw(t, "facets"))
	}
	switch form := rapid.IntRange(0, 1+2*min(depth, 1)).Draw(t, "form"); form {
	case 0:
		return restricted(textFacets, "string", "token", "NMTOKEN", "NCName")
	case 1:
		return restricted(numberFacets, "decimal", "integer", "int", "unsignedByte")
	case 2:
		return datatype.Restrict(datatype.List(drawType(t, 0)), rapid.SampledFrom(textFacets[:4]).Draw(t, "facets"))
	}
	return datatype.Union([]*datatype.Type{drawType(t, depth-1), drawType(t, depth-1)})
}

func TestNoRefusalGoesUnreported(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		was, is := drawType(t, 2), drawType(t, 2)
		found := NewComparer().differences(was, is)
		narrows := slices.ContainsFunc(found, func(d difference) bool { return d.narrows })
		widens := slices.ContainsFunc(found, func(d difference) bool { return d.widens })
		for _, text := range texts {
			before, after := was.Check(text, nil) == nil, is.Check(text, nil) == nil
			if (before && !after && !narrows) || (after && !before && !widens) {
				t.Fatalf("%q is valid for only one of %s and %s, but got %+v", text, describe(was), describe(is), found)
			}
		}
	})
}
