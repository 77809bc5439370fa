package values

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
)

var (
	texts = []string{"", "0", "1", "5", "9", "10", "-1", "-10", "99", "200", "70000", "1.0", "01", " 1 ", "1.5", "4.99", "1e3", "a", "ab", "abc", "a:b", "a b", "1 5", "1 5 9", "true"}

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
		doubtful := slices.ContainsFunc(found, func(d difference) bool { return d.doubtful })
		for _, text := range texts {
			before, after := was.Check(text, nil) == nil, is.Check(text, nil) == nil
			if (before && !after && !narrows) || (after && !before && !widens && !doubtful) {
				t.Fatalf("%q is valid for only one of %s and %s, but got %+v", text, describe(was), describe(is), found)
			}
		}
	})
}

func drawPattern(t *rapid.T, depth int) string {
	var text string
	for range rapid.IntRange(1, 2).Draw(t, "pieces") {
		atom := rapid.SampledFrom([]string{"a", "b", "[ab]", "[Aa]", ".", "(ab)", "(", "("}).Draw(t, "atom")
		switch {
		case atom == "(" && depth > 0:
			atom = "(" + drawPattern(t, depth-1) + rapid.SampledFrom([]string{"", "|", "|b", "|ab"}).Draw(t, "branch") + ")"
		case atom == "(":
			atom = "a"
		}
		text += atom + rapid.SampledFrom([]string{"", "", "?", "*", "+", "{2}", "{1,2}", "{0,3}"}).Draw(t, "count")
	}
	return text
}

func TestImplicationHasNoCounterexample(t *testing.T) {
	short := []string{""}
	for i := 0; len(short[i]) < 6; i++ {
		short = append(short, short[i]+"a", short[i]+"b", short[i]+"A")
	}
	property.Check(t, func(t *rapid.T) {
		premise, conclusion := drawPattern(t, 1), drawPattern(t, 1)
		if !implies(language{premise}, "("+premise+")|"+conclusion) {
			t.Fatalf("%s does not imply itself or %s", premise, conclusion)
		}
		if !implies(language{premise}, conclusion) {
			return
		}
		narrow, wide := check.Must(pattern.NewMatcher(premise)), check.Must(pattern.NewMatcher(conclusion))
		for _, text := range short {
			if narrow.Matches(text) && !wide.Matches(text) {
				t.Fatalf("%q matches %s and not %s", text, premise, conclusion)
			}
		}
	})
}
