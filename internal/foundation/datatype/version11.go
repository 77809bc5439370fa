package datatype

import (
	"errors"
	"maps"
	"slices"
	"sync"
)

// Builtin11 returns a built-in simple type of XML Schema 1.1 by its local name, or nil.
func Builtin11(name string) *Type { return builtins11()[name] }

// BuiltinNames11 lists the built-in simple types of XML Schema 1.1.
func BuiltinNames11() []string { return slices.Sorted(maps.Keys(builtins11())) }

var builtins11 = sync.OnceValue(func() map[string]*Type {
	types := newBuiltins(true)
	root := types["anySimpleType"]
	atomic := &Type{Builtin: "anyAtomicType", Base: root, XSD11: true}
	for _, t := range types {
		if t.Base == root && t.Item == nil {
			t.Base = atomic
		}
	}
	types["anyAtomicType"] = atomic
	types["error"] = &Type{Builtin: "error", Base: root, XSD11: true, lexical: func(string) bool { return false }}
	types["anyURI"].lexical = nil

	// These narrow their bases by a facet, since a Go value is checked only against facets.
	for _, derived := range []struct {
		name, base string
		facets     Facets
	}{
		{"dateTimeStamp", "dateTime", Facets{ExplicitTimezone: "required"}},
		{"yearMonthDuration", "duration", Facets{Patterns: []string{"[^DT]*"}}},
		{"dayTimeDuration", "duration", Facets{Patterns: []string{"[^YM]*(T.*)?"}}},
	} {
		types[derived.name] = Restrict(types[derived.base], derived.facets)
		types[derived.name].Builtin = derived.name
	}
	return types
})

// BuiltinType returns the nearest built-in ancestor, in the type's own version of XML Schema.
func (t *Type) BuiltinType() *Type {
	if t.XSD11 {
		return Builtin11(t.Builtin)
	}
	return Builtin(t.Builtin)
}

// Assert returns a type that has only those values of t for which check returns nil. Its
// error is in words that follow the value.
func Assert(t *Type, check func(text string, scope Scope) error) *Type {
	asserted := *t
	asserted.steps = append(slices.Clip(t.steps), &step{assertion: check})
	return &asserted
}

// ParseMoment11 is like [ParseMoment] for XML Schema 1.1, in which 1 BCE is the year 0000.
func ParseMoment11(s string, p Primitive) (Moment, bool) { return parseMoment(s, p, true) }

// ParseFloat is like the function, in the type's own version of XML Schema.
func (t *Type) ParseFloat(s string, bits int) (float64, bool) { return parseFloat(s, bits, t.XSD11) }

// parseFloat allows the plus sign that XML Schema 1.1 lets infinity have.
func parseFloat(s string, bits int, xsd11 bool) (float64, bool) {
	if xsd11 && s == "+INF" {
		s = "INF"
	}
	return ParseFloat(s, bits)
}

func (s *step) checkZone(text string) error {
	switch m, _ := parseMoment(text, s.of.Primitive, true); {
	case s.ExplicitTimezone == "required" && m.Zone == "":
		return errors.New("must have a time zone")
	case s.ExplicitTimezone == "prohibited" && m.Zone != "":
		return errors.New("must not have a time zone")
	}
	return nil
}
