package xsd

import (
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func (f *field) requiresFixed() bool {
	return f.Is&(bind.Fixed|bind.Optional|bind.Repeated) == bind.Fixed
}

// orFixed gives the value of a field whose text is of the simple type t. If the field is required
// and fixed, and Go has left it zero, it gives a new value that holds the fixed one.
func (f *field) orFixed(t *typeDef, value bind.Ref) bind.Ref {
	if !f.requiresFixed() {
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

// openOrFixed is orFixed for an element of type xs:anyType.
func (f *field) openOrFixed(a *Any) *Any {
	if !f.requiresFixed() || a.Text != "" || len(a.Children) > 0 || a.Nil || a.Type != (QName{}) {
		return a
	}
	fixed := *a
	fixed.Text = f.Value
	return &fixed
}

// fixedIfEmpty gives the text to write for a struct of the mixed type t that has no content.
func (f *field) fixedIfEmpty(t *typeDef, owner bind.Ref) string {
	isSet := func(content *field) bool { return content.slot(owner, content.number, 0) != nil }
	if !f.requiresFixed() || slices.ContainsFunc(t.content, isSet) {
		return ""
	}
	return f.Value
}
