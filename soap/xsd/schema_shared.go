package xsd

import (
	"reflect"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// view is a type as one schema knows it.
type view struct {
	schema *Schema
	id     string
}

// extensions has, by the Go type of a pointer to a shared struct, the []view of the packages
// that derive further types for it to hold.
var extensions sync.Map

// Extend is called by generated code, for a struct of another package that can hold a type of
// this one. The struct's methods, which know only its own package, then fall back on s.
func (s *Schema) Extend(id string, shared bind.Ref) {
	extensions.Store(reflect.TypeOf(shared), append(slices.Clip(extensionsOf(shared)), view{s, id}))
}

func extensionsOf(value bind.Ref) []view {
	stored, _ := extensions.Load(reflect.TypeOf(value))
	views, _ := stored.([]view) // most types have none
	return views
}

// knowing gives the first of s and its extensions that has a name for every type in a value, or else s.
func (s *Schema) knowing(id string, value bind.Ref) (*Schema, string) {
	chosen := view{s, id}
	if extensionsOf(value) != nil && !bind.Absent(value) {
		_ = s.orExtension(id, value, func(s *Schema, id string) error { // the caller meets the error again
			err := newJSONWriter().value(occurrence{value: value, typ: s.typeByID(id)}, false)
			if err == nil {
				chosen = view{s, id}
			}
			return err
		})
	}
	return chosen.schema, chosen.id
}

// orExtension makes an attempt with s and then with its extensions for the Go type of value,
// until one succeeds. The error is that of s.
func (s *Schema) orExtension(id string, value bind.Ref, attempt func(s *Schema, id string) error) error {
	err := attempt(s, id)
	if err != nil && slices.ContainsFunc(extensionsOf(value), func(v view) bool { return attempt(v.schema, v.id) == nil }) {
		return nil
	}
	return err
}
