package planner

import (
	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func flagIf(condition bool, flags bind.Flags) bind.Flags {
	if condition {
		return flags
	}
	return 0
}

func blockFlags(block schema.Derivation) bind.Flags {
	return flagIf(block&schema.Extension != 0, bind.BlockExtension) | flagIf(block&schema.Restriction != 0, bind.BlockRestriction)
}

// firstField counts the fields that a type inherits.
func (t *typeInfo) firstField() (count int) {
	for base := t.embedded(); base != nil; base = base.embedded() {
		count += len(base.fields)
	}
	return count
}

func (p *planner) buildStruct(t *typeInfo) *plan.Struct {
	s := &plan.Struct{
		Table: bind.Complex{ID: t.id, Space: t.Name.Space, Name: t.Name.Local, Model: t.content.Model},
		Name:  t.id, Doc: p.structDoc(t), First: t.firstField(), Slice: t.ArrayItem != nil, Validates: true,
		Interface: t.iface, Polymorphic: t.polymorphic, Widenings: widenings(t),
		Substitute: t.Name.Local != "" && (t.polymorphic || len(t.base.interfaces()) > 0),
	}
	s.Table.Is = blockFlags(t.Block) | flagIf(t.Abstract, bind.Abstract) | flagIf(s.Slice, bind.Array) | flagIf(t.parts != nil, bind.Parts)
	if t.base != nil {
		s.Table.Base = t.base.id
		s.Table.Is |= flagIf(t.Derivation == schema.Restriction, bind.Restriction)
	}
	if base := t.embedded(); base != nil {
		s.Embeds = base.id
	}
	for _, f := range t.fields {
		field := p.buildField(f)
		if f.stored {
			field.Access, field.BaseField = plan.ViaBase, s.First-1
			for at := t.embedded(); len(at.fields) == 0 || at.fields[len(at.fields)-1].kind != bind.AnyAttribute; at = at.embedded() {
				field.BaseField -= len(at.fields)
			}
		}
		s.Fields = append(s.Fields, field)
	}
	return s
}

func (p *planner) buildItem(item *itemInfo) *plan.Struct {
	s := &plan.Struct{
		Table: bind.Complex{ID: item.id, Is: flagIf(item.Choice, bind.Choice)},
		Name:  item.id, Doc: p.itemDoc(item), Selector: selector(item),
	}
	for _, f := range item.fields {
		s.Fields = append(s.Fields, p.buildField(f))
	}
	return s
}

// valueType is the Go type of one element.
func (p *planner) valueType(t *typeInfo) plan.Type {
	switch {
	case t.isOpen():
		return xsdType("Any")
	case t.polymorphic:
		return named(t.iface.Name)
	case t.Complex:
		return named(t.id)
	}
	return p.simpleOf(t).Type
}

func (p *planner) buildField(f *fieldInfo) *plan.Field {
	field := &plan.Field{Table: fieldTable(f), Name: f.name, Doc: fieldDoc(f), OmitZero: f.Optional}
	switch f.kind {
	case bind.Element:
		field.Type = p.valueType(f.typ)
	case bind.Attribute, bind.Value:
		field.Type = p.simpleOf(f.typ).Type
	case bind.AnyElement:
		field.Type = xsdType("Any")
	case bind.AnyAttribute:
		field.Type = xsdType("Attr")
	case bind.Text:
		field.Type = stringType
		return field
	case bind.Group:
		field.Type = named(f.item.id)
	}
	if f.getter != "" {
		text := p.values.Of(f.typ.Type).Normalize(field.Table.Value)
		field.Getter = &plan.Getter{Name: f.getter, Default: literal(f.typ.simple.Underlying, text)}
	}
	hold(f, field)
	return field
}

// hold wraps the type of one value in what its field needs to tell how many there are.
func hold(f *fieldInfo, field *plan.Field) {
	tellsAbsence := f.kind == bind.Element && f.typ.polymorphic
	if f.kind == bind.Element && f.Element.Nillable {
		switch {
		case f.typ.isOpen():
			field.Table.Is |= bind.Nillable
		case (f.Optional && !f.Repeated) || f.typ.polymorphic || f.typ.hasAttributes():
			field.Table.Is |= bind.Nillable
			field.Type, tellsAbsence = field.Type.In(plan.Nillable), true
		default:
			field.Table.Is |= bind.NilPointer
			field.Type, field.Access = field.Type.In(plan.Pointer), plan.ByPointer
		}
	}
	switch {
	case f.Repeated && field.Access == plan.ByPointer:
		field.Type, field.Access = field.Type.In(plan.Slice), plan.ByPointerIn
	case f.Repeated:
		field.Type, field.Access = field.Type.In(plan.Slice), plan.ByIndex
	case !tellsAbsence && (f.Optional || f.indirect || f.kind == bind.AnyElement):
		field.Type, field.Access = field.Type.In(plan.Pointer), plan.ByPointer
	}
}

func (t *typeInfo) hasAttributes() bool {
	return t != nil && (len(t.Attributes) > 0 || t.AnyAttribute != nil || t.embedded().hasAttributes())
}

func fieldTable(f *fieldInfo) bind.Field {
	table := bind.Field{Kind: f.kind, Space: f.xmlName().Space, Name: f.xmlName().Local}
	table.Is = flagIf(f.Optional, bind.Optional) | flagIf(f.Repeated, bind.Repeated) | flagIf(f.SameBranch, bind.SameBranch)
	switch w := f.Wildcard; {
	case w != nil:
		table.Spaces = w.Spaces
		table.Is |= flagIf(w.Except, bind.Except) | flagIf(w.Processing == schema.Lax, bind.Lax) | flagIf(w.Processing == schema.Skip, bind.Skip)
	case f.item != nil:
		table.Type = f.item.id
	case f.typ != nil:
		table.Type = f.typ.id
	}
	if f.Element != nil {
		table.Is |= blockFlags(f.Element.Block)
	}
	if c := f.constraint(); c != nil {
		table.Value = c.Value
		table.Is |= flagIf(c.Fixed, bind.Fixed) | flagIf(!c.Fixed, bind.Default)
	}
	return table
}
