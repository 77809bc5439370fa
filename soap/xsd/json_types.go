package xsd

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/jsontree"
)

// The keys that are no field's.
const (
	typeKey = "$type" // names the type of a value in an interface
	nilKey  = "$nil"  // marks a nil element that has attributes or a type
)

func nilMarked(v *jsontree.Value, f *field) (bool, error) {
	mark := v.Member(nilKey)
	if mark == nil || f.typ.open {
		return v.IsNull(), nil
	}
	if string(mark.Text) != "true" || !f.is(bind.Nillable) {
		return false, fmt.Errorf("%q can only be true, and only for a nillable element that has attributes or a type; otherwise write null", nilKey)
	}
	return true, nil
}

// typed reads a value, and first finds its type if it goes in an interface.
func (r *jsonReader) typed(v *jsontree.Value, f *field, into bind.Ref) error {
	declared := f.typ
	if declared.iface == nil || f.exact {
		return r.value(v, declared, into)
	}
	named := v.Member(typeKey)
	if held := declared.iface(into, nil); named == nil && !r.strict && !bind.Absent(held) {
		return json.Unmarshal(v.Text, held) // as in encoding/json, the caller has chosen the type
	}
	if named == nil && declared.is(bind.Abstract) && v.IsObject() {
		return fmt.Errorf("%s is abstract, so the object needs a %q; %s", declared.complexTable.ID, typeKey, choices("", f.typeIDs()))
	}
	if named == nil {
		// An unknown key is probably that of a derived type, and must not be lost.
		return r.object(v, declared, declared.iface(into, declared.new()), true)
	}
	id, _ := named.AsString()
	t := declared.schema.byID[id]
	if t == nil || !f.takes(t) {
		return fmt.Errorf("the %q %.80s cannot stand for %s; %s", typeKey, named.Text, declared.complexTable.ID, choices(id, f.typeIDs()))
	}
	return r.value(v, t, declared.iface(into, t.new()))
}

func (f *field) takes(t *typeDef) bool {
	return t == f.typ || (t.name.Local != "" && t.ready().substitutes(f.typ, f))
}

func (f *field) typeIDs() (ids []string) {
	for id, t := range f.typ.schema.byID {
		if t.complexTable != nil && !t.is(bind.Abstract) && f.takes(t) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}
