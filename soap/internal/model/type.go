package model

import (
	"reflect"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Type is a simple or a complex type. Call [Type.Ready] before reading more of it than its names,
// its tables, Flags, Open, New and Interface.
type Type struct {
	// What decoding reads for every element comes first, to share a cache line.
	once           sync.Once
	Flags          bind.Flags
	Open           bool // an element of the type is held as an xsd.Any
	Faceted        bool // it is narrower than its Go type, if that is a number or a date
	Scoped         bool // reading it needs the namespaces in scope
	OnlyChildren   bool // an element with no attributes needs nothing but its children read
	HoldsID        bool // a value can be, or list, an xs:ID or an xs:IDREF
	NeedsXPath     bool // it has Assertions or inheritable attributes
	HasInheritable bool // an attribute can be inheritable, and a test may look at it
	Primitive      datatype.Primitive
	WhiteSpace     datatype.WhiteSpace
	Size           int // of a Go value, in bytes
	*Layout            // nil for a simple type
	// Interface is nil unless a field of the type is a Go interface. See [bind.Interface].
	Interface func(p, set bind.Ref) bind.Ref
	Simple    *datatype.Type // nil for a complex type
	Slot      func(p bind.Ref, at int) bind.Ref
	// ValidLengths holds the result of Simple.ValidLengths.
	ValidLengths datatype.Lengths
	Enumeration  map[string]string // each value as the schema spells it, and normalised, so that decoding it allocates nothing
	Item         *Type             // of a list
	New          func() bind.Ref

	Schema       *Schema
	ID           string
	Name         Name // zero for an anonymous type
	SimpleTable  *bind.Simple
	ComplexTable *bind.Complex
	Base         *Type
	Members      []*Type    // of a union
	Assertions   []*Test    // of a complex type, with those of its bases
	method       bind.Flags // the flag that blocks the way it derives from Base
}

// Ready prepares t on its first use, and returns it.
func (t *Type) Ready() *Type {
	t.once.Do(t.prepare)
	return t
}

func (t *Type) prepare() {
	switch {
	case t.SimpleTable != nil:
		t.prepareSimple(t.SimpleTable)
	case t.ComplexTable != nil:
		t.prepareComplex(t.ComplexTable)
	}
}

func (t *Type) prepareSimple(table *bind.Simple) {
	t.method, t.Slot, t.Base = bind.BlockRestriction, table.Slot, t.Schema.Type("xs:anySimpleType")
	switch {
	case table.Item != "":
		t.Item = t.Schema.Type(table.Item)
		t.setSimple(datatype.List(t.Item.Simple))
	case table.Members != nil:
		var members []*datatype.Type
		for _, id := range table.Members {
			member := t.Schema.Type(id)
			t.Members, members = append(t.Members, member), append(members, member.Simple)
		}
		t.setSimple(datatype.Union(members))
	default:
		t.Base = t.Schema.Type(table.Base)
		t.Item = t.Base.Item
		t.setSimple(t.Schema.withAssertions(datatype.Restrict(t.Base.Simple, datatype.Facets(table.Facets)), table.Assertions))
		if t.Simple.XSD11 && !t.Faceted {
			t.Members = t.Base.Members // which xsi:type can still name
		}
	}
	if values := t.Simple.Enumeration(); len(values) > 0 {
		t.Enumeration = make(map[string]string, len(values))
		for _, value := range values {
			t.Enumeration[value] = t.Simple.Normalize(value)
		}
	}
}

func (t *Type) setSimple(simple *datatype.Type) {
	t.Simple, t.Size, t.HoldsID = simple, budget.Simple, simple.HoldsID()
	t.Faceted, t.Scoped = simple.HasFacets(), simple.HoldsQName()
	t.Primitive, t.WhiteSpace, t.ValidLengths = simple.Primitive, simple.WhiteSpace, simple.ValidLengths()
}

func (t *Type) prepareComplex(table *bind.Complex) {
	t.Base, t.method = t.Schema.AnyType, bind.BlockRestriction
	var inherited *Layout
	if table.Base != "" {
		t.Base = t.Schema.Type(table.Base)
		if !t.Has(bind.Restriction) {
			t.method, inherited = bind.BlockExtension, t.Base.Layout
		}
	}
	t.Layout = newLayout(t.Schema, table, inherited)
	if t.Schema.Tables.XPath != nil {
		t.prepareTests(table)
	}
	t.OnlyChildren = t.Interface == nil && !t.NeedsXPath && t.RequiredAttrs == 0 && t.Value == nil && !t.Has(bind.Abstract|bind.Array)
	if t.New != nil {
		t.measure()
	}
}

// measure learns from a sample what the values of a struct, and the items of its groups, cost.
func (t *Type) measure() {
	sizeOf := func(value bind.Ref, fields int) int {
		const pointerSize = 8 // the least that a field takes, should the value hold them out of sight
		return max(int(reflect.TypeOf(value).Elem().Size()), pointerSize*fields, budget.Simple)
	}
	sample := t.New()
	t.Size = sizeOf(sample, len(t.Fields))
	for _, f := range t.Content {
		if f.Kind == bind.Group {
			f.ItemSize = sizeOf(f.At(sample, bind.Add), len(f.Members))
		}
	}
}

// Has reports whether t has any of the flags.
func (t *Type) Has(flags bind.Flags) bool { return t.Flags&flags != 0 }

// IsList reports whether a Go value of the type is a slice of simple items.
func (t *Type) IsList() bool { return t.Slot != nil && t.Item != nil }

// IsBinary reports whether a value is bytes, written in base64 or in hexadecimal.
func (t *Type) IsBinary() bool {
	return t.Primitive == datatype.Base64Binary || t.Primitive == datatype.HexBinary
}

// HasPlainText reports whether a value's text can be handled apart from its element. Binary data
// is too large for that, and a QName needs its scope.
func (t *Type) HasPlainText() bool { return !t.Scoped && t.Primitive != datatype.Base64Binary }

// Underlying looks through a named Go type, unless it is a list.
func (t *Type) Underlying(value bind.Ref) bind.Ref {
	if t.Slot != nil && t.Item == nil {
		return t.Slot(value, 0)
	}
	return value
}

// TextType returns the simple type of an element's text, or nil if it has children instead.
func (t *Type) TextType() *Type {
	switch {
	case t.Simple != nil:
		return t
	case t.Layout != nil && t.Value != nil:
		return t.Value.Type.Ready()
	}
	return nil
}

// DerivesFrom reports whether t is ancestor, or has it among its bases.
func (t *Type) DerivesFrom(ancestor *Type) bool {
	for t != nil && t != ancestor {
		t = t.Base
	}
	return t != nil
}

// Substitutes reports whether an xsi:type can name t where the element f has the type declared.
func (t *Type) Substitutes(declared *Type, f *Field) bool {
	blocked := f.Is | declared.Flags
	for at := t; at != nil; at = at.Base {
		if at == declared || slices.ContainsFunc(declared.Members, func(m *Type) bool {
			return blocked&bind.BlockRestriction == 0 && at.Substitutes(m, f)
		}) {
			return true
		}
		if blocked&at.method != 0 {
			break
		}
	}
	return false
}
