package lexical

import (
	"encoding"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Format returns the text of a Go value of the simple type t. If prefixes is nil, a QName has the
// form {namespace}local.
func Format(t *model.Type, value bind.Ref, prefixes Prefixes) (string, error) {
	if t.IsList() {
		return formatList(t, value, prefixes)
	}
	value = t.Underlying(value)
	switch p := value.(type) {
	case *string:
		return *p, nil
	case *bool:
		return strconv.FormatBool(*p), nil
	case *int32:
		return strconv.FormatInt(int64(*p), 10), nil
	case *int64:
		return strconv.FormatInt(*p, 10), nil
	case *int8, *int16:
		return strconv.FormatInt(reflect.ValueOf(p).Elem().Int(), 10), nil
	case *uint8, *uint16, *uint32, *uint64:
		return strconv.FormatUint(reflect.ValueOf(p).Elem().Uint(), 10), nil
	case *float32:
		return datatype.FormatFloat(float64(*p), 32), nil
	case *float64:
		return datatype.FormatFloat(*p, 64), nil
	case *[]byte:
		if t.Primitive == datatype.HexBinary {
			return strings.ToUpper(hex.EncodeToString(*p)), nil
		}
		return base64.StdEncoding.EncodeToString(*p), nil
	case *model.Name:
		if prefixes == nil {
			return p.String(), nil
		}
		return prefixes.Qualify(*p), nil
	}
	if text, ok := t.Schema.Values.Text(value); ok {
		return text, nil
	}
	if scoped := t.Schema.Values.Scoped(value); scoped != nil {
		KeepUnqualified(scoped.Text, scoped.Namespaces, prefixes)
		return InScope(scoped.Text, scoped.Namespaces, prefixes), nil
	}
	if marshaler, ok := value.(encoding.TextMarshaler); ok {
		text, err := marshaler.MarshalText()
		return string(text), err
	}
	return "", fmt.Errorf("%T has no MarshalText method", value)
}

func formatList(t *model.Type, list bind.Ref, prefixes Prefixes) (string, error) {
	var items []string
	for item := t.Slot(list, 0); item != nil; item = t.Slot(list, len(items)) {
		text, err := Format(t.Item, item, prefixes)
		if err != nil {
			return "", err
		}
		if text == "" || strings.ContainsAny(text, " \t\r\n") {
			return "", fmt.Errorf("%.80q cannot be an item of a list, since white space separates the items", text)
		}
		items = append(items, text)
	}
	return strings.Join(items, " "), nil
}

// RequiresFixed reports whether a field must have its fixed value, so that Go may leave it zero.
func RequiresFixed(f *model.Field) bool {
	return f.Is&(bind.Fixed|bind.Optional|bind.Repeated) == bind.Fixed
}

// OrFixed returns the value of a field whose text is of the simple type t. If the field requires
// its fixed value and has been left zero, it returns a new value that holds the fixed one.
func OrFixed(f *model.Field, t *model.Type, value bind.Ref) bind.Ref {
	if !RequiresFixed(f) {
		return value
	}
	return fixedIfZero(f, t, value)
}

func fixedIfZero(f *model.Field, t *model.Type, value bind.Ref) bind.Ref {
	held := reflect.ValueOf(value).Elem()
	if !held.IsZero() {
		return value
	}
	fixed := reflect.New(held.Type())
	if Parse(t, fixed.Interface(), []byte(f.Value), nil, nil) != nil || fixed.Elem().IsZero() {
		return value
	}
	return fixed.Interface()
}

// NoteOf returns the note at an element's place, or nil. A note that was made for another simple
// value than the one that is there now does not count.
func NoteOf(notes *model.Notes, o model.Occurrence) *model.Raw {
	if notes == nil || !notes.Note.Exists() {
		return nil
	}
	note := &notes.Note
	switch {
	case o.Type.Simple == nil:
	case *note.Nil != o.Nil:
		return nil
	case !o.Nil && o.Type.HasPlainText():
		if text, err := Format(o.Type, o.Value, nil); err != nil || !o.Type.Simple.Equal(*note.Text, nil, text) {
			return nil
		}
	}
	return note
}
