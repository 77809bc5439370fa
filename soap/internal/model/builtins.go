package model

import (
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Builtins is what all schemas share: the built-in types, and the Go types that hold their values.
type Builtins struct {
	Values Values
	// Empty is the schema that declares nothing, which raw XML has.
	Empty   *Schema
	AnyType *Type
	// Untyped is a root of type xs:anyType, and Lax a wildcard that admits everything.
	Untyped, Lax *Field

	types10 map[string]*Type
	types11 func() map[string]*Type
}

// NewBuiltins returns the built-in types of XML Schema.
func NewBuiltins(values Values) *Builtins {
	b := &Builtins{Values: values}
	b.Empty = b.Link(new(bind.Tables))
	b.AnyType = b.newType("anyType")
	b.AnyType.Open, b.AnyType.Size, b.AnyType.New = true, budget.Raw, values.NewRaw
	b.types10 = b.newTypes(datatype.BuiltinNames(), datatype.Builtin)
	b.types11 = sync.OnceValue(func() map[string]*Type { return b.newTypes(datatype.BuiltinNames11(), datatype.Builtin11) })
	b.Untyped = NewRootField(&bind.Field{Is: bind.Nillable}, b.AnyType)
	b.Lax = NewRootField(&bind.Field{Kind: bind.AnyElement, Is: bind.Lax | bind.Except}, b.AnyType)
	return b
}

func (b *Builtins) newType(local string) *Type {
	return &Type{Schema: b.Empty, ID: "xs:" + local, Name: Name{Space: ns.Schema, Local: local}}
}

// newTypes returns the built-in types of one version of XML Schema, by ID.
func (b *Builtins) newTypes(names []string, simpleOf func(name string) *datatype.Type) map[string]*Type {
	types := map[string]*Type{b.AnyType.ID: b.AnyType}
	for _, name := range names {
		types["xs:"+name] = b.newType(name)
	}
	for _, name := range names {
		t, simple := types["xs:"+name], simpleOf(name)
		t.Base, t.method = b.AnyType, bind.BlockRestriction
		if simple.Base != nil {
			t.Base = types["xs:"+simple.Base.Builtin]
		}
		if simple.Item != nil {
			t.Item = types["xs:"+simple.Item.Builtin]
			t.Slot = func(p bind.Ref, at int) bind.Ref { return bind.Many(p.(*[]string), at) }
		}
		t.setSimple(simple)
	}
	for _, sized := range []string{"byte", "short", "int", "long", "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong"} {
		types["xs:"+sized].Faceted = false // the Go type has the same range
	}
	anySimple := types["xs:anySimpleType"]
	anySimple.Open, anySimple.Size = true, budget.Raw
	return types
}

// builtin returns a built-in type of the schema's version by its ID, or nil.
func (s *Schema) builtin(id string) *Type {
	if s.Tables.XSD11 {
		return s.types11()[id]
	}
	return s.types10[id]
}
