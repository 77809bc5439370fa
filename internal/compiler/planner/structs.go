package planner

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (b *builder) complex(t *survey.Type) *plan.Struct {
	inherited, polymorphic := t.InheritedFields(), b.storage.Polymorphic(t)
	s := &plan.Struct{
		Table: b.complexTable(t), Name: b.id(t), Doc: b.docs.structDoc(t), Embeds: b.names.Types[t].Embedded,
		First: len(inherited), Slice: t.ArrayItem != nil, Validates: true, Overrides: b.codecs.overrides(t),
		Interface: b.family(t), Polymorphic: polymorphic, Widenings: b.widenings(t),
		Substitute: t.CanStandIn() && (polymorphic || len(b.storage.Interfaces(t.Base)) > 0),
		Codecs:     b.codecs.ofStruct(t, &b.names.Types[t].Members, slices.Concat(inherited, t.Fields)), Readers: b.readers(b.names.Types[t].Getters),
	}
	s.Allocates = s.Substitute && slices.ContainsFunc(b.storage.Interfaces(t), func(family *survey.Type) bool { return b.inFields[family] })
	for _, f := range t.Fields {
		field := b.field(f)
		if f.InBase {
			field.Access, field.BaseField = plan.ViaBase, holderOf(f, inherited)
		}
		s.Fields = append(s.Fields, field)
	}
	return s
}

// holderOf returns the number of the inherited field that holds what a wildcard admits.
func holderOf(wildcard *survey.Field, inherited []*survey.Field) int {
	for i, f := range slices.Backward(inherited) {
		if f.Kind == wildcard.Kind && (f.Open == nil) == (wildcard.Open == nil) {
			return i
		}
	}
	return -1
}

func (b *builder) complexTable(t *survey.Type) bind.Complex {
	return bind.Complex{
		ID: b.id(t), Space: t.Name.Space, Name: t.Name.Local, Base: b.id(t.Base), Model: t.Model, Assertions: assertions(t),
		Is: blockFlags(t.Block) | flagIf(t.Abstract, bind.Abstract) | flagIf(t.ArrayItem != nil, bind.Array) |
			flagIf(t.Parts != nil, bind.Parts) | flagIf(t.Base != nil && t.Derivation == schema.Restriction, bind.Restriction),
	}
}

// family gives the interface of a type, or nil.
func (b *builder) family(t *survey.Type) *plan.Interface {
	if !b.storage.HasInterface(t) {
		return nil
	}
	family := &plan.Interface{Name: b.names.Types[t].Interface, Accessor: b.names.Types[t].Accessor, Doc: b.docs.interfaceDoc(t), Imported: b.importedInterface(t)}
	if above := b.storage.Interfaces(t.Base); len(above) > 0 {
		family.Embeds = b.names.Types[above[0]].Interface
	}
	return family
}

// widenings let a restriction, which embeds nothing, satisfy the interfaces of its bases.
func (b *builder) widenings(t *survey.Type) (methods []plan.Widening) {
	if t.Embedded() != nil {
		return nil
	}
	for _, base := range b.storage.Interfaces(t.Base) {
		if accessor := b.names.Types[base].Accessor; accessor != "" {
			methods = append(methods, plan.Widening{Accessor: accessor, Base: b.id(base)})
		}
	}
	return methods
}

func (b *builder) item(item *survey.Item) *plan.Struct {
	named := b.names.Items[item]
	s := &plan.Struct{
		Table: bind.Complex{ID: named.ID, Is: flagIf(item.Choice, bind.Choice)}, Name: named.ID, Doc: b.docs.itemDoc(item),
		Codecs: b.codecs.ofStruct(nil, &named.Members, item.Fields), Readers: b.readers(named.Getters),
	}
	if common := b.storage.CommonBase(item); common != nil {
		s.Selector = &plan.Selector{Name: named.Selector, Interface: b.names.Types[common].Interface}
	}
	for _, f := range item.Fields {
		s.Fields = append(s.Fields, b.field(f))
	}
	return s
}
