package xsd

import (
	"cmp"
	"math/big"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
)

// Integer is an xs:integer of any size. It keeps the digits that it was given, so 007 stays 007.
// The zero value is 0. In JSON it is a number.
type Integer struct{ text string }

// NewInteger converts an int64. For a larger number, give its digits to [ParseInteger].
func NewInteger(n int64) Integer { return Integer{strconv.FormatInt(n, 10)} }

// ParseInteger reads digits with an optional sign.
func ParseInteger(text string) (Integer, error) {
	if text = xmlchar.Trim(text); !datatype.IsInteger(text) {
		return Integer{}, lexical.Invalid(text, "integer")
	}
	return Integer{text}, nil
}

// String returns the number as it is written in XML.
func (n Integer) String() string { return cmp.Or(n.text, "0") }

// Int64 returns the value, and whether it fits.
func (n Integer) Int64() (int64, bool) {
	value, err := strconv.ParseInt(n.String(), 10, 64)
	return value, err == nil
}

// Big returns the exact value.
func (n Integer) Big() *big.Int {
	value, _ := new(big.Int).SetString(n.String(), 10)
	return value
}

// Compare returns -1, 0 or 1 as n is less than, equal to or greater than m.
func (n Integer) Compare(m Integer) int { return number(n.text).Compare(number(m.text)) }

// Equal reports whether the values are the same, however they are written.
func (n Integer) Equal(m Integer) bool { return n.Compare(m) == 0 }

// MarshalText returns the form of [Integer.String].
func (n Integer) MarshalText() ([]byte, error) { return []byte(n.String()), nil }

// UnmarshalText reads as [ParseInteger] does.
func (n *Integer) UnmarshalText(text []byte) error { return unmarshal(n, text, ParseInteger) }

// MarshalJSON returns a JSON number, or a string for a value with leading zeros, such as 007.
func (n Integer) MarshalJSON() ([]byte, error) { return marshalNumber(n.String()), nil }

// UnmarshalJSON reads a JSON number or string.
func (n *Integer) UnmarshalJSON(text []byte) error { return unmarshalNumber(n, text, ParseInteger) }
