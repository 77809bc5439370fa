package datatype_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

func TestEveryTextOfAValidLengthPassesTheCheck(t *testing.T) {
	restrict := func(base string, steps ...datatype.Facets) *datatype.Type {
		restricted := datatype.Builtin(base)
		for _, facets := range steps {
			restricted = datatype.Restrict(restricted, facets)
		}
		return restricted
	}
	for _, c := range []struct {
		simple *datatype.Type
		want   int // how many of the lengths up to 20 are valid for sure
	}{
		{restrict("string"), 21},
		{restrict("string", datatype.Facets{MinLength: "1", MaxLength: "8"}), 8},
		{restrict("normalizedString", datatype.Facets{MaxLength: "12"}, datatype.Facets{MinLength: "3"}), 4},
		{restrict("string", datatype.Facets{Length: "3"}), 0},
		{restrict("string", datatype.Facets{MinLength: "99999999999999999999"}), 0},
		{restrict("string", datatype.Facets{MaxLength: "8"}, datatype.Facets{Patterns: []string{"x*"}}), 0},
		{restrict("token", datatype.Facets{MinLength: "1"}), 0},
		{restrict("NCName"), 0},
	} {
		lengths, sure := c.simple.ValidLengths(), 0
		for n := range 21 {
			if !lengths.Has(n) {
				continue
			}
			sure++
			for _, text := range []string{strings.Repeat(" ", n), strings.Repeat("😀", n/4) + []string{"", "x", "é", "€"}[n%4]} {
				if err := c.simple.Check(text, nil); err != nil {
					t.Errorf("%v: %q %v", c.simple.Facets, text, err)
				}
			}
		}
		if sure != c.want {
			t.Errorf("%v: %d lengths are valid for sure, want %d", c.simple.Facets, sure, c.want)
		}
	}
}
