package survey

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/shape"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Type is a simple or complex type of the contract, or one made up for the parts of a message.
type Type struct {
	*schema.Type
	// Base, Item and Members are the records of the schema type's own.
	Base, Item *Type
	Members    []*Type
	// Derived are the complex types whose Base it is.
	Derived []*Type
	// Replaceable says that an xsi:type or an alternative can put a derived complex type in its place.
	Replaceable bool
	// Parts is set for a made-up type.
	Parts *Parts
	// Fields are those that it does not inherit, and Model is as in [shape.Content].
	Fields []*Field
	Model  string

	content       []*shape.Field // the inherited ones too
	isAlternative bool
}

// IsStruct reports whether the type becomes a generated struct.
func (t *Type) IsStruct() bool { return t.Complex && !t.Builtin }

// CanStandIn reports whether an element can have the type in the place of one that it derives from.
func (t *Type) CanStandIn() bool { return t.Name.Local != "" || t.isAlternative }

// IsOpen reports whether an element of the type is held as an xsd.Any.
func (t *Type) IsOpen() bool { return t.Builtin && (t.Complex || t.Name.Local == "anySimpleType") }

// IsDeclared reports whether the type gets a Go name. The others borrow the Go type of their base.
func (t *Type) IsDeclared() bool {
	if t.Builtin {
		return false
	}
	return t.Complex || (t.Name.Local != "" && !ns.IsEncoding(t.Name.Space)) || len(t.Facets.Enumeration) > 0
}

// Embedded gives the base whose struct is part of the type's, or nil.
func (t *Type) Embedded() *Type {
	if t.Base != nil && t.Base.IsStruct() && t.Derivation == schema.Extension {
		return t.Base
	}
	return nil
}

// InheritedFields gives the fields of the embedded structs, those of the innermost first.
func (t *Type) InheritedFields() []*Field {
	base := t.Embedded()
	if base == nil {
		return nil
	}
	return append(base.InheritedFields(), base.Fields...)
}

// AllFields gives the type's own fields, and the members of its groups.
func (t *Type) AllFields() []*Field {
	all := slices.Clip(t.Fields)
	for _, f := range t.Fields {
		if f.Item != nil {
			all = append(all, f.Item.Fields...)
		}
	}
	return all
}

// BuiltOn gives the type's base, its list item and its union members.
func (t *Type) BuiltOn() []*Type {
	return slices.DeleteFunc(append([]*Type{t.Base, t.Item}, t.Members...), func(part *Type) bool { return part == nil })
}

// HasAttributes counts inherited ones too.
func (t *Type) HasAttributes() bool {
	return t != nil && (len(t.Attributes) > 0 || t.AnyAttribute != nil || t.Embedded().HasAttributes())
}

// addType registers a type, after those that it is built on.
func (s *surveyor) addType(from *schema.Type) *Type {
	if from == nil || s.types[from] != nil {
		return s.types[from]
	}
	t := &Type{Type: from}
	s.types[from] = t
	if t.Builtin {
		s.Builtins = append(s.Builtins, t)
		return t
	}
	t.Item = s.addType(from.Item)
	for _, member := range from.Members {
		t.Members = append(t.Members, s.addType(member))
	}
	t.Base = s.addType(from.Base)
	if t.Complex && t.Base != nil && t.Base.IsStruct() {
		t.Base.Derived = append(t.Base.Derived, t)
		t.markBases()
	}
	s.Types = append(s.Types, t)
	return t
}

func (t *Type) markBases() {
	for above := t.Base; t.CanStandIn() && above != nil && above.IsStruct(); above = above.Base {
		above.Replaceable = above.Name.Local != ""
	}
}

// addTypesOf registers the type of an element and those of its alternatives, and returns the first.
func (s *surveyor) addTypesOf(e *schema.Element) *Type {
	declared := s.addType(e.Type)
	for _, a := range e.Alternatives {
		if t := s.addType(a.Type); declared.IsStruct() {
			t.isAlternative = true
			t.markBases()
		}
	}
	return declared
}
