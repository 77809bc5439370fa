package xsd

import (
	"reflect"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// typeDef is a type of a schema, ready to work with once ready has been called.
type typeDef struct {
	// What decoding reads for every element comes first, to share a cache line.
	once  sync.Once
	flags bind.Flags
	// open says that an element of the type is held as an Any.
	open         bool
	faceted      bool // it is narrower than its Go type, if that is a number or a date
	scoped       bool // reading it needs the namespaces in scope
	onlyChildren bool // an element with no attributes needs nothing but its children read
	holdsID      bool // or an xs:IDREF
	primitive    datatype.Primitive
	whiteSpace   datatype.WhiteSpace
	size         int // of a Go value, in bytes
	*layout
	iface  func(p, set bind.Ref) bind.Ref
	simple *datatype.Type
	slot   func(p bind.Ref, at int) bind.Ref
	values *enumeration // nil unless the type has one
	item   *typeDef
	new    func() bind.Ref

	schema       *Schema
	name         QName
	simpleTable  *bind.Simple
	complexTable *bind.Complex
	base         *typeDef
	method       bind.Flags // the flag that blocks the way it derives from base
	members      []*typeDef
	rootUse      func() rootUse
}

var anyType = &typeDef{name: QName{Space: ns.Schema, Local: "anyType"}, open: true, size: anyCost, new: bind.New[Any]}

var builtinTypes = sync.OnceValue(func() map[string]*typeDef {
	types := map[string]*typeDef{"xs:anyType": anyType}
	for _, name := range datatype.BuiltinNames() {
		types["xs:"+name] = &typeDef{name: QName{Space: ns.Schema, Local: name}, method: bind.BlockRestriction}
	}
	for _, name := range datatype.BuiltinNames() {
		t := types["xs:"+name]
		t.simple, t.base = datatype.Builtin(name), anyType
		if t.simple.Base != nil {
			t.base = types["xs:"+t.simple.Base.Builtin]
		}
		if t.simple.Item != nil {
			t.item = types["xs:"+t.simple.Item.Builtin]
			t.slot = func(p bind.Ref, at int) bind.Ref { return bind.Many(p.(*[]string), at) }
		}
		t.summarize()
	}
	for _, sized := range []string{"byte", "short", "int", "long", "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong"} {
		types["xs:"+sized].faceted = false
	}
	types["xs:anySimpleType"].open, types["xs:anySimpleType"].size = true, anyCost
	return types
})

func (t *typeDef) ready() *typeDef {
	t.once.Do(t.prepare)
	return t
}

func (t *typeDef) prepare() {
	t.rootUse = sync.OnceValue(t.findRootUse)
	switch {
	case t.simpleTable != nil:
		t.prepareSimple(t.simpleTable)
	case t.complexTable != nil:
		t.prepareComplex(t.complexTable)
	}
}

func (t *typeDef) prepareSimple(table *bind.Simple) {
	t.method, t.slot = bind.BlockRestriction, table.Slot
	t.base = builtinTypes()["xs:anySimpleType"]
	switch {
	case table.Item != "":
		t.item = t.schema.typeByID(table.Item)
		t.simple = datatype.List(t.item.simple)
	case table.Members != nil:
		var members []*datatype.Type
		for _, id := range table.Members {
			member := t.schema.typeByID(id)
			t.members, members = append(t.members, member), append(members, member.simple)
		}
		t.simple = datatype.Union(members)
	default:
		t.base = t.schema.typeByID(table.Base)
		t.item, t.simple = t.base.item, datatype.Restrict(t.base.simple, datatype.Facets(table.Facets))
	}
	t.summarize()
	if values := t.simple.Enumeration(); len(values) > 0 {
		t.values = newEnumeration(values, t.simple)
	}
}

func (t *typeDef) prepareComplex(table *bind.Complex) {
	t.base, t.method, t.new, t.iface = anyType, bind.BlockRestriction, table.New, table.Interface
	var inherited *layout
	if table.Base != "" {
		t.base = t.schema.typeByID(table.Base)
		if table.Is&bind.Restriction == 0 {
			t.method, inherited = bind.BlockExtension, t.base.layout
		}
	}
	t.layout = newLayout(t.schema, table, inherited)
	t.onlyChildren = t.iface == nil && t.requiredAttrs == 0 && t.value == nil && !t.is(bind.Abstract|bind.Array)
	if t.new != nil {
		t.measure()
	}
}

// measure learns from a sample what the values of a struct, and the items of its groups, cost.
func (t *typeDef) measure() {
	sizeOf := func(value bind.Ref, fields int) int {
		const pointerSize = 8 // the least that a field takes, should the value hold them out of sight
		return max(int(reflect.TypeOf(value).Elem().Size()), pointerSize*fields, simpleCost)
	}
	sample := t.new()
	t.size = sizeOf(sample, len(t.tables))
	for _, f := range t.content {
		if f.Kind == bind.Group {
			f.itemSize = sizeOf(f.slot(sample, f.number, bind.Add), len(f.members))
		}
	}
}

func (t *typeDef) summarize() {
	t.size, t.holdsID = simpleCost, t.simple.HoldsID()
	t.faceted, t.scoped = t.simple.HasFacets(), t.simple.HoldsQName()
	t.primitive, t.whiteSpace = t.simple.Primitive, t.simple.WhiteSpace
}

func (t *typeDef) is(flags bind.Flags) bool { return t.flags&flags != 0 }

// valueType gives the simple type of a type's text, or nil if it has children instead.
func (t *typeDef) valueType() *typeDef {
	switch {
	case t.simple != nil:
		return t
	case t.layout != nil && t.value != nil:
		return t.value.typ.ready()
	}
	return nil
}

func (t *typeDef) isBinary() bool {
	return t.primitive == datatype.Base64Binary || t.primitive == datatype.HexBinary
}

func (t *typeDef) derivesFrom(ancestor *typeDef) bool {
	for t != nil && t != ancestor {
		t = t.base
	}
	return t != nil
}

// substitutes reports whether an xsi:type can name t where the element f has type declared.
func (t *typeDef) substitutes(declared *typeDef, f *field) bool {
	blocked := f.Is | declared.flags
	for at := t; at != nil; at = at.base {
		if at == declared || slices.ContainsFunc(declared.members, func(m *typeDef) bool {
			return blocked&bind.BlockRestriction == 0 && at.substitutes(m, f)
		}) {
			return true
		}
		if blocked&at.method != 0 {
			break
		}
	}
	return false
}

// nearestName is what SOAP encoding calls a simple type that may be anonymous.
func (t *typeDef) nearestName() QName {
	for t.name.Local == "" && t.simple != nil {
		t = t.base
	}
	return t.name
}
