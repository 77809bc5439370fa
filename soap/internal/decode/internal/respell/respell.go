// Package respell reads values as databases and programming languages print them, and spells
// them as XML Schema does. It reads only what has one meaning, and drops no part of a value.
// It imports only internal/foundation.
package respell

import (
	"regexp"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// Verdict is what became of a value.
type Verdict uint8

// The verdicts.
const (
	Unreadable Verdict = iota // it has no meaning, or several, or one that the type cannot hold
	Mended                    // it has one meaning
	Absent                    // it is a placeholder for no value
)

// longest bounds the work on text that is not binary. No real number or date comes near it.
const longest = 512

// Value gives the standard spelling of text, which the atomic type t could not read.
// The result is valid for t's built-in type, and at most about 400 bytes longer than text.
func Value(t *datatype.Type, text string) (mended string, verdict Verdict) {
	switch t.Primitive {
	case datatype.None, datatype.String, datatype.AnyURI, datatype.QName:
		return "", Unreadable
	}
	text = strings.TrimSpace(text)
	if len(text) <= longest && isPlaceholder(t.Primitive, fold(text)) {
		return "", Absent
	}
	mended, ok := spell(t, text)
	if !ok || t.BuiltinType().Check(mended, nil) != nil {
		return "", Unreadable
	}
	return mended, Mended
}

func spell(t *datatype.Type, text string) (string, bool) {
	switch {
	case t.Primitive == datatype.Base64Binary:
		return spellBase64(text)
	case t.Primitive == datatype.HexBinary:
		return spellHex(text)
	case len(text) > longest:
		return "", false
	}
	text = fold(text)
	switch t.Primitive {
	case datatype.Boolean:
		return spellBoolean(text)
	case datatype.Decimal:
		if t.Integer {
			return spellInteger(text)
		}
		return spellDecimal(text)
	case datatype.Float, datatype.Double:
		return spellFloat(text)
	case datatype.Duration:
		return spellDuration(text)
	case datatype.DateTime:
		return spellDateTime(text)
	case datatype.Date:
		return spellDate(text)
	case datatype.Time:
		return spellTime(text)
	}
	return spellPartialDate(t.Primitive, text)
}

// fold gives text in upper case, with one plain space for each run of spaces of any kind, and a
// hyphen for the minus sign. All that is not binary is read in this form.
func fold(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	return strings.ToUpper(strings.ReplaceAll(text, "\u2212", "-"))
}

var (
	// A date of zeros, or what PHP makes of one: the day before the month before the year 0.
	zeroDate  = form(`(?:0{4}|0{6}|0{8}|0{14}|0+[-/.]0+(?:[-/.]0+)?|--0+(?:-0+)?|---0+|-0?001-11-30)(?:[T -][0:.]+)?(?: ?Z| ?[-+]\d\d:?\d\d)?`)
	emptyMask = form(`[-/.:_ ]*(?:T[:._ -]*)?`)
)

func isPlaceholder(p datatype.Primitive, text string) bool {
	switch text {
	case "", "NULL", "(NULL)", "<NULL>", "NIL", "<NIL>", "NONE", "UNDEFINED", "N/A", `\N`:
		return true
	}
	switch p {
	case datatype.Boolean, datatype.Base64Binary:
		return false // a dash is false to SAP, and a digit in the base64 of URLs
	case datatype.Decimal, datatype.Float, datatype.Double, datatype.HexBinary:
		return text == "-" || text == "--"
	case datatype.Time, datatype.Duration:
		return emptyMask().MatchString(text) // zeros are midnight, or no time at all
	}
	return emptyMask().MatchString(text) || zeroDate().MatchString(text)
}

func spellBoolean(text string) (string, bool) {
	switch text {
	case "TRUE", "T", "YES", "Y", "ON":
		return "true", true
	case "FALSE", "F", "NO", "N", "OFF":
		return "false", true
	}
	whole, ok := spellInteger(text)
	return whole, ok && (whole == "0" || whole == "1")
}

// pattern is a regular expression that is compiled on first use, so that a program whose peers
// keep to the standard pays nothing.
type pattern func() *regexp.Regexp

// form makes a pattern that must match the whole text.
func form(expression string) pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + expression + `)$`) })
}

// groups holds what the named groups of a pattern matched.
type groups struct {
	pattern *regexp.Regexp
	texts   []string
}

// match tries each form in turn.
func match(text string, forms ...pattern) (groups, bool) {
	for _, f := range forms {
		if texts := f().FindStringSubmatch(text); texts != nil {
			return groups{f(), texts}, true
		}
	}
	return groups{}, false
}

// get gives the text of a group, which is empty if the pattern has none of that name.
func (g groups) get(name string) string {
	if i := g.pattern.SubexpIndex(name); i >= 0 {
		return g.texts[i]
	}
	return ""
}
