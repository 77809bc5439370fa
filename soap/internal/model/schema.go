// Package model links the tables of a generated package into the types and fields that the engine
// works from. Decoding, encoding, validation, JSON and the mock all read this one model.
//
// It also has what their walks share: a [Root], the [Path] to an element, and [Problems].
package model

import (
	"iter"
	"maps"
	"reflect"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Name is the name of an element, an attribute or a type.
type Name = xmlio.Name

// Schema is linked tables. It prepares each type on first use, and is safe for concurrent use.
type Schema struct {
	Tables *bind.Tables
	*Builtins

	byID           map[string]*Type
	byName         map[Name]*Type
	elements       map[Name]*Field
	byLocal        map[string]*Field // the same elements, or nil for a local name that several have
	attributes     map[Name]*Field
	parts          map[part]*Field
	memo           sync.Map
	trees          sync.Pool // of predicate.Tree
	hasInheritable bool      // a global attribute is inheritable, and a test may look at it
}

// part identifies an element that only a WSDL message declares. Several can share a name.
type part struct {
	name   Name
	typeID string
}

// Link returns the schema that tables describe.
func (b *Builtins) Link(tables *bind.Tables) *Schema {
	types := make([]Type, len(tables.Simple)+len(tables.Complex))
	s := &Schema{Tables: tables, Builtins: b, byID: make(map[string]*Type, len(types)), byName: make(map[Name]*Type, len(types))}
	add := func(id, space, local string) *Type {
		t := &types[len(s.byID)]
		t.Schema, t.ID, t.Name, s.byID[id] = s, id, Name{Space: space, Local: local}, t
		if local != "" {
			s.byName[t.Name] = t
		}
		return t
	}
	for _, table := range tables.Simple {
		add(table.ID, table.Space, table.Name).SimpleTable = table
	}
	for _, table := range tables.Complex {
		t := add(table.ID, table.Space, table.Name)
		t.ComplexTable, t.Flags, t.New, t.Interface = table, table.Is, allocator(table), table.Interface
	}
	s.elements, s.attributes = s.globals(tables.Elements), s.globals(tables.Attributes)
	s.hasInheritable = tables.XPath != nil && slices.ContainsFunc(tables.Attributes, func(a bind.Field) bool { return a.Is&bind.Inheritable != 0 })
	s.byLocal = uniqueByLocal(s.elements)
	s.parts = make(map[part]*Field, len(tables.Parts))
	for i, table := range tables.Parts {
		f := s.newRoot(&tables.Parts[i], s.find(table.Type))
		s.parts[part{f.QName(), table.Type}] = f
	}
	return s
}

// allocator returns the function that makes a struct, in whichever way its table gives the Go type.
func allocator(table *bind.Complex) func() bind.Ref {
	if table.Go == nil {
		return table.New
	}
	goType := reflect.TypeOf(table.Go).Elem()
	return func() bind.Ref { return reflect.New(goType).Interface() }
}

func (s *Schema) globals(tables []bind.Field) map[Name]*Field {
	fields := make(map[Name]*Field, len(tables))
	for i := range tables {
		f := s.newRoot(&tables[i], s.find(tables[i].Type))
		fields[f.QName()] = f
	}
	return fields
}

// uniqueByLocal indexes values by their local names. A name that several have maps to nil.
func uniqueByLocal[T any](values map[Name]*T) map[string]*T {
	byLocal := make(map[string]*T, len(values))
	for name, value := range values {
		if _, taken := byLocal[name.Local]; taken {
			value = nil
		}
		byLocal[name.Local] = value
	}
	return byLocal
}

// Element returns a global element, or nil. Most are found without hashing their namespace.
func (s *Schema) Element(name Name) *Field {
	if f := s.byLocal[name.Local]; f != nil && f.Space == name.Space {
		return f
	}
	return s.elements[name]
}

// ElementByLocal returns the only global element with a local name, and reports whether any has it.
func (s *Schema) ElementByLocal(local string) (only *Field, declared bool) {
	only, declared = s.byLocal[local]
	return only, declared
}

// Elements returns the global elements, in no order.
func (s *Schema) Elements() iter.Seq[*Field] { return maps.Values(s.elements) }

// Attribute returns a global attribute, or nil.
func (s *Schema) Attribute(name Name) *Field { return s.attributes[name] }

// Part returns an element that only a WSDL message declares, or nil.
func (s *Schema) Part(name Name, typeID string) *Field { return s.parts[part{name, typeID}] }

// Types returns the schema's own types, in no order. They may not be [Type.Ready].
func (s *Schema) Types() iter.Seq[*Type] { return maps.Values(s.byID) }

// find returns a type that may not be ready, or nil.
func (s *Schema) find(id string) *Type {
	if t := s.byID[id]; t != nil {
		return t
	}
	return s.builtin(id)
}

// Type returns the type with an ID, or nil.
func (s *Schema) Type(id string) *Type { return readyOrNil(s.find(id)) }

// TypeByName returns the type that an xsi:type names, or nil. SOAP encoding has names of its own
// for the built-in types.
func (s *Schema) TypeByName(name Name) *Type {
	t := s.byName[name]
	switch {
	case t != nil:
	case name == Name{Space: ns.Encoding11, Local: "base64"}:
		t = s.builtin("xs:base64Binary")
	case name.Space == ns.Schema || name.Space == ns.Encoding11:
		t = s.builtin("xs:" + name.Local)
	}
	return readyOrNil(t)
}

// TypeByLocal returns the only type with a local name, or nil.
func (s *Schema) TypeByLocal(local string) *Type {
	type typesByLocal struct{}
	return readyOrNil(Memo(s, typesByLocal{}, func() map[string]*Type { return uniqueByLocal(s.byName) })[local])
}

func readyOrNil(t *Type) *Type {
	if t == nil {
		return nil
	}
	return t.Ready()
}

// Memo returns what build returned when the schema first saw the key.
func Memo[K comparable, V any](s *Schema, key K, build func() V) V {
	value, known := s.memo.Load(key)
	if !known {
		value, _ = s.memo.LoadOrStore(key, build())
	}
	return value.(V)
}
