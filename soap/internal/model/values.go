package model

import (
	"iter"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Values is the engine's way into the value types of package xsd, which imports the engine and so
// cannot be imported by it. It does for those types what slot functions do for generated ones.
type Values interface {
	// Parse stores text in a decimal or a date of the simple type t. It reports false for another Go type.
	Parse(into bind.Ref, text string, t *datatype.Type) (ok bool, err error)
	// Text returns the text of a decimal, a date, a time or a duration, which is always well-formed.
	// It reports false for another Go type.
	Text(value bind.Ref) (text string, ok bool)
	// Nillable returns the parts of an xsd.Nillable. It takes the argument of a slot function.
	Nillable(wrapper bind.Ref, at int) (value bind.Ref, isNil *bool)
	// Scoped, Attr and Raw return the zero value unless value has that Go type.
	Scoped(value bind.Ref) *ScopedText
	Attr(value bind.Ref) *Attr
	Raw(value bind.Ref) Raw
	// NewRaw allocates an xsd.Any.
	NewRaw() bind.Ref
}

// Attr is an xsd.Attr.
type Attr struct {
	Name       Name
	Value      string
	Namespaces []xmlio.Namespace
}

// ScopedText is an xsd.ScopedText.
type ScopedText struct {
	Text       string
	Namespaces []xmlio.Namespace
}

// Raw points at the fields of an xsd.Any. To see an element under another name or with another
// text, point that field of a copy elsewhere.
type Raw struct {
	Name, Type *Name
	Nil        *bool
	Text, Tail *string
	Namespaces *[]xmlio.Namespace
	RawLists
}

// RawLists are the slot functions for the attributes and the children of an xsd.Any.
type RawLists interface {
	Attr(at int) *Attr
	Child(at int) Raw
}

// Exists reports whether r points at an element.
func (r Raw) Exists() bool { return r.Name != nil }

// Attrs returns the attributes, in order.
func (r Raw) Attrs() iter.Seq[*Attr] {
	return func(yield func(*Attr) bool) {
		for at := 0; ; at++ {
			if attr := r.Attr(at); attr == nil || !yield(attr) {
				return
			}
		}
	}
}

// Children returns the child elements, in order.
func (r Raw) Children() iter.Seq[Raw] {
	return func(yield func(Raw) bool) {
		for at := 0; ; at++ {
			if child := r.Child(at); !child.Exists() || !yield(child) {
				return
			}
		}
	}
}
