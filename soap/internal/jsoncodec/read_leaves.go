package jsoncodec

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"reflect"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func (r *reader) mismatch(into bind.Ref, want string) error {
	text := r.skip()
	return newMismatch(text, r.at, into, want)
}

// leaf reads a simple value or raw XML, for the most part with encoding/json.
func (r *reader) leaf(t *model.Type, into bind.Ref) error {
	text, items, depth := r.measure()
	if r.depth+depth-1 > r.Depth { // the innermost objects of raw XML may be its attributes
		return r.tooDeep()
	}
	// A slice of raw elements grows by a quarter at a time, and leaves the smaller ones behind.
	cost := len(text) + items*3*budget.Raw
	if t.Primitive == datatype.Decimal && bytes.ContainsAny(text, "eE") {
		cost += 2*lexical.LargestExponent + len(text) // it is written out
	}
	if err := r.budget.Spend(cost); err != nil {
		return err
	}
	switch p := into.(type) {
	case *string:
		if text[0] != '"' {
			return newMismatch(text, r.at, into, "a string")
		}
		if *p = unquote(text); r.AllKeys {
			return checkString(*p, text)
		}
		return nil
	case *float32, *float64:
		if special := unquote(text); special == "INF" || special == "-INF" || special == "NaN" {
			return lexical.Parse(t.Schema.Type("xs:double"), into, []byte(special), nil, nil)
		}
	}
	if t.Primitive >= datatype.DateTime && t.Simple.XSD11 && unquote(text) != "" { // UnmarshalText knows no year 0000
		if ok, err := t.Schema.Values.Parse(into, unquote(text), t.Simple); ok && err == nil {
			return nil
		}
	}
	if !r.KnownKeys {
		return json.Unmarshal(text, into)
	}
	var err error
	if text[0] == '{' {
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.DisallowUnknownFields()
		err = decoder.Decode(into)
	} else {
		err = json.Unmarshal(asInteger(t, into, text), into)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field == "" {
		return newMismatch(text, r.at, into, wanted(t, into))
	}
	return err
}

// checkString returns an error if XML cannot carry the value of a JSON string.
func checkString(value string, quoted []byte) error {
	const replacement = "\uFFFD" // which encoding/json reads for half of a surrogate pair
	if n := strings.Count(value, replacement); n > 0 && n > bytes.Count(quoted, []byte(replacement))+bytes.Count(bytes.ToLower(quoted), []byte(`\ufffd`)) {
		return errors.New("the string has half of a UTF-16 surrogate pair, which is no character")
	}
	return raw.CheckText(value)
}

// asInteger returns 1200 for "1200", 1200.0 or 1.2e3, if t is an integer. It leaves other text as it is.
func asInteger(t *model.Type, into bind.Ref, text []byte) []byte {
	if t.Primitive != datatype.Decimal || t.Simple.Builtin == "decimal" {
		return text
	}
	held := reflect.ValueOf(into).Elem()
	if !bytes.ContainsAny(text, ".eE") && (text[0] != '"' || (!held.CanInt() && !held.CanUint())) {
		return text
	}
	if n, ok := datatype.ParseNumber(lexical.WithoutExponent(cmp.Or(unquote(text), string(text)))); ok && n.Fraction == "" {
		return []byte(n.String())
	}
	return text
}

// wanted words the JSON form of a leaf for someone who may not know Go.
func wanted(t *model.Type, leaf bind.Ref) string {
	switch leaf.(type) {
	case *bool:
		return "true or false"
	case *int8, *int16, *int32, *int64, *uint8, *uint16, *uint32, *uint64:
		return "a whole number that fits in " + reflect.TypeOf(leaf).Elem().Name()
	case *float32, *float64:
		return "a number that fits in " + reflect.TypeOf(leaf).Elem().Name()
	}
	if t.Open || t.Schema.Values.Scoped(leaf) != nil {
		return "an object"
	}
	return "a string"
}
