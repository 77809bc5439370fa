package xsd

import (
	"fmt"
	"reflect"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Schema is the types and global elements of a generated package. It prepares each type on
// first use, and is safe for concurrent use.
type Schema struct {
	// Tables is set by generated code.
	Tables *bind.Tables

	once       sync.Once
	byID       map[string]*typeDef
	byName     map[QName]*typeDef
	elements   map[QName]*field
	byLocal    map[string]*field // the same elements, or nil for a name that several have
	attributes map[QName]*field
	parts      map[Declaration]*field
	memo       sync.Map // what is worked out on first use, such as the JSON keys of a type
}

// ParseAs reads and checks text as the simple type with the given ID. Generated parsers and
// getters call it.
func (s *Schema) ParseAs(id, text string, into bind.Ref) error {
	t := s.typeByID(id)
	if err := t.simple.Check(text, nil); err != nil {
		return fmt.Errorf("%s: %.80q %w", id, text, err)
	}
	return t.parse(into, []byte(text), nil, nil)
}

// Widen copies a value of a restricted complex type into one of a type that it derives from.
// Generated accessors call it. What cannot be encoded is not copied.
func (s *Schema) Widen(id string, value bind.Ref, baseID string, base bind.Ref) {
	declared := bind.Field{Name: "value"}
	from := Document{schema: s, name: QName{Local: "value"}, value: value, field: rootField(declared, s.typeByID(id))}
	from.field.exact = true
	encoded, err := from.Encode()
	d := Decoder{Mode: Lenient, schema: s}
	if err == nil && d.Open(encoded, "") == nil {
		_ = d.complex(from.field, s.typeByID(baseID), base, false) // what was read before an error is kept
	}
}

func (s *Schema) link() *Schema {
	s.once.Do(func() {
		tables := s.Tables
		defs := make([]typeDef, len(tables.Simple)+len(tables.Complex))
		s.byID, s.byName = make(map[string]*typeDef, len(defs)), make(map[QName]*typeDef, len(defs))
		add := func(id, space, name string) *typeDef {
			t := &defs[len(s.byID)]
			t.schema, t.name, s.byID[id] = s, QName{Space: space, Local: name}, t
			if name != "" {
				s.byName[t.name] = t
			}
			return t
		}
		for _, table := range tables.Simple {
			add(table.ID, table.Space, table.Name).simpleTable = table
		}
		for _, table := range tables.Complex {
			t := add(table.ID, table.Space, table.Name)
			t.complexTable, t.flags = completed(table), table.Is
		}
		s.elements, s.attributes = s.globals(tables.Elements), s.globals(tables.Attributes)
		s.byLocal = make(map[string]*field, len(s.elements))
		for name, f := range s.elements {
			if _, taken := s.byLocal[name.Local]; taken {
				f = nil
			}
			s.byLocal[name.Local] = f
		}
		s.parts = make(map[Declaration]*field, len(tables.Parts))
		for _, table := range tables.Parts {
			f := rootField(table, s.find(table.Type))
			s.parts[Declaration{Schema: s, Name: f.name(), Type: table.Type}] = f
		}
	})
	return s
}

// completed gives a table that has New, if it tells its Go type in either way.
func completed(table *bind.Complex) *bind.Complex {
	if table.Go == nil {
		return table
	}
	complete, goType := *table, reflect.TypeOf(table.Go).Elem()
	complete.New = func() bind.Ref { return reflect.New(goType).Interface() }
	return &complete
}

func (s *Schema) globals(tables []bind.Field) map[QName]*field {
	fields := make(map[QName]*field, len(tables))
	for _, table := range tables {
		f := rootField(table, s.find(table.Type))
		fields[f.name()] = f
	}
	return fields
}

// element gives a global element, or nil. Most are found without hashing their namespace.
func (s *Schema) element(name QName) *field {
	if f := s.link().byLocal[name.Local]; f != nil && f.Space == name.Space {
		return f
	}
	return s.elements[name]
}

// find gives a type that may not be prepared yet.
func (s *Schema) find(id string) *typeDef {
	if t := s.byID[id]; t != nil {
		return t
	}
	return builtinTypes()[id]
}

func (s *Schema) typeByID(id string) *typeDef { return s.link().find(id).ready() }

// typeByName resolves an xsi:type. SOAP encoding has its own name for each built-in type.
func (s *Schema) typeByName(name QName) *typeDef {
	t := s.link().byName[name]
	switch {
	case t != nil:
	case name == QName{Space: ns.Encoding11, Local: "base64"}:
		t = builtinTypes()["xs:base64Binary"]
	case name.Space == ns.Schema || name.Space == ns.Encoding11:
		t = builtinTypes()["xs:"+name.Local]
	}
	if t == nil {
		return nil
	}
	return t.ready()
}
