package jsonschema

import (
	"cmp"
	"encoding/json"
	"math"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// bound is one end of a range. It has no text if the range is open at that end.
type bound struct {
	text      string
	exclusive bool
}

// boundsOf returns the bounds of the nearest steps of restriction that have any.
func boundsOf(values *datatype.Type) (lower, upper bound) {
	of := func(inclusive, exclusive string) bound {
		return bound{strings.TrimSpace(cmp.Or(exclusive, inclusive)), exclusive != ""}
	}
	for at := values; at != nil; at = at.Base {
		lower = cmp.Or(lower, of(at.Facets.MinInclusive, at.Facets.MinExclusive))
		upper = cmp.Or(upper, of(at.Facets.MaxInclusive, at.Facets.MaxExclusive))
	}
	return lower, upper
}

func (b bound) words(inclusive, exclusive string) string {
	switch {
	case b.text == "":
		return ""
	case b.exclusive:
		return exclusive + " " + b.text
	}
	return inclusive + " " + b.text
}

// keywords returns the bound as the value of the inclusive keyword or of the exclusive one.
func (b bound) keywords(spell func(string) json.Number) (inclusive, exclusive json.Number) {
	if b.exclusive {
		return "", spell(b.text)
	}
	return spell(b.text), ""
}

// setRange takes a function that returns a bound as a JSON number, or nothing for one that is none.
func setRange(s *Schema, values *datatype.Type, spell func(string) json.Number) {
	lower, upper := boundsOf(values)
	s.Minimum, s.ExclusiveMinimum = lower.keywords(spell)
	s.Maximum, s.ExclusiveMaximum = upper.keywords(spell)
}

func decimalNumber(text string) json.Number {
	if n, ok := datatype.ParseNumber(text); ok {
		return json.Number(n.String())
	}
	return ""
}

// integer describes a value that one of Go's integer types holds.
func integer(values *datatype.Type, goType string) *Schema {
	s := Of("integer")
	if s.Enum = constants(values, plan.Type{Name: goType}); s.Enum != nil {
		return s
	}
	switch goType {
	case "int64", "uint32":
		s.Format = "int64"
	case "uint64":
	default:
		s.Format = "int32"
	}
	setRange(s, values, decimalNumber)
	noteDigits(s, values)
	return s
}

// decimal describes an exact number, which is a string if it has leading zeros.
func decimal(values *datatype.Type) *Schema {
	s := &Schema{Type: Types{"number", "string"}, Pattern: "^" + decimalDigits + "$"}
	if values.Integer {
		s.Type[0], s.Pattern = "integer", "^"+integerDigits+"$"
	}
	addPatterns(s, values)
	if values.HasPattern() {
		s.leaveOpen("that a number is spelled as the pattern says; a string keeps its spelling")
	}
	setRange(s, values, decimalNumber)
	noteDigits(s, values)
	return s
}

// noteDigits does without multipleOf, since validators divide in floating point and would refuse 19.99.
func noteDigits(s *Schema, values *datatype.Type) {
	var total, fraction string
	for at := values; at != nil; at = at.Base {
		total, fraction = cmp.Or(total, at.Facets.TotalDigits), cmp.Or(fraction, at.Facets.FractionDigits)
	}
	if total != "" {
		s.leaveOpen("that the number has at most " + total + " digits")
	}
	if fraction != "" && !values.Integer {
		s.leaveOpen("that at most " + fraction + " digits follow the point")
	}
}

func float(values *datatype.Type) *Schema {
	bits := values.Primitive.Bits()
	number := &Schema{Type: Types{"number"}, Format: "double"}
	setRange(number, values, func(text string) json.Number {
		// A bound is rounded as a value is, so that the two compare as they do in XML.
		if f, ok := datatype.ParseFloat(text, bits); ok && !math.IsInf(f, 0) && !math.IsNaN(f) {
			return json.Number(datatype.FormatFloat(f, bits))
		}
		return ""
	})
	if values.Primitive == datatype.Float {
		number.Format = "float"
	}
	special := Of("string")
	for _, name := range []string{"INF", "-INF", "NaN"} {
		if values.Check(name, nil) == nil {
			special.Enum = append(special.Enum, Literal(name))
		}
	}
	if special.Enum == nil {
		return number
	}
	return &Schema{AnyOf: []*Schema{number, special}}
}
