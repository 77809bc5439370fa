package xsd

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/identity"
)

// field is a field of a generated struct, or the root of a document.
type field struct {
	typ    *typeDef // not prepared yet, since types can contain themselves
	slot   func(owner bind.Ref, field, at int) bind.Ref
	number int
	leaf   *xmlio.Leaf // for an element of a simple type that cannot be nil
	plain  bool        // it is such a leaf, and its text says all there is to decode and to check
	root   bool        // the owner is the value itself
	exact  bool        // the value is of typ, and no type derived from it
	bind.Field
	constraints []*identity.Constraint

	term     int      // in the content model of the enclosing type
	members  []*field // of a group
	itemSize int      // of a group, in bytes
	inArray  bool
	branch   int // of a member of a choice
}

var untypedField = *rootField(bind.Field{Is: bind.Nillable}, anyType)

func rootField(table bind.Field, t *typeDef) *field {
	return &field{
		Field: table, typ: t, root: true, constraints: identity.Compile(table.Constraints),
		slot: func(owner bind.Ref, _, _ int) bind.Ref { return owner },
	}
}

func (f *field) name() QName              { return QName{Space: f.Space, Local: f.Name} }
func (f *field) is(flags bind.Flags) bool { return f.Is&flags != 0 }
func (f *field) repeated() bool           { return f.Is&bind.Repeated != 0 }

// stepName is what a path calls the field.
func (f *field) stepName() string { return cmp.Or(f.Name, "*") }

// wrapped reports whether the field is a Nillable.
func (f *field) wrapped(t *typeDef) bool { return f.Is&bind.Nillable != 0 && !f.root && !t.open }

// admits reports whether a wildcard takes names of a namespace.
func (f *field) admits(space string) bool {
	return slices.Contains(f.Spaces, space) != f.is(bind.Except)
}

// newValue allocates the value of a root field.
func (f *field) newValue(t *typeDef) bind.Ref {
	if f.New != nil {
		return f.New()
	}
	return t.new()
}

// add makes room for an occurrence, and gives the address of its value.
func (f *field) add(owner bind.Ref, t *typeDef) bind.Ref {
	if owner == nil {
		return nil
	}
	ref := f.slot(owner, f.number, bind.Add)
	if f.wrapped(t) {
		ref, _ = ref.(nillable).slot(bind.Add)
	}
	return ref
}

// drop takes back what add has just done.
func (f *field) drop(owner bind.Ref, t *typeDef) {
	if f.wrapped(t) && !f.repeated() {
		f.slot(owner, f.number, 0).(nillable).slot(bind.Drop)
	} else {
		f.slot(owner, f.number, bind.Drop)
	}
}

// addNil adds a nil occurrence. If it needs a value too, addNil gives the address.
func (f *field) addNil(owner bind.Ref, needsValue bool) bind.Ref {
	switch {
	case f.root || owner == nil:
		return owner
	case f.is(bind.NilPointer):
		f.slot(owner, f.number, bind.AddNil)
		return nil
	}
	at := 0
	if needsValue {
		at = bind.Add
	}
	value, isNil := f.slot(owner, f.number, bind.Add).(nillable).slot(at)
	*isNil = true
	return value
}

// occurrence is one element of a field. Its value can be nil only if the element is.
type occurrence struct {
	value bind.Ref
	typ   *typeDef
	isNil bool
}

var errEmptyItem = errors.New("the slice has an item that holds nothing")

// load gives an occurrence of an element. Its typ is nil if there is none.
func (f *field) load(owner bind.Ref, at int) (occurrence, error) {
	return f.occurrenceOf(f.slot(owner, f.number, at))
}

// occurrenceOf is load for what the slot has given.
func (f *field) occurrenceOf(ref bind.Ref) (occurrence, error) {
	if ref == nil && f.Is&(bind.NilPointer|bind.Repeated) != bind.NilPointer {
		return occurrence{}, nil
	}
	o := occurrence{value: ref, typ: f.typ.ready()}
	if f.Is&(bind.NilPointer|bind.Nillable) == 0 && o.typ.iface == nil {
		return o, nil
	}
	if _, nilItem := ref.(bind.Nil); nilItem || ref == nil {
		return occurrence{typ: o.typ, isNil: true}, nil
	}
	if f.wrapped(o.typ) {
		value, isNil := ref.(nillable).slot(0)
		o.value, o.isNil = value, *isNil
	}
	if o.typ.iface != nil && o.value != nil && !f.exact {
		if err := o.resolve(); err != nil {
			return occurrence{}, err
		}
	}
	switch {
	case o.value != nil || o.isNil:
		return o, nil
	case f.repeated():
		return occurrence{}, errEmptyItem
	}
	return occurrence{}, nil
}

// resolve replaces an interface with the value in it, and that value's type.
func (o *occurrence) resolve() error {
	if o.value = o.typ.iface(o.value, nil); o.value == nil {
		return nil
	}
	schema := o.typ.schema
	id, present := schema.Tables.TypeOf(o.value)
	switch {
	case id == "":
		return fmt.Errorf("a %T cannot stand for %s, since the schema has no name for it", o.value, o.typ.name.Local)
	case !present:
		o.value = nil
	case id != o.typ.complexTable.ID:
		actual := schema.byID[id].ready()
		if !actual.derivesFrom(o.typ) { // the interface of a shared type may have no method that stops it
			return fmt.Errorf("a %T cannot stand for %s, since it is not derived from it", o.value, o.typ.name.Local)
		}
		o.typ = actual
	}
	return nil
}
