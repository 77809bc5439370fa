package xsd

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/jsontree"
)

// items reads each item of an array of values of the type t.
func (r *jsonReader) items(v *jsontree.Value, t *typeDef, read func(*jsontree.Value) error) error {
	items := v.Children
	var data []byte
	switch {
	case v.IsArray():
	case t.simple != nil && t.simple.Builtin == "unsignedByte" && json.Unmarshal(v.Text, &data) == nil:
		for _, b := range data { // encoding/json writes a slice of uint8 in base64
			items = append(items, jsontree.Value{Text: strconv.AppendUint(nil, uint64(b), 10)})
		}
	default:
		return mismatch(v, "an array")
	}
	for i := range items {
		r.path.push(jsonStep{index: i})
		if err := read(&items[i]); err != nil {
			return err
		}
		r.path.pop()
	}
	return nil
}

func (r *jsonReader) leaf(v *jsontree.Value, into bind.Ref) error {
	text, isString := v.AsString()
	isSpecial := text == "INF" || text == "-INF" || text == "NaN"
	switch p := into.(type) {
	case *string:
		if !isString {
			return mismatch(v, "a string")
		}
		*p = text
		return nil
	case *float32:
		if isSpecial {
			number, _ := datatype.ParseFloat(text, 32)
			*p = float32(number)
			return nil
		}
	case *float64:
		if isSpecial {
			*p, _ = datatype.ParseFloat(text, 64)
			return nil
		}
	}
	if !r.strict {
		return json.Unmarshal(v.Text, into)
	}
	decoder := json.NewDecoder(bytes.NewReader(v.Text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field == "" {
		return mismatch(v, wanted(into))
	}
	return err
}

// wanted words the JSON form of a leaf for someone who may not know Go.
func wanted(leaf bind.Ref) string {
	switch leaf.(type) {
	case *bool:
		return "true or false"
	case *int8, *int16, *int32, *int64, *uint8, *uint16, *uint32, *uint64:
		return "a whole number that fits in " + reflect.TypeOf(leaf).Elem().Name()
	case *float32, *float64:
		return "a number that fits in " + reflect.TypeOf(leaf).Elem().Name()
	case *Any, *Attr, *ScopedText:
		return "an object"
	}
	return "a string"
}

func mismatch(v *jsontree.Value, want string) error {
	found := fmt.Sprintf("%.80s", v.Text)
	if v.IsObject() {
		found = "an object"
	} else if v.IsArray() {
		found = "an array"
	}
	return fmt.Errorf("found %s, want %s", found, want)
}
