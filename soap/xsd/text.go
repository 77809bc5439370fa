package xsd

import (
	"fmt"
	"reflect"
)

// Text returns a value of a generated type that has text and attributes, however deeply the type
// embeds its bases:
//
//	id := xsd.Text[ubl.IDType]("INV-1")
//	due := xsd.Text[ubl.PayableAmountType](total, xsd.WithAttr("CurrencyID", "EUR"))
//
// Each value must have the Go type of its field, or the type that the field points to. A string
// also serves for an enumeration or another defined string type, and an int for an int64. A
// narrower integer needs its own type, as in WithAttr("Position", int32(2)).
//
// Text panics, naming what it wants, if T has no such field or a value has another type. That
// depends on the types and names in the call and never on the data, so any run of it shows the mistake.
func Text[T, V any](value V, attrs ...TextAttr) T {
	var result T
	if err := fillText(reflect.ValueOf(&result).Elem(), reflect.ValueOf(&value).Elem(), attrs); err != nil {
		panic(err)
	}
	return result
}

// TextAttr is an attribute for [Text]. One can serve many calls and types.
type TextAttr struct {
	field string
	value reflect.Value
}

// WithAttr returns an attribute for [Text], by the name of its Go field.
func WithAttr[V any](field string, value V) TextAttr {
	return TextAttr{field, reflect.ValueOf(&value).Elem()}
}

func fillText(target, value reflect.Value, attrs []TextAttr) error {
	if target.Kind() != reflect.Struct {
		return fmt.Errorf("xsd.Text[%s]: the type is a %s, want a struct", target.Type(), target.Kind())
	}
	text := TextAttr{textField(target.Type()), value}
	if text.field == "" {
		return fmt.Errorf("xsd.Text[%s]: the type has no field for text, only %v", target.Type(), fieldNames(target.Type()))
	}
	for _, attr := range append([]TextAttr{text}, attrs...) {
		if err := attr.setIn(target); err != nil {
			return fmt.Errorf("xsd.Text[%s]: %w", target.Type(), err)
		}
	}
	return nil
}

// textField returns the name of the field that holds the text, or "". The generator calls it Value
// or Text. An attribute can have the other name, but it comes later or is a pointer.
func textField(t reflect.Type) string {
	for field := range t.Fields() {
		switch {
		case field.Anonymous && field.Type.Kind() == reflect.Struct:
			if name := textField(field.Type); name != "" {
				return name
			}
		case (field.Name == "Value" || field.Name == "Text") && field.Type.Kind() != reflect.Pointer:
			return field.Name
		}
	}
	return ""
}

func (a TextAttr) setIn(target reflect.Value) error {
	field := fieldNamed(target, a.field)
	if !field.IsValid() {
		return fmt.Errorf("the type has no field %q, only %v", a.field, fieldNames(target.Type()))
	}
	given := a.value.Type()
	if field.Kind() == reflect.Pointer && given != field.Type() {
		field.Set(reflect.New(field.Type().Elem()))
		field = field.Elem()
	}
	if !servesFor(given, field.Type()) {
		return fmt.Errorf("the field %s takes %s, not %s", a.field, field.Type(), given)
	}
	field.Set(a.value.Convert(field.Type()))
	return nil
}

// servesFor reports whether every value of one type means the same in another. It allows what
// the compiler allows for the untyped constants, which lose that freedom in a generic call.
func servesFor(given, wanted reflect.Type) bool {
	isBuiltin := given.PkgPath() == "" && given.Name() != ""
	return given.AssignableTo(wanted) ||
		(isBuiltin && (given.Kind() == wanted.Kind() || (given.Kind() == reflect.Int && wanted.Kind() == reflect.Int64)))
}

// fieldNamed returns the outermost field of a name, or the zero Value. Unlike FieldByName, it does
// not take an embedded base for a field.
func fieldNamed(target reflect.Value, name string) (found reflect.Value) {
	if target.Kind() != reflect.Struct {
		return found
	}
	for field, value := range target.Fields() {
		switch {
		case field.Anonymous && !found.IsValid():
			found = fieldNamed(value, name)
		case !field.Anonymous && field.Name == name && field.IsExported():
			return value
		}
	}
	return found
}

func fieldNames(t reflect.Type) (names []string) {
	for _, field := range reflect.VisibleFields(t) {
		if !field.Anonymous && field.IsExported() {
			names = append(names, field.Name)
		}
	}
	return names
}
