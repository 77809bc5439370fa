package jsonschema

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/openapi/internal/ecma"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// Pieces of the patterns below. The formats of JSON Schema would refuse a time that has no zone.
const (
	year          = `-?[0-9]{4,}`
	month         = `(0[1-9]|1[0-2])`
	day           = `(0[1-9]|[12][0-9]|3[01])`
	clock         = `([01][0-9]|2[0-4]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?`
	zone          = `(Z|[+-][01][0-9]:[0-5][0-9])?`
	integerDigits = `[+-]?[0-9]+`
	decimalDigits = `[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)`
	floatDigits   = `(` + decimalDigits + `([eE][+-]?[0-9]+)?|[+-]?INF|NaN)`
	ncName        = `[^\t\n\r :]+`
)

// spellings match at least every text of a primitive type, and builtinSpellings of a type derived from one.
var (
	spellings = map[datatype.Primitive]string{
		datatype.Boolean:    `(true|false|1|0)`,
		datatype.Decimal:    decimalDigits,
		datatype.Float:      floatDigits,
		datatype.Double:     floatDigits,
		datatype.HexBinary:  `([0-9a-fA-F]{2})*`,
		datatype.Duration:   `-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?([0-9.]+S)?)?`,
		datatype.DateTime:   year + "-" + month + "-" + day + "T" + clock + zone,
		datatype.Date:       year + "-" + month + "-" + day + zone,
		datatype.Time:       clock + zone,
		datatype.GYearMonth: year + "-" + month + zone,
		datatype.GYear:      year + zone,
		datatype.GMonthDay:  "--" + month + "-" + day + zone,
		datatype.GMonth:     "--" + month + "(--)?" + zone,
		datatype.GDay:       "---" + day + zone,
	}
	builtinSpellings = map[string]string{
		"language": `[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*`,
		"Name":     `[^\t\n\r ]+`, "NMTOKEN": `[^\t\n\r ]+`,
		"NCName": ncName, "ID": ncName, "IDREF": ncName, "ENTITY": ncName,
	}
)

// text describes a value whose JSON is a string with its text in XML.
func text(values *datatype.Type) *Schema {
	if values.Members != nil {
		return union(values)
	}
	s := Of("string")
	if s.Enum = constants(values, plan.Type{Name: "string"}); s.Enum != nil && allValid(values) {
		return s
	}
	spelling := cmp.Or(builtinSpellings[values.Builtin], spellings[values.Primitive])
	if values.Integer {
		spelling = integerDigits
	}
	if spelling != "" {
		s.Pattern = "^" + spelling + "$"
	}
	addPatterns(s, values)
	addZoneRule(s, values)
	if values.Primitive == datatype.Decimal && values.Enumeration() != nil {
		s.addPattern(equalNumbers(values.Enumeration()))
	} else if s.Enum == nil {
		noteEnumeration(s, values)
	}
	if count := lengthOf(values); values.Primitive == datatype.String || values.Primitive == datatype.AnyURI {
		s.MinLength, s.MaxLength = count.least, count.most
	} else if count.least > 0 || count.most != nil {
		s.leaveOpen("the length")
	}
	noteRange(s, values)
	if values.Primitive == datatype.AnyURI {
		s.Describe("A URI reference, whose characters need not be escaped.")
	}
	if values.HoldsID() {
		s.leaveOpen("that each ID is unique, and that each reference names one")
	}
	return s
}

// allValid reports whether each value of an enumeration passes the other facets, which then add nothing.
func allValid(values *datatype.Type) bool {
	for _, listed := range values.Enumeration() {
		if values.Check(listed, nil) != nil {
			return false
		}
	}
	return true
}

// addPatterns demands one of the patterns of each step of restriction.
func addPatterns(s *Schema, values *datatype.Type) {
	for at := values; at != nil; at = at.Base {
		if at.Facets.Patterns == nil {
			continue
		}
		if translated, err := ecma.Translate(at.Facets.Patterns...); err == nil {
			s.addPattern(translated)
		} else {
			notePattern(s, at.Facets.Patterns)
		}
	}
}

// addZoneRule states the facet explicitTimezone.
func addZoneRule(s *Schema, values *datatype.Type) {
	const endsInZone = `(Z|[+-][0-9]{2}:[0-9]{2})$`
	var rule string
	for at := values; at != nil; at = at.Base {
		rule = cmp.Or(rule, strings.TrimSpace(at.Facets.ExplicitTimezone))
	}
	switch rule {
	case "required":
		s.addPattern(endsInZone)
	case "prohibited":
		s.AllOf = append(s.AllOf, &Schema{Not: &Schema{Type: Types{"string"}, Pattern: endsInZone}})
	}
}

// equalNumbers returns a pattern for every spelling of some decimals, such as 1.50 and +01.5.
func equalNumbers(literals []string) string {
	var branches []string
	for _, literal := range literals {
		n, _ := datatype.ParseNumber(strings.TrimSpace(literal))
		sign, fraction := `\+?`, `(\.0*)?`
		if n.Negative {
			sign = "-"
		} else if n.Whole == "" && n.Fraction == "" {
			sign = "[+-]?"
		}
		if n.Fraction != "" {
			fraction = regexp.QuoteMeta("."+n.Fraction) + "0*"
		}
		branches = append(branches, sign+"0*"+n.Whole+fraction)
	}
	return "^(" + strings.Join(branches, "|") + ")$"
}

// looseSpace matches a text that its type would change by collapsing white space.
const looseSpace = `^ | $|  |[\t\n\r]`

// union lets a text with loose white space pass, since a union keeps what its members would collapse.
func union(values *datatype.Type) *Schema {
	s, collapses := new(Schema), false
	for _, member := range values.Members {
		s.AnyOf = append(s.AnyOf, text(member))
		collapses = collapses || member.WhiteSpace != datatype.Preserve
	}
	if collapses {
		loose := &Schema{Type: Types{"string"}, Pattern: looseSpace}
		loose.leaveOpen("a text whose white space is collapsed before it is read")
		s.AnyOf = append(s.AnyOf, loose)
	}
	noteEnumeration(s, values)
	notePatterns(s, values)
	return s
}

// noteRange takes a type whose values JSON Schema cannot compare, such as dates.
func noteRange(s *Schema, values *datatype.Type) {
	lower, upper := boundsOf(values)
	for _, rule := range []string{lower.words("at least", "above"), upper.words("at most", "below")} {
		if rule != "" {
			s.leaveOpen("that the value is " + rule)
		}
	}
}
