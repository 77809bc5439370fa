package model

import (
	"cmp"

	"github.com/wsdlc/wsdlc/soap/internal/identity"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Field is a field of a generated struct, or the root of a document.
type Field struct {
	// What the walks read for every element comes first, to share a cache line. Name, Space, Is
	// and Kind are those of the table.
	Type        *Type // may not be ready, since types can contain themselves
	slot        func(owner bind.Ref, field, at int) bind.Ref
	number      int32
	Is          bind.Flags
	Kind        bind.Kind
	Plain       bool // it is a simple value that cannot be nil, and its text is all that there is to decode and to check
	IsRoot      bool // the owner is the value itself
	Exact       bool // the value is of Type, and of no type derived from it
	Chooses     bool // the element has type alternatives
	Keyed       bool // the element has identity constraints
	InArray     bool // it holds the items of a SOAP-encoded array
	Leaf        bool // it is an element of a simple type, and is neither nillable nor fixed
	Space, Name string
	Tags        *xmlio.Leaf // of an element, after [Type.Spell]

	Term   int // in the content model of the enclosing type
	Branch int // of a member of a choice
	*bind.Field
	*rareParts
}

// rareParts are what few fields have. The others share an empty one.
type rareParts struct {
	Identity []*identity.Constraint
	choices  []alternative
	Members  []*Field // of a group
	ItemSize int      // of a group, in bytes
}

var noRareParts rareParts

// newField links a table, which it keeps. It leaves out what depends on the field's struct.
func (s *Schema) newField(table *bind.Field, t *Type) Field {
	f := Field{
		Field: table, Type: t, Is: table.Is, Kind: table.Kind, Space: table.Space, Name: table.Name,
		Chooses: len(table.Alternatives) > 0, Keyed: len(table.Constraints) > 0, rareParts: &noRareParts,
	}
	if f.Chooses || f.Keyed || f.Kind == bind.Group {
		f.rareParts = &rareParts{Identity: identity.Compile(table.Constraints), choices: s.linkAlternatives(table)}
	}
	return f
}

// NewRootField returns a field that stands for a whole value of type t.
func NewRootField(table *bind.Field, t *Type) *Field { return t.Schema.newRoot(table, t) }

func (s *Schema) newRoot(table *bind.Field, t *Type) *Field {
	f := s.newField(table, t)
	f.IsRoot, f.slot = true, func(owner bind.Ref, _, _ int) bind.Ref { return owner }
	return &f
}

// NewExactField returns a nillable root that holds a value of t, and of no type derived from it.
func NewExactField(name Name, t *Type) *Field {
	f := NewRootField(&bind.Field{Space: name.Space, Name: name.Local, Is: bind.Nillable}, t)
	if t.ComplexTable != nil {
		f.Exact = true
		f.Is |= bind.BlockExtension | bind.BlockRestriction
	}
	return f
}

// newFields returns the fields of a struct: those that it inherits, and then those of its own table.
func newFields(s *Schema, inherited []*Field, owner *bind.Complex) []*Field {
	storage := make([]Field, len(inherited)+len(owner.Fields))
	fields := make([]*Field, len(storage))
	for i := range storage {
		var table *bind.Field
		if i < len(inherited) {
			table = inherited[i].Field
		} else {
			table = &owner.Fields[i-len(inherited)]
		}
		f := &storage[i]
		*f = s.newField(table, s.find(cmp.Or(table.Type, "xs:anyType")))
		f.slot, f.number, f.InArray = owner.Slot, int32(i), owner.Is&bind.Array != 0
		if (f.Kind == bind.Element || f.Kind == bind.Attribute) && !f.CanBeNil() && f.Type.ComplexTable == nil && !f.Type.Open {
			t := f.Type.Ready() // a simple type cannot lead back here
			f.Leaf = f.Kind == bind.Element && !f.Has(bind.Fixed)
			f.Plain = t.HasPlainText() && t.Item == nil && !t.HoldsID && !f.Has(bind.Fixed) && !f.Keyed && !f.Chooses
		}
		fields[i] = f
	}
	return fields
}

// Renamed returns a copy of f that has another name.
func (f *Field) Renamed(name Name) *Field {
	renamed := *f
	renamed.Space, renamed.Name, renamed.Tags = name.Space, name.Local, nil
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

// Bare reports whether the field is an element that is always just its children between two tags.
func (f *Field) Bare() bool {
	return f.Kind == bind.Element && !f.CanBeNil() && f.Type.Ready().OnlyChildren && !f.Type.HasAttrs() && !f.Type.Mixed
}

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
func (f *Field) At(owner bind.Ref, at int) bind.Ref { return f.slot(owner, int(f.number), at) }

// Count returns how many occurrences the field has.
func (f *Field) Count(owner bind.Ref) (count int) {
	for (count == 0 || f.Repeated()) && f.At(owner, count) != nil {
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
