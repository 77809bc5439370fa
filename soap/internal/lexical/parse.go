// Package lexical converts between the text of a simple value and the Go value that holds it.
// It refuses only what the Go type cannot hold; facets are for package check.
package lexical

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Scope is the namespaces in force where a value is read.
type Scope interface {
	Lookup(prefix []byte) (uri string, bound bool)
	Resolve(qname []byte) (model.Name, error)
}

// Parse stores text in a Go value of the simple type t. If scope is nil, a QName has the form
// {namespace}local. The store can be nil.
func Parse(t *model.Type, into bind.Ref, text []byte, scope Scope, store *Store) error {
	if t.Slot != nil {
		if t.Item != nil {
			return parseList(t, into, text, scope, store)
		}
		into = t.Slot(into, 0)
	}
	if p, ok := into.(*string); ok {
		*p = normalized(t, text, store)
		return nil
	}
	trimmed, ok := xmlchar.Trim(text), true
	var err error
	switch p := into.(type) {
	case *bool:
		*p, ok = datatype.ParseBool(trimmed)
	case *int8:
		return parseSigned(t, p, trimmed, 8)
	case *int16:
		return parseSigned(t, p, trimmed, 16)
	case *int32:
		return parseSigned(t, p, trimmed, 32)
	case *int64:
		return parseSigned(t, p, trimmed, 64)
	case *uint8:
		*p, ok = parseUnsigned[uint8](trimmed, 8)
	case *uint16:
		*p, ok = parseUnsigned[uint16](trimmed, 16)
	case *uint32:
		*p, ok = parseUnsigned[uint32](trimmed, 32)
	case *uint64:
		*p, ok = parseUnsigned[uint64](trimmed, 64)
	case *float32:
		var f float64
		f, ok = t.Simple.ParseFloat(string(trimmed), 32)
		*p = float32(f)
	case *float64:
		*p, ok = t.Simple.ParseFloat(string(trimmed), 64)
	case *[]byte:
		*p, ok = parseBinary(t, trimmed)
	case *model.Name:
		if scope == nil {
			return p.UnmarshalText(trimmed)
		}
		*p, err = scope.Resolve(trimmed)
	default:
		return parseOther(t, into, text, scope, store)
	}
	if !ok {
		return Invalid(trimmed, t.Simple.Builtin)
	}
	return err
}

// parseOther takes the value types of package xsd, and those that the user has mapped.
func parseOther(t *model.Type, into bind.Ref, text []byte, scope Scope, store *Store) error {
	values, trimmed := t.Schema.Values, xmlchar.Trim(text)
	if t.WhiteSpace != datatype.Collapse || t.Primitive <= datatype.AnyURI {
		if scoped := values.Scoped(into); scoped != nil {
			*scoped = scopedText(text, scope)
			return nil
		}
		trimmed = []byte(normalized(t, text, store))
	} else if ok, err := values.Parse(into, store.Keep(trimmed), t.Simple); ok {
		return err
	}
	if p, ok := into.(encoding.TextUnmarshaler); ok {
		return p.UnmarshalText(trimmed)
	}
	return fmt.Errorf("%T has no UnmarshalText method", into)
}

// Invalid returns the error for text that is not a value of a type.
func Invalid[S string | []byte](text S, typeName string) error {
	return fmt.Errorf("%.80q is not a valid %s", Excerpt(text), typeName)
}

// Excerpt copies enough of a value for an error to quote.
func Excerpt[S string | []byte](text S) string { return string(text[:min(len(text), 512)]) }

func normalized(t *model.Type, text []byte, store *Store) string {
	if t.Enumeration != nil {
		if known, ok := t.Enumeration[string(text)]; ok {
			return known
		}
	}
	switch t.WhiteSpace {
	case datatype.Preserve:
		return store.Keep(text)
	case datatype.Collapse:
		text = xmlchar.Trim(text) // before the copy, so that padding is not kept alive
	}
	return t.Simple.Normalize(store.Keep(text))
}

func parseList(t *model.Type, into bind.Ref, text []byte, scope Scope, store *Store) error {
	if len(xmlchar.Trim(text)) == 0 {
		MakeEmpty(into)
	}
	for item := range bytes.FieldsFuncSeq(text, func(c rune) bool { return c <= ' ' }) {
		if err := Parse(t.Item, t.Slot(into, bind.Add), item, scope, store); err != nil {
			return err
		}
	}
	return nil
}

// MakeEmpty gives a slice no items, but makes it other than nil, which JSON would take for absent.
// It leaves anything else as it is.
func MakeEmpty(slice bind.Ref) {
	if held := reflect.Indirect(reflect.ValueOf(slice)); held.Kind() == reflect.Slice {
		held.Set(reflect.MakeSlice(held.Type(), 0, 0))
	}
}

func parseBinary(t *model.Type, text []byte) ([]byte, bool) {
	if t.Primitive == datatype.Base64Binary {
		return datatype.DecodeBase64(text)
	}
	data, err := hex.AppendDecode([]byte{}, text)
	return data, err == nil
}

func parseSigned[T int8 | int16 | int32 | int64](t *model.Type, into *T, text []byte, bits int) error {
	if n, ok := smallNumber(text); ok && n>>(bits-1) == 0 {
		*into = T(n)
		return nil
	}
	n, err := strconv.ParseInt(string(text), 10, bits)
	switch {
	case err == nil:
		*into = T(n)
		return nil
	case (n == math.MaxInt64 || n == math.MinInt64) && t.Simple.Builtin != "long" && datatype.IsInteger(string(text)):
		return fmt.Errorf("%.80q does not fit in an int64; generate with --big-integers", text)
	}
	return Invalid(text, t.Simple.Builtin)
}

// smallNumber reads up to eighteen digits with no sign, which cannot overflow.
func smallNumber(text []byte) (n int64, ok bool) {
	for _, c := range text {
		if c-'0' > 9 {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return n, len(text) > 0 && len(text) <= 18
}

func parseUnsigned[T uint8 | uint16 | uint32 | uint64](text []byte, bits int) (T, bool) {
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if !negative {
		digits = bytes.TrimPrefix(text, []byte{'+'})
	}
	n, err := strconv.ParseUint(string(digits), 10, bits)
	return T(n), err == nil && (!negative || n == 0)
}

// Store makes short strings out of small shared blocks, to save an allocation for each.
// A string thus keeps at most one block alive, and what a block holds is never written again.
// A decoder that is reused goes on in the same block, since a small message would waste most of one.
type Store struct{ block strings.Builder }

// Keep returns text as a string. It can be called on nil.
func (s *Store) Keep(text []byte) string {
	const blockSize = 256
	if s == nil || len(text) < 2 || len(text) > blockSize/2 {
		return string(text)
	}
	if s.block.Cap()-s.block.Len() < len(text) {
		size := min(max(2*s.block.Cap(), 2*len(text), blockSize/4), blockSize) // a small message needs little
		s.block.Reset()
		s.block.Grow(size)
	}
	start := s.block.Len()
	s.block.Write(text)
	return s.block.String()[start:]
}

// ArraySize returns how many items a SOAP-encoded array has, from dimensions such as "2,3" or "2 3".
func ArraySize(dimensions string) int {
	total := 1
	for dimension := range strings.FieldsSeq(strings.ReplaceAll(dimensions, ",", " ")) {
		n, _ := strconv.Atoi(dimension)
		total *= n
	}
	return total
}

// LargestExponent is a little beyond the range of a float64.
const LargestExponent = 400

// WithoutExponent writes out a number such as 1.5e-7, which JavaScript gives. It leaves other
// text as it is, and a number whose exponent passes [LargestExponent].
func WithoutExponent(text string) string {
	mantissa, power, found := strings.Cut(strings.ToLower(text), "e")
	if !found {
		return text
	}
	n, isNumber := datatype.ParseNumber(mantissa)
	exponent, err := strconv.Atoi(power)
	if !isNumber || err != nil || exponent > LargestExponent || exponent < -LargestExponent {
		return text
	}
	zeros := strings.Repeat("0", LargestExponent)
	digits, point := zeros+n.Whole+n.Fraction+zeros, LargestExponent+len(n.Whole)+exponent
	moved, _ := datatype.ParseNumber(digits[:point] + "." + digits[point:])
	moved.Negative = n.Negative
	return moved.String()
}
