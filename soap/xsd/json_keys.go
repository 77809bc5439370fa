package xsd

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// member is a field as JSON has it.
type member struct {
	*field
	key string
	// index leads to the Go field. It is nil for tables that have no struct behind them.
	index []int
}

// object is the members of a struct, in Go's order: first those that it inherits.
type object struct {
	members []member
	byKey   map[string]*member // by the key, and by its lower case, as encoding/json takes either
}

// object takes a value of the type, whose Go fields give the keys that the tables lack.
func (t *typeDef) object(value bind.Ref) *object {
	return memoized(t.schema, t.complexTable, func() *object {
		o := &object{members: t.jsonMembers(), byKey: map[string]*member{}}
		if goType := reflect.TypeOf(value).Elem(); len(o.members) > 0 && o.members[0].key == "" && goType.Kind() == reflect.Struct {
			for i, goField := range goFields(goType) {
				o.members[i].key, o.members[i].index = goField.Name, goField.Index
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

func (t *typeDef) jsonMembers() (members []member) {
	var tables []bind.Field
	for at := t; at != nil && at.complexTable != nil; at = t.schema.find(at.complexTable.Base) {
		if tables = slices.Concat(at.complexTable.Fields, tables); at.is(bind.Restriction) {
			break
		}
	}
	// A derived type keeps the attributes of its wildcard in the field of its base's.
	firstWildcard := slices.IndexFunc(tables, func(f bind.Field) bool { return f.Kind == bind.AnyAttribute })
	for i, table := range tables {
		if table.Kind != bind.AnyAttribute || i == firstWildcard {
			f := &field{Field: table, typ: t.schema.find(cmp.Or(table.Type, "xs:anyType")), slot: t.complexTable.Slot, number: i}
			members = append(members, member{field: f, key: table.Key})
		}
	}
	return members
}

// goFields gives the fields of a struct, with those of an embedded one in its place.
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

// address gives a pointer to the whole Go field, or nil if there is no struct.
func (m *member) address(owner bind.Ref) bind.Ref {
	if m.index == nil {
		return nil
	}
	return reflect.ValueOf(owner).Elem().FieldByIndex(m.index).Addr().Interface()
}

// makeEmpty gives a slice no items, but makes it other than nil, which JSON would take for absent.
// It leaves anything else as it is.
func makeEmpty(slice bind.Ref) {
	if held := reflect.Indirect(reflect.ValueOf(slice)); held.Kind() == reflect.Slice {
		held.Set(reflect.MakeSlice(held.Type(), 0, 0))
	}
}

func isNilSlice(slice bind.Ref) bool {
	held := reflect.Indirect(reflect.ValueOf(slice))
	return held.Kind() == reflect.Slice && held.IsNil()
}

// isList reports whether a value of the type is a slice of simple items.
func (t *typeDef) isList() bool { return t.slot != nil && t.item != nil }

// jsonPath is where a walk over JSON has got to.
type jsonPath []jsonStep

// jsonStep is a key or, if that is empty, an index.
type jsonStep struct {
	key   string
	index int
}

func (p *jsonPath) push(step jsonStep) { *p = append(*p, step) }
func (p *jsonPath) pop()               { *p = (*p)[:len(*p)-1] }

// locate puts the place before an error, as in .Line[0].Sku.
func (p jsonPath) locate(err error) error {
	const shown = 64
	if err == nil || len(p) == 0 {
		return err
	}
	var place strings.Builder
	for _, step := range p[:min(len(p), shown)] {
		if step.key == "" {
			fmt.Fprintf(&place, "[%d]", step.index)
		} else {
			place.WriteString("." + step.key)
		}
	}
	if len(p) > shown {
		place.WriteString("…")
	}
	return fmt.Errorf("%s: %w", &place, err)
}
