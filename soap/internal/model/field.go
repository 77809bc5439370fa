package model

import (
	"cmp"
	"iter"

	"github.com/wsdlc/wsdlc/soap/internal/identity"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Field is a field of a generated struct, or the root of a document.
type Field struct {
	Type    *Type // may not be ready, since types can contain themselves
	slot    func(owner bind.Ref, field, at int) bind.Ref
	number  int
	Leaf    *xmlio.Leaf // set for an element of a simple type that cannot be nil
	Plain   bool        // it is such a leaf or an attribute, and its text is all that there is to decode and to check
	IsRoot  bool        // the owner is the value itself
	Exact   bool        // the value is of Type, and of no type derived from it
	Chooses bool        // the element has type alternatives
	bind.Field
	Identity []*identity.Constraint
	choices  []alternative

	Term     int      // in the content model of the enclosing type
	Members  []*Field // of a group
	ItemSize int      // of a group, in bytes
	InArray  bool     // it holds the items of a SOAP-encoded array
	Branch   int      // of a member of a choice
}

// NewRootField returns a field that stands for a whole value of type t.
func NewRootField(table bind.Field, t *Type) *Field {
	return &Field{
		Field: table, Type: t, IsRoot: true, Identity: identity.Compile(table.Constraints),
		slot: func(owner bind.Ref, _, _ int) bind.Ref { return owner },
	}
}

// NewExactField returns a nillable root that holds a value of t, and of no type derived from it.
func NewExactField(name Name, t *Type) *Field {
	f := NewRootField(bind.Field{Space: name.Space, Name: name.Local, Is: bind.Nillable}, t)
	if t.ComplexTable != nil {
		f.Exact = true
		f.Is |= bind.BlockExtension | bind.BlockRestriction
	}
	return f
}

func newFields(s *Schema, tables []bind.Field, owner *bind.Complex) []*Field {
	fields, storage := make([]*Field, len(tables)), make([]Field, len(tables))
	for i, table := range tables {
		f := &storage[i]
		*f = Field{
			Field: table, Type: s.find(cmp.Or(table.Type, "xs:anyType")), slot: owner.Slot, number: i,
			Identity: identity.Compile(table.Constraints), InArray: owner.Is&bind.Array != 0,
		}
		s.linkAlternatives(f)
		if (f.Kind == bind.Element || f.Kind == bind.Attribute) && !f.CanBeNil() && f.Type.ComplexTable == nil && !f.Type.Open {
			t := f.Type.Ready() // a simple type cannot lead back here
			if f.Kind == bind.Element {
				f.Leaf = xmlio.NewLeaf(f.QName(), s.Tables.Prefixes)
			}
			f.Plain = t.HasPlainText() && t.Item == nil && !t.HoldsID && !f.Has(bind.Fixed) && f.Identity == nil && !f.Chooses
		}
		fields[i] = f
	}
	return fields
}

// Renamed returns a copy of f that has another name.
func (f *Field) Renamed(name Name) *Field {
	renamed := *f
	renamed.Space, renamed.Name = name.Space, name.Local
	return &renamed
}

// QName returns the name of the element or the attribute.
func (f *Field) QName() Name { return Name{Space: f.Space, Local: f.Name} }

// StepName returns what a path calls the field.
func (f *Field) StepName() string { return cmp.Or(f.Name, "*") }

// Has reports whether f has any of the flags.
func (f *Field) Has(flags bind.Flags) bool { return f.Is&flags != 0 }

// Repeated reports whether the field is a slice.
func (f *Field) Repeated() bool { return f.Is&bind.Repeated != 0 }

// CanBeNil reports whether the element may have xsi:nil.
func (f *Field) CanBeNil() bool { return f.Is&(bind.Nillable|bind.NilPointer) != 0 }

// Wrapped reports whether the field holds its value in an xsd.Nillable.
func (f *Field) Wrapped() bool { return f.Is&bind.Nillable != 0 && !f.IsRoot && !f.Type.Open }

// NewValue allocates the value of a root field.
func (f *Field) NewValue() bind.Ref {
	if f.New != nil {
		return f.New()
	}
	return f.Type.New()
}

// At calls the slot function of the field. See [bind.Many].
func (f *Field) At(owner bind.Ref, at int) bind.Ref { return f.slot(owner, f.number, at) }

// All returns what At returns for each occurrence, with its index.
func (f *Field) All(owner bind.Ref) iter.Seq2[int, bind.Ref] {
	return func(yield func(int, bind.Ref) bool) {
		for at := 0; at == 0 || f.Repeated(); at++ {
			if held := f.At(owner, at); held == nil || !yield(at, held) {
				return
			}
		}
	}
}

// Count returns how many occurrences the field has.
func (f *Field) Count(owner bind.Ref) (count int) {
	for range f.All(owner) {
		count++
	}
	return count
}

// Add makes room for an occurrence, and returns the address of its value. It returns nil for a nil owner.
func (f *Field) Add(owner bind.Ref) bind.Ref {
	if owner == nil {
		return nil
	}
	held := f.At(owner, bind.Add)
	if f.Wrapped() {
		held, _ = f.Type.Schema.Values.Nillable(held, bind.Add)
	}
	return held
}

// Drop takes back what Add has just done.
func (f *Field) Drop(owner bind.Ref) {
	if f.Wrapped() && !f.Repeated() {
		f.Type.Schema.Values.Nillable(f.At(owner, 0), bind.Drop)
	} else {
		f.At(owner, bind.Drop)
	}
}

// AddNil adds a nil occurrence. If that needs a value too, AddNil returns its address.
func (f *Field) AddNil(owner bind.Ref, needsValue bool) bind.Ref {
	switch {
	case f.IsRoot || owner == nil:
		return owner
	case f.Has(bind.NilPointer):
		f.At(owner, bind.AddNil)
		return nil
	}
	at := 0
	if needsValue {
		at = bind.Add
	}
	value, isNil := f.Type.Schema.Values.Nillable(f.At(owner, bind.Add), at)
	*isNil = true
	return value
}

// IsImplied reports whether a required attribute can be absent, and then has its fixed value.
func (f *Field) IsImplied() bool { return f.Has(bind.Fixed) && f.Has(bind.Default) }
