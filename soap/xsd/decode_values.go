package xsd

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// parse stores text in a Go value of a simple type. It refuses only what the Go type cannot
// hold. If scope is nil, a QName has the form {namespace}local.
func (t *typeDef) parse(into bind.Ref, text []byte, scope *xmlio.Reader, store *textStore) error {
	if t.slot != nil {
		if t.item != nil {
			return t.parseList(into, text, scope, store)
		}
		into = t.slot(into, 0)
	}
	if p, ok := into.(*string); ok {
		*p = t.text(text, store)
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
		f, ok = datatype.ParseFloat(string(trimmed), 32)
		*p = float32(f)
	case *float64:
		*p, ok = datatype.ParseFloat(string(trimmed), 64)
	case *[]byte:
		*p, ok = t.parseBinary(trimmed)
	case *QName:
		if scope == nil {
			return p.UnmarshalText(trimmed)
		}
		*p, err = scope.Resolve(trimmed)
	case *ScopedText:
		*p = scopedText(text, scope)
	case *PartialDate:
		ok = p.UnmarshalText(trimmed) == nil && p.kind == t.primitive
	case *DateTime:
		*p, err = ParseDateTime(store.keep(trimmed))
	case *Date:
		*p, err = ParseDate(store.keep(trimmed))
	case *Decimal:
		*p, err = ParseDecimal(store.keep(trimmed))
	case encoding.TextUnmarshaler:
		if t.whiteSpace != datatype.Collapse || t.primitive <= datatype.AnyURI {
			trimmed = []byte(t.text(text, store))
		}
		err = p.UnmarshalText(trimmed)
	default:
		err = fmt.Errorf("%T has no UnmarshalText method", into)
	}
	if !ok {
		return invalid(excerpt(trimmed), t.simple.Builtin)
	}
	return err
}

// excerpt copies enough of a value for an error to quote.
func excerpt(text []byte) string { return string(text[:min(len(text), 512)]) }

func (t *typeDef) text(text []byte, store *textStore) string {
	if t.values != nil {
		if known, ok := t.values.find(text); ok {
			return known
		}
	}
	switch t.whiteSpace {
	case datatype.Preserve:
		return store.keep(text)
	case datatype.Collapse:
		text = xmlchar.Trim(text) // before the copy, so that padding is not kept alive
	}
	return t.simple.Normalize(store.keep(text))
}

func (t *typeDef) parseList(into bind.Ref, text []byte, scope *xmlio.Reader, store *textStore) error {
	if len(xmlchar.Trim(text)) == 0 {
		makeEmpty(into)
	}
	for item := range bytes.FieldsFuncSeq(text, func(c rune) bool { return c <= ' ' }) {
		if err := t.item.parse(t.slot(into, bind.Add), item, scope, store); err != nil {
			return err
		}
	}
	return nil
}

func (t *typeDef) parseBinary(text []byte) ([]byte, bool) {
	if t.primitive == datatype.Base64Binary {
		return datatype.DecodeBase64(text)
	}
	data, err := hex.AppendDecode([]byte{}, text)
	return data, err == nil
}

func parseSigned[T int8 | int16 | int32 | int64](t *typeDef, into *T, text []byte, bits int) error {
	if n, ok := smallNumber(text); ok && n>>(bits-1) == 0 {
		*into = T(n)
		return nil
	}
	n, err := strconv.ParseInt(string(text), 10, bits)
	switch {
	case err == nil:
		*into = T(n)
		return nil
	case (n == math.MaxInt64 || n == math.MinInt64) && t.simple.Builtin != "long" && datatype.IsInteger(string(text)):
		return fmt.Errorf("%.80q does not fit in an int64; generate with --big-integers", text)
	}
	return invalid(string(text), t.simple.Builtin)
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

// needsText reports whether the empty string is never a value of the type's primitive.
func (t *typeDef) needsText() bool {
	switch t.primitive {
	case datatype.None, datatype.String, datatype.AnyURI, datatype.HexBinary, datatype.Base64Binary:
		return false
	}
	return true
}
