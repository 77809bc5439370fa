package xsd

import (
	"reflect"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// orFixed gives the value of a field whose text is of the simple type t. If the field is required
// and fixed, and Go has left it zero, it gives a new value that holds the fixed one.
func (f *field) orFixed(t *typeDef, value bind.Ref) bind.Ref {
	if f.Is&(bind.Fixed|bind.Optional|bind.Repeated) != bind.Fixed {
		return value
	}
	return f.fixedIfZero(t, value)
}

func (f *field) fixedIfZero(t *typeDef, value bind.Ref) bind.Ref {
	held := reflect.ValueOf(value).Elem()
	if !held.IsZero() {
		return value
	}
	fixed := reflect.New(held.Type())
	if t.parse(fixed.Interface(), []byte(f.Value), nil, nil) != nil || fixed.Elem().IsZero() {
		return value
	}
	return fixed.Interface()
}
