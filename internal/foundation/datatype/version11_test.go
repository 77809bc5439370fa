package datatype

import (
	"errors"
	"testing"
)

func TestTheVersionsDifferInTheirValues(t *testing.T) {
	for _, c := range []struct {
		name, text string
		in10, in11 bool
	}{
		{"date", "0000-02-29", false, true},
		{"date", "-0001-02-29", true, false},
		{"double", "+INF", false, true},
		{"anyURI", "a#b#c", false, true},
		{"dateTimeStamp", "2024-01-01T00:00:00Z", false, true},
		{"dateTimeStamp", "2024-01-01T00:00:00", false, false},
		{"dayTimeDuration", "P1DT2M", false, true},
		{"dayTimeDuration", "P0M1D", false, false},
		{"yearMonthDuration", "-P1Y2M", false, true},
		{"yearMonthDuration", "PT2M", false, false},
		{"anyAtomicType", "x", false, true},
		{"error", "", false, false},
	} {
		allows := func(simple *Type) bool { return simple != nil && simple.Check(c.text, nil) == nil }
		if in10, in11 := allows(Builtin(c.name)), allows(Builtin11(c.name)); in10 != c.in10 || in11 != c.in11 {
			t.Errorf("%s %q: valid in 1.0 %t, in 1.1 %t", c.name, c.text, in10, in11)
		}
	}
}

func TestAssertionsHoldInDerivedTypesAndUnions(t *testing.T) {
	notTwo := Assert(Builtin11("int"), func(text string, _ Scope) error {
		if text == "2" {
			return errors.New("is two")
		}
		return nil
	})
	small, text := Restrict(notTwo, Facets{MaxInclusive: "5"}), Builtin11("string")
	if small.Check("1", nil) != nil || small.Check(" 2", nil) == nil || Union([]*Type{small, text}).Member("2", nil) != text {
		t.Error("the assertion was not applied")
	}
}

func TestExplicitTimezone(t *testing.T) {
	local := Restrict(Builtin11("time"), Facets{ExplicitTimezone: "prohibited"})
	if local.Check("10:00:00", nil) != nil || local.Check("10:00:00Z", nil) == nil {
		t.Error("the facet was not applied")
	}
}
