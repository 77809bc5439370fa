package xsd

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Decimal is an exact xs:decimal. It keeps the digits that it was given, so 1.50 stays 1.50.
// The zero value is 0. In JSON it is a number.
type Decimal struct{ text string }

// NewDecimal gives unscaled × 10^-scale: NewDecimal(1999, 2) is 19.99.
func NewDecimal(unscaled int64, scale int) Decimal {
	digits, negative := strings.CutPrefix(strconv.FormatInt(unscaled, 10), "-")
	if scale > 0 {
		digits = strings.Repeat("0", max(scale+1-len(digits), 0)) + digits
		digits = digits[:len(digits)-scale] + "." + digits[len(digits)-scale:]
	} else if unscaled != 0 {
		digits += strings.Repeat("0", -scale)
	}
	if negative {
		digits = "-" + digits
	}
	return Decimal{digits}
}

// ParseDecimal reads digits with an optional sign and point, and no exponent.
func ParseDecimal(text string) (Decimal, error) {
	text = xmlchar.Trim(text)
	if _, ok := datatype.ParseNumber(text); !ok {
		return Decimal{}, invalid(text, "decimal")
	}
	return Decimal{text}, nil
}

// String gives the number as it is written in XML.
func (d Decimal) String() string { return cmp.Or(d.text, "0") }

// Rat gives the exact value.
func (d Decimal) Rat() *big.Rat {
	n := number(d.text)
	numerator, _ := new(big.Int).SetString("0"+n.Whole+n.Fraction, 10)
	if n.Negative {
		numerator.Neg(numerator)
	}
	return new(big.Rat).SetFrac(numerator, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(n.Fraction))), nil))
}

// Float64 gives the nearest float64.
func (d Decimal) Float64() float64 {
	f, _ := datatype.ParseFloat(d.String(), 64)
	return f
}

// Compare gives -1, 0 or 1 as d is less than, equal to or greater than e.
func (d Decimal) Compare(e Decimal) int { return number(d.text).Compare(number(e.text)) }

// Equal reports whether the values are the same, however they are written.
func (d Decimal) Equal(e Decimal) bool { return d.Compare(e) == 0 }

// MarshalText gives the form of [Decimal.String].
func (d Decimal) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads as [ParseDecimal] does.
func (d *Decimal) UnmarshalText(text []byte) error { return unmarshal(d, text, ParseDecimal) }

// MarshalJSON gives a JSON number with every digit of the fraction. It gives a string for a
// value with leading zeros, such as 007, which a JSON number cannot have.
func (d Decimal) MarshalJSON() ([]byte, error) { return marshalNumber(d.String()), nil }

// UnmarshalJSON reads a JSON number or string.
func (d *Decimal) UnmarshalJSON(text []byte) error { return unmarshalNumber(d, text, ParseDecimal) }

func number(text string) datatype.Number {
	n, _ := datatype.ParseNumber(text)
	return n
}

func invalid(text, typeName string) error {
	return fmt.Errorf("%.80q is not a valid %s", text, typeName)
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
	return unmarshal(into, withoutExponent(bytes.Trim(json, `"`)), parse)
}

// withoutExponent writes out a number such as 1.5e-7, which JavaScript gives. It leaves other
// text as it is, and a number that would grow past the range of a float64.
func withoutExponent(text []byte) []byte {
	const largest = 400
	mantissa, power, found := strings.Cut(strings.ToLower(string(text)), "e")
	if !found {
		return text
	}
	n, isNumber := datatype.ParseNumber(mantissa)
	exponent, err := strconv.Atoi(power)
	if !isNumber || err != nil || exponent > largest || exponent < -largest {
		return text
	}
	zeros := strings.Repeat("0", largest)
	digits, point := zeros+n.Whole+n.Fraction+zeros, largest+len(n.Whole)+exponent
	moved := number(digits[:point] + "." + digits[point:])
	moved.Negative = n.Negative
	return []byte(moved.String())
}
