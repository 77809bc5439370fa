package xsd

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/fixed"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
)

// Decimal is an exact xs:decimal. It keeps the digits that it was given, so 1.50 stays 1.50.
// The zero value is 0. In JSON it is a number.
//
// Arithmetic returns a new value. It is exact, except where [Decimal.Round] or [Decimal.Div] is
// told how to round.
type Decimal struct{ text string }

// NewDecimal returns unscaled × 10^-scale: NewDecimal(1999, 2) is 19.99.
func NewDecimal(unscaled int64, scale int) Decimal {
	return Decimal{fixed.Parse(strconv.FormatInt(unscaled, 10)).WithScale(scale).String()}
}

// ParseDecimal reads digits with an optional sign and point, and no exponent.
func ParseDecimal(text string) (Decimal, error) {
	text = xmlchar.Trim(text)
	if _, ok := datatype.ParseNumber(text); !ok {
		return Decimal{}, lexical.Invalid(text, "decimal")
	}
	return Decimal{text}, nil
}

// String returns the number as it is written in XML.
func (d Decimal) String() string { return cmp.Or(d.text, "0") }

// Rat returns the exact value.
func (d Decimal) Rat() *big.Rat { return d.fixed().Rat() }

// Float64 returns the nearest float64.
func (d Decimal) Float64() float64 {
	f, _ := datatype.ParseFloat(d.String(), 64)
	return f
}

// Compare returns -1, 0 or 1 as d is less than, equal to or greater than e.
func (d Decimal) Compare(e Decimal) int { return number(d.text).Compare(number(e.text)) }

// Equal reports whether the values are the same, however they are written.
func (d Decimal) Equal(e Decimal) bool { return d.Compare(e) == 0 }

// MarshalText returns the form of [Decimal.String].
func (d Decimal) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads as [ParseDecimal] does.
func (d *Decimal) UnmarshalText(text []byte) error { return unmarshal(d, text, ParseDecimal) }

// MarshalJSON returns a JSON number with every digit of the fraction. It returns a string for a
// value with leading zeros, such as 007, which a JSON number cannot have.
func (d Decimal) MarshalJSON() ([]byte, error) { return marshalNumber(d.String()), nil }

// UnmarshalJSON reads a JSON number or string.
func (d *Decimal) UnmarshalJSON(text []byte) error { return unmarshalNumber(d, text, ParseDecimal) }

func number(text string) datatype.Number {
	n, _ := datatype.ParseNumber(text)
	return n
}

func unmarshal[T any](into *T, text []byte, parse func(string) (T, error)) error {
	value, err := parse(string(text))
	if err == nil {
		*into = value
	}
	return err
}

func marshalNumber(text string) []byte {
	unsigned := strings.TrimLeft(text, "+-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	if len(whole) > 1 && whole[0] == '0' {
		return []byte(`"` + text + `"`)
	}
	digits := cmp.Or(whole, "0")
	if fraction != "" {
		digits += "." + fraction
	}
	if text[0] == '-' {
		digits = "-" + digits
	}
	return []byte(digits)
}

func unmarshalNumber[T any](into *T, json []byte, parse func(string) (T, error)) error {
	if string(json) == "null" {
		return nil
	}
	return unmarshal(into, []byte(lexical.WithoutExponent(strings.Trim(string(json), `"`))), parse)
}
