package model

import (
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Occurrence is one element that a field holds. The zero Occurrence stands for none.
type Occurrence struct {
	// Value can be nil only if the element is.
	Value bind.Ref
	Type  *Type
	Nil   bool
}

var errEmptyItem = errors.New("the slice has an item that holds nothing")

// Occurrence returns the element that At has found.
func (f *Field) Occurrence(held bind.Ref) (Occurrence, error) {
	if held == nil && f.Is&(bind.NilPointer|bind.Repeated) != bind.NilPointer {
		return Occurrence{}, nil
	}
	if t := f.Type.Ready(); !f.CanBeNil() && t.Interface == nil {
		return Occurrence{Value: held, Type: t}, nil
	}
	o, err := f.Unpack(held)
	switch {
	case err != nil:
		return Occurrence{}, err
	case o.Value != nil || o.Nil:
		return o, nil
	case f.Repeated():
		return Occurrence{}, errEmptyItem
	}
	return Occurrence{}, nil
}

// Unpack looks inside the nil pointer, the xsd.Nillable or the interface that At has found.
// The result always has a Type, even if it is neither nil nor has a value.
func (f *Field) Unpack(held bind.Ref) (Occurrence, error) {
	o := Occurrence{Value: held, Type: f.Type.Ready()}
	if _, nilItem := held.(bind.Nil); nilItem || held == nil {
		return Occurrence{Type: o.Type, Nil: f.Has(bind.NilPointer)}, nil
	}
	if f.Wrapped() {
		value, isNil := o.Type.Schema.Values.Nillable(held, 0)
		o.Value, o.Nil = value, *isNil
	}
	if f.Exact {
		return o, nil
	}
	return o.Concrete()
}

// Concrete replaces an interface with the value in it, and that value's type.
func (o Occurrence) Concrete() (Occurrence, error) {
	declared := o.Type
	if declared.Interface == nil || o.Value == nil {
		return o, nil
	}
	if o.Value = declared.Interface(o.Value, nil); o.Value == nil {
		return o, nil
	}
	switch id, present := declared.Schema.Tables.TypeOf(o.Value); {
	case id == "":
		return o, &ForeignError{Value: o.Value, Declared: declared}
	case !present:
		o.Value = nil
	case id != declared.ID:
		// The interface of a shared type may have no method that keeps other types out.
		if o.Type = declared.Schema.Type(id); !o.Type.DerivesFrom(declared) {
			return o, fmt.Errorf("a %T cannot stand for %s, since it is not derived from it", o.Value, declared.Name.Local)
		}
	}
	return o, nil
}

// ForeignError reports a value in an interface whose Go type the schema does not know.
type ForeignError struct {
	Value    bind.Ref
	Declared *Type
}

// Error names both types.
func (e *ForeignError) Error() string {
	return fmt.Sprintf("a %T cannot stand for %s, since the schema has no name for it", e.Value, e.Declared.Name.Local)
}

// Root is the outermost element of a document, with its value.
type Root struct {
	Schema *Schema
	Name   Name
	Field  *Field
	Value  bind.Ref
	Notes  *Notes
	Nil    bool
	// Encoding is the namespace of the SOAP encoding that it was read in, if any.
	Encoding string
}

// Occurrence returns the element.
func (r *Root) Occurrence() (o Occurrence, err error) {
	if r.Value != nil {
		o, err = r.Field.Occurrence(r.Value)
	}
	if o.Nil = r.Nil; o.Type == nil {
		o.Type, o.Nil = r.Field.Type.Ready(), true
	}
	if err == nil && o.Nil && !r.Field.Has(bind.Nillable) {
		err = fmt.Errorf("the value of %s is nil", r.Name.Local)
	}
	return o, err
}

// UnwrapInterface replaces a Value that points to an interface with the value in that interface.
func (r *Root) UnwrapInterface() {
	if t := r.Field.Type; t.Interface != nil && r.Value != nil {
		r.Value = t.Interface(r.Value, nil)
	}
}

// Notes remember, by place, what a document said that the Go type at that place has no room
// for: an xsi:type on a simple value, with any attributes that it brings, the dimensions
// of a SOAP array, and the order of some children. Places form a tree, so that a note costs the same however deep it is.
type Notes struct {
	Note  Raw
	Order Order
	below map[Step]*Notes
}

// NotesAt returns the notes of the element at a path, and makes them if there are none.
func (r *Root) NotesAt(path Path) *Notes {
	if r.Notes == nil {
		r.Notes = new(Notes)
	}
	n := r.Notes
	for _, step := range path {
		if n.below == nil {
			n.below = map[Step]*Notes{}
		}
		if n.below[step] == nil {
			n.below[step] = new(Notes)
		}
		n = n.below[step]
	}
	return n
}

// Below returns the notes one step further down. It can be called on nil.
func (n *Notes) Below(step Step) *Notes {
	if n == nil {
		return nil
	}
	return n.below[step]
}
