package model

import (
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

	builtins map[string]*Type
}

// NewBuiltins returns the built-in types of XML Schema.
func NewBuiltins(values Values) *Builtins {
	b := &Builtins{Values: values, builtins: map[string]*Type{}}
	b.Empty = b.Link(new(bind.Tables))
	add := func(local string) *Type {
		t := &Type{Schema: b.Empty, ID: "xs:" + local, Name: Name{Space: ns.Schema, Local: local}}
		b.builtins[t.ID] = t
		return t
	}
	b.AnyType = add("anyType")
	b.AnyType.Open, b.AnyType.Size, b.AnyType.New = true, budget.Raw, values.NewRaw
	for _, name := range datatype.BuiltinNames() {
		add(name)
	}
	for _, name := range datatype.BuiltinNames() {
		b.describe(b.builtins["xs:"+name], datatype.Builtin(name))
	}
	for _, sized := range []string{"byte", "short", "int", "long", "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong"} {
		b.builtins["xs:"+sized].Faceted = false // the Go type has the same range
	}
	anySimple := b.builtins["xs:anySimpleType"]
	anySimple.Open, anySimple.Size = true, budget.Raw
	b.Untyped = NewRootField(bind.Field{Is: bind.Nillable}, b.AnyType)
	b.Lax = &Field{Field: bind.Field{Kind: bind.AnyElement, Is: bind.Lax | bind.Except}, Type: b.AnyType}
	return b
}

func (b *Builtins) describe(t *Type, simple *datatype.Type) {
	t.Base, t.method = b.AnyType, bind.BlockRestriction
	if simple.Base != nil {
		t.Base = b.builtins["xs:"+simple.Base.Builtin]
	}
	if simple.Item != nil {
		t.Item = b.builtins["xs:"+simple.Item.Builtin]
		t.Slot = func(p bind.Ref, at int) bind.Ref { return bind.Many(p.(*[]string), at) }
	}
	t.setSimple(simple)
}
