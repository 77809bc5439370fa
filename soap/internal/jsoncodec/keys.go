// Package jsoncodec reads and writes the one JSON form of generated values: that of encoding/json,
// with "$type" and "$nil" added where it would lose something. Generated methods and the commands
// both use it.
package jsoncodec

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// member is a field as JSON has it.
type member struct {
	*model.Field
	key    string
	number int // among the members
	// goField leads to the Go field. It is nil for tables that have no struct behind them.
	goField []int
}

// object is the members of a struct, in Go's order: first those that it inherits.
type object struct {
	members []member
	byKey   map[string]*member // by the key, and by its lower case, as encoding/json takes either
}

// objectOf takes a value of the type, whose Go fields give the keys that the tables lack.
func objectOf(t *model.Type, value bind.Ref) *object {
	return model.Memo(t.Schema, t.ComplexTable, func() *object {
		o := &object{byKey: map[string]*member{}}
		// A derived type keeps the attributes of its wildcard, and its open content, in the field of its base's.
		firstWildcard := slices.IndexFunc(t.Fields, func(f *model.Field) bool { return f.Kind == bind.AnyAttribute })
		firstOpen := slices.IndexFunc(t.Fields, (*model.Field).IsOpenContent)
		for i, f := range t.Fields {
			if (f.Kind != bind.AnyAttribute || i == firstWildcard) && (!f.IsOpenContent() || i == firstOpen) {
				o.members = append(o.members, member{Field: f, key: f.Key, number: len(o.members)})
			}
		}
		if goType := reflect.TypeOf(value).Elem(); len(o.members) > 0 && o.members[0].key == "" && goType.Kind() == reflect.Struct {
			for i, goField := range goFields(goType) {
				o.members[i].key, o.members[i].goField = goField.Name, goField.Index
			}
		}
		for i := range slices.Backward(o.members) {
			o.byKey[strings.ToLower(o.members[i].key)] = &o.members[i]
		}
		for i := range o.members {
			o.byKey[o.members[i].key] = &o.members[i]
		}
		return o
	})
}

// goFields returns the fields of a struct, with those of an embedded one in its place.
func goFields(owner reflect.Type) (fields []reflect.StructField) {
	for goField := range owner.Fields() {
		if !goField.Anonymous {
			fields = append(fields, goField)
			continue
		}
		for _, inherited := range goFields(goField.Type) {
			inherited.Index = slices.Concat(goField.Index, inherited.Index)
			fields = append(fields, inherited)
		}
	}
	return fields
}

func (o *object) find(key string) *member {
	if m := o.byKey[key]; m != nil {
		return m
	}
	return o.byKey[strings.ToLower(key)]
}

func (o *object) unknownKey(key string, t *model.Type) error {
	var keys []string
	for _, m := range o.members {
		if keys = append(keys, m.key); m.Name == key {
			return fmt.Errorf("%s has no key %.80q; did you mean %s?", t.ID, key, m.key)
		}
	}
	advice := choices(key, keys)
	if t.Interface != nil {
		advice += fmt.Sprintf("; a derived type is named by %q", typeKey)
	}
	return fmt.Errorf("%s has no key %.80q; %s", t.ID, key, advice)
}

// choices returns the name that was probably meant, or else some that would do.
func choices(given string, names []string) string {
	const shown = 12
	if hint := suggest.Hint(given, names); hint != "" {
		return hint
	}
	switch {
	case len(names) == 0:
		return "there is none to choose from"
	case len(names) > shown:
		names = append(names[:shown:shown], "…")
	}
	return "choose from " + strings.Join(names, ", ")
}

// address returns a pointer to the whole Go field, or nil if there is no struct.
func (m *member) address(owner bind.Ref) bind.Ref {
	if m.goField == nil {
		return nil
	}
	return reflect.ValueOf(owner).Elem().FieldByIndex(m.goField).Addr().Interface()
}

// IsNilSlice reports whether value points to a slice that is nil.
func IsNilSlice(value bind.Ref) bool {
	held := reflect.Indirect(reflect.ValueOf(value))
	return held.Kind() == reflect.Slice && held.IsNil()
}
