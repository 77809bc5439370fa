package planner

import (
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/storage"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (b *builder) field(f *survey.Field) *plan.Field {
	named := b.names.Fields[f]
	field := &plan.Field{Table: b.fieldTable(f), Name: named.Name, Doc: b.docs.fieldDoc(f), Type: b.occurrenceType(f), OmitZero: f.Optional}
	if named.OrDefault != "" {
		text := b.storage.Values(f.Type).Normalize(field.Table.Value)
		field.Getter = &plan.Getter{Name: named.OrDefault, Default: storage.Literal(b.storage.SimpleOf(f).Type, text)}
	}
	if f.Kind != bind.Text {
		b.hold(f, field)
	}
	return field
}

// hold wraps the type of one value in what its field needs to tell how many there are.
func (b *builder) hold(f *survey.Field, field *plan.Field) {
	polymorphic := f.Kind == bind.Element && b.storage.Polymorphic(f.Type)
	tellsAbsence := polymorphic
	if f.Kind == bind.Element && f.Element.Nillable {
		switch {
		case f.Type.IsOpen():
			field.Table.Is |= bind.Nillable
		case (f.Optional && !f.Repeated) || polymorphic || f.Type.HasAttributes():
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
	case !tellsAbsence && (f.Optional || b.storage.Indirect(f) || f.Kind == bind.AnyElement):
		field.Type, field.Access = field.Type.In(plan.Pointer), plan.ByPointer
	}
}

// readers gives a struct by pointer, so that calls can be chained, and a simple value as itself.
func (b *builder) readers(getters []*names.Getter) (readers []plan.Reader) {
	for _, getter := range getters {
		f := getter.Field
		r := plan.Reader{Name: getter.Name, Field: b.field(f), Result: b.occurrenceType(f)}
		switch isElement := f.Kind == bind.Element; {
		case f.Repeated:
			r.Result = r.Field.Type
		case getter.AsBase:
			r.Result, r.Accessor = plan.Type{Name: b.id(f.Type)}.In(plan.Pointer), b.names.Types[f.Type].Accessor
		case r.Result == anyType, isElement && f.Type.IsStruct() && f.Type.ArrayItem == nil && !b.storage.Polymorphic(f.Type):
			r.Result = r.Result.In(plan.Pointer)
		}
		readers = append(readers, r)
	}
	return readers
}

func (b *builder) fieldTable(f *survey.Field) bind.Field {
	name := f.Component().Name
	table := bind.Field{Kind: f.Kind, Space: name.Space, Name: name.Local}
	table.Is = flagIf(f.Optional, bind.Optional) | flagIf(f.Repeated, bind.Repeated) | flagIf(f.SameBranch, bind.SameBranch)
	switch w := f.Wildcard; {
	case w != nil:
		describeWildcard(&table, w, f.Open)
	case f.Item != nil:
		table.Type = b.names.Items[f.Item].ID
	default:
		table.Type = b.id(f.Type)
	}
	if f.Element != nil {
		table.Is |= blockFlags(f.Element.Block)
		table.Constraints = constraints(f.Element.Identity)
		table.Alternatives = b.alternatives(f.Element)
	}
	table.Is |= flagIf(f.Attribute != nil && f.Attribute.Inheritable, bind.Inheritable)
	if c := f.Constraint(); c != nil {
		table.Value = c.Value
		table.Is |= flagIf(c.Fixed, bind.Fixed) | flagIf(!c.Fixed || (f.Attribute != nil && f.Attribute.Implied), bind.Default)
	}
	return table
}

func describeWildcard(table *bind.Field, w *schema.Wildcard, open *schema.OpenContent) {
	table.Spaces = w.Spaces
	for _, name := range w.NotNames {
		table.NotNames = append(table.NotNames, name.String())
	}
	table.Is |= flagIf(w.Except, bind.Except) | flagIf(w.Processing == schema.Lax, bind.Lax) | flagIf(w.Processing == schema.Skip, bind.Skip) |
		flagIf(w.NotDefined, bind.NotDefined) | flagIf(w.NotSiblings, bind.NotSiblings)
	if open != nil {
		table.Is |= flagIf(open.Suffix, bind.Suffix) | flagIf(!open.Suffix, bind.Interleave)
	}
}

func constraints(identity []*schema.IdentityConstraint) (tables []bind.Constraint) {
	for _, c := range identity {
		tables = append(tables, bind.Constraint{Name: c.Name.String(), Refer: c.Refer.String(), Key: c.Kind == schema.Key, Selector: c.Selector, Fields: c.Fields})
	}
	return tables
}

func flagIf(condition bool, flags bind.Flags) bind.Flags {
	if condition {
		return flags
	}
	return 0
}

func blockFlags(block schema.Derivation) bind.Flags {
	return flagIf(block&schema.Extension != 0, bind.BlockExtension) | flagIf(block&schema.Restriction != 0, bind.BlockRestriction)
}
