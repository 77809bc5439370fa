package jsonapi

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Types finds the types of a plan by their IDs. It is safe for concurrent use.
type Types struct {
	schema  *xsd.Schema
	structs map[string]*plan.Struct
	simples map[string]*plan.Simple
	derived map[string][]*plan.Struct
	// elements has the type of each global element.
	elements map[xsd.QName]string
}

// NewTypes takes a contract that has kept its plan.
func NewTypes(contract *dynamic.Contract) *Types {
	pkg := contract.Plan
	t := &Types{
		schema: contract.Schema, structs: map[string]*plan.Struct{}, simples: map[string]*plan.Simple{},
		derived: map[string][]*plan.Struct{}, elements: map[xsd.QName]string{},
	}
	for _, e := range pkg.Elements {
		t.elements[xsd.QName{Space: e.Table.Space, Local: e.Table.Name}] = e.Table.Type
	}
	for _, s := range pkg.Structs {
		t.structs[s.Table.ID] = s
		t.derived[s.Table.Base] = append(t.derived[s.Table.Base], s)
	}
	for _, s := range pkg.Simples {
		t.simples[s.Table.ID] = s
	}
	return t
}

// Struct returns nil if the ID is not that of a struct.
func (t *Types) Struct(id string) *plan.Struct { return t.structs[id] }

// Simple returns nil if the ID is not that of a simple type which the contract defines.
func (t *Types) Simple(id string) *plan.Simple { return t.simples[id] }

// Values returns the rules of a simple type, which may be built in.
func (t *Types) Values(id string) *datatype.Type { return t.schema.Model().Type(id).Ready().Simple }

// Holders returns the key that holds the elements of each label in the content models of a struct.
// It is nil for a label whose elements can be in several places.
func (t *Types) Holders(s *plan.Struct) map[string]*plan.Field {
	var keys []*plan.Field
	for _, owner := range t.Lineage(s) {
		keys = append(keys, owner.Fields...)
	}
	holders, linked := map[string]*plan.Field{}, t.schema.Model().Type(s.Table.ID).Ready()
	labels := linked.Labels()
	for i, f := range linked.Fields {
		for _, member := range append(slices.Clip(f.Members), f) {
			if member.Kind != bind.Element && member.Kind != bind.AnyElement {
				continue
			}
			label, holder := labels[member.Term], keys[i]
			if _, taken := holders[label]; taken {
				holder = nil
			}
			holders[label] = holder
		}
	}
	return holders
}

// Derived returns the structs that extend or restrict s directly.
func (t *Types) Derived(s *plan.Struct) []*plan.Struct { return t.derived[s.Table.ID] }

// Lineage returns the structs whose fields s has: those that it embeds, outermost base first, and itself.
func (t *Types) Lineage(s *plan.Struct) []*plan.Struct {
	if s.Embeds == "" {
		return []*plan.Struct{s}
	}
	return append(t.Lineage(t.structs[s.Table.Base]), s)
}

// Keys returns the fields that are the keys of a struct's object, in the order in which they are written.
func (t *Types) Keys(s *plan.Struct) (fields []*plan.Field) {
	for _, owner := range t.Lineage(s) {
		fields = append(fields, owner.Fields...)
	}
	return slices.DeleteFunc(fields, func(f *plan.Field) bool { return f.Access == plan.ViaBase })
}

// Has reports whether a field has any of the flags.
func Has(f bind.Field, flags bind.Flags) bool { return f.Is&flags != 0 }
