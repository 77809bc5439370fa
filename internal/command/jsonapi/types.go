package jsonapi

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Types finds the types of a plan by their IDs. It is safe for concurrent use.
type Types struct {
	structs map[string]*plan.Struct
	simples map[string]*plan.Simple
	values  map[string]*datatype.Type
	derived map[string][]*plan.Struct
	// elements has the type of each global element.
	elements map[xsd.QName]string
}

// NewTypes indexes a plan.
func NewTypes(pkg *plan.Package) *Types {
	t := &Types{
		structs: map[string]*plan.Struct{}, simples: map[string]*plan.Simple{},
		values: map[string]*datatype.Type{}, derived: map[string][]*plan.Struct{}, elements: map[xsd.QName]string{},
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
	for _, s := range pkg.Simples {
		t.link(s.Table.ID)
	}
	return t
}

// link builds a simple type after those that it is made from.
func (t *Types) link(id string) *datatype.Type {
	if values := t.Values(id); values != nil {
		return values
	}
	switch table := t.simples[id].Table; {
	case table.Item != "":
		t.values[id] = datatype.List(t.link(table.Item))
	case table.Members != nil:
		var members []*datatype.Type
		for _, member := range table.Members {
			members = append(members, t.link(member))
		}
		t.values[id] = datatype.Union(members)
	default:
		t.values[id] = datatype.Restrict(t.link(table.Base), datatype.Facets(table.Facets))
	}
	return t.values[id]
}

// Struct returns nil if the ID is not that of a struct.
func (t *Types) Struct(id string) *plan.Struct { return t.structs[id] }

// Simple returns nil if the ID is not that of a simple type which the contract defines.
func (t *Types) Simple(id string) *plan.Simple { return t.simples[id] }

// Values returns the rules of a simple type, which may be built in.
func (t *Types) Values(id string) *datatype.Type {
	if name, builtin := strings.CutPrefix(id, "xs:"); builtin {
		return datatype.Builtin(name)
	}
	return t.values[id]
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
