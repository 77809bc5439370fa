package xsd

import (
	"encoding/json"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Nillable is an element that can be absent (the zero value), nil, or present with a value.
// In JSON, nil is null.
type Nillable[T any] struct {
	// Value is the content. For a nil element, it is set only to carry attributes or an xsi:type.
	Value *T
	// Nil says that the element is there, marked xsi:nil="true".
	Nil bool
}

// Some gives an element that has a value.
func Some[T any](value T) Nillable[T] { return Nillable[T]{Value: &value} }

// Nil gives an element that is marked nil.
func Nil[T any]() Nillable[T] { return Nillable[T]{Nil: true} }

// Get gives the value, and false if the element is absent or nil.
func (n Nillable[T]) Get() (value T, ok bool) {
	if n.Nil || n.Value == nil {
		return value, false
	}
	return *n.Value, true
}

// MarshalJSON gives the value, or null.
func (n Nillable[T]) MarshalJSON() ([]byte, error) { return marshalNillable(n.Value, n.Nil) }

// UnmarshalJSON reads a value, or null as nil.
func (n *Nillable[T]) UnmarshalJSON(text []byte) error {
	n.Nil = string(text) == "null"
	return json.Unmarshal(text, &n.Value)
}

func marshalNillable(value bind.Ref, isNil bool) ([]byte, error) {
	if isNil {
		value = nil
	}
	return json.Marshal(value)
}

// nillable is a *Nillable of any type.
type nillable interface {
	slot(at int) (value bind.Ref, isNil *bool)
}

func (n *Nillable[T]) slot(at int) (bind.Ref, *bool) { return bind.Pointer(&n.Value, at), &n.Nil }
