package dynamic

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/assertion"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// builder does in memory what package templates does in tables.gen.go and slots.gen.go.
type builder struct {
	simples map[string]*plan.Simple
	structs map[string]*plan.Struct
	// interfaces has the name of each generated interface.
	interfaces map[string]bool
}

func newTables(pkg *plan.Package) *bind.Tables {
	b := newBuilder(pkg)
	tables := &bind.Tables{
		Elements: b.roots(pkg.Elements), Parts: b.roots(pkg.Parts), Attributes: pkg.Attributes,
		Open: pkg.Open, Partial: pkg.Partial, XSD11: pkg.XSD11, TypeOf: typeOf,
	}
	if pkg.XPath {
		tables.XPath = assertion.XPath()
	}
	for _, n := range pkg.Namespaces {
		if n.Prefix != "" {
			tables.Prefixes = append(tables.Prefixes, xmlio.Namespace{Prefix: n.Prefix, URI: n.URI})
		}
	}
	for _, s := range pkg.Simples {
		tables.Simple = append(tables.Simple, b.simple(s))
	}
	for _, s := range pkg.Structs {
		tables.Complex = append(tables.Complex, b.complex(s))
	}
	return tables
}

func newBuilder(pkg *plan.Package) *builder {
	b := &builder{simples: map[string]*plan.Simple{}, structs: map[string]*plan.Struct{}, interfaces: map[string]bool{}}
	for _, s := range pkg.Simples {
		b.simples[s.Name] = s
	}
	for _, s := range pkg.Structs {
		b.structs[s.Name] = s
		if s.Interface != nil {
			b.interfaces[s.Interface.Name] = true
		}
	}
	return b
}

// simple needs a slot only for a list, since a named type is held as its underlying one.
func (b *builder) simple(s *plan.Simple) *bind.Simple {
	table := s.Table
	if s.Access == plan.ByIndex {
		table.Slot = b.goType(s.Underlying).item
	}
	return &table
}

func (b *builder) complex(s *plan.Struct) *bind.Complex {
	table, id := s.Table, s.Table.ID
	table.New = func() bind.Ref { return &record{typeID: id} }
	table.Slot = b.cells(s).slot
	if s.Polymorphic {
		table.Interface = bind.Interface[anyRecord]
	}
	table.Fields = make([]bind.Field, len(s.Fields))
	for i, f := range s.Fields {
		table.Fields[i] = f.Table
		table.Fields[i].Key = f.Name
	}
	return &table
}

// cells describes the fields of a struct, those that it inherits first.
func (b *builder) cells(s *plan.Struct) cells {
	var all cells
	if s.Embeds != "" {
		all = b.cells(b.structs[s.Embeds])
	}
	all = slices.Grow(all, len(s.Fields))
	for _, f := range s.Fields {
		if f.Access == plan.ViaBase {
			all = append(all, all[f.BaseField])
			continue
		}
		held := b.goType(occurrenceType(f))
		all = append(all, cell{index: len(all), access: f.Access, new: held.new, isText: f.Access == plan.Direct && held == leafTypes["string"]})
	}
	return all
}

// occurrenceType leaves out the pointer or slice that tells how many occurrences a field has.
func occurrenceType(f *plan.Field) plan.Type {
	switch f.Access {
	case plan.ByPointer, plan.ByIndex:
		return *f.Type.Elem
	case plan.ByPointerIn:
		return *f.Type.Elem.Elem
	}
	return f.Type
}

func (b *builder) roots(elements []*plan.Element) []bind.Field {
	fields := make([]bind.Field, len(elements))
	for i, e := range elements {
		fields[i] = e.Table
		if e.Allocates {
			fields[i].New = b.goType(e.Type).new
		}
	}
	return fields
}

// goType gives the stand-in for a type of the plan.
func (b *builder) goType(t plan.Type) *goType {
	switch {
	case t.Form == plan.Nillable:
		return b.goType(*t.Elem).nillable
	case t.Form == plan.Slice && t.Elem.Name == "byte":
		return bytesType
	case t.Form == plan.Slice:
		return b.goType(*t.Elem).list
	case t.Package == "" && b.simples[t.Name] != nil:
		return b.goType(b.simples[t.Name].Underlying)
	case t.Package == "" && b.structs[t.Name] != nil:
		return recordType
	case t.Package == "" && b.interfaces[t.Name]:
		return interfaceType
	}
	return leafTypes[t.String()]
}
