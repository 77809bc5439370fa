package xsd

import (
	"errors"
	"reflect"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// view is a generated struct as one schema knows it. Several packages can share the Go type.
type view struct {
	schema *Schema
	id     string
}

func (v view) typ() *model.Type { return v.schema.Model().Type(v.id) }

// extensions has, by the Go type of a pointer to a shared struct, the []view of the packages that
// derive further types for it to hold. When json.Unmarshal calls a method of that struct, nothing
// else can lead from the name of such a type to the package that has it.
var extensions sync.Map

// Extend says that a struct of another package can hold a type of this one. The struct's methods,
// which know only their own package, then fall back on s.
//
// It is plumbing for generated code.
func (s *Schema) Extend(id string, shared bind.Ref) {
	extensions.Store(reflect.TypeOf(shared), append(slices.Clip(extensionsOf(shared)), view{s, id}))
}

func extensionsOf(value bind.Ref) []view {
	stored, _ := extensions.Load(reflect.TypeOf(value))
	views, _ := stored.([]view) // most types have none
	return views
}

// orExtension calls work with v. If that meets a type of another package in value, it calls work again
// with the view of the package that has that type.
func (v view) orExtension(value bind.Ref, work func(view) error) error {
	err := work(v)
	if err == nil {
		return nil
	}
	for _, extension := range extensionsOf(value) {
		if foreign, ok := errors.AsType[*model.ForeignError](err); ok {
			if id, _ := extension.schema.Tables.TypeOf(foreign.Value); id != "" {
				err = work(extension)
			}
		}
	}
	return err
}
