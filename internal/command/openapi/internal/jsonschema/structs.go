package jsonschema

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// The keys that are no field's.
const (
	typeKey = "$type"
	nilKey  = "$nil"
)

// Describer makes the schemas of one contract's types.
type Describer struct {
	components *Components
	plan       *plan.Package
	types      *jsonapi.Types
	// defined are the simple types that are not built in. Those that have a name get a component.
	defined map[*datatype.Type]*plan.Simple
}

// NewDescriber returns a describer that adds to components.
func NewDescriber(components *Components, contract *jsonapi.Contract) *Describer {
	d := &Describer{components: components, plan: contract.Plan, types: contract.Types, defined: map[*datatype.Type]*plan.Simple{}}
	for _, s := range contract.Plan.Simples {
		d.defined[d.types.Values(s.Table.ID)] = s
	}
	return d
}

// AddAll adds a component for every named type and global element.
func (d *Describer) AddAll() {
	for _, s := range d.plan.Structs {
		d.structRef(s)
	}
	for _, s := range d.plan.Simples {
		d.simple(d.types.Values(s.Table.ID), s.Underlying)
	}
	for _, e := range d.plan.Elements {
		d.ref(cmp.Or(e.Descriptor, e.Table.Name+"Element"), func() *Schema { return d.Element(e) })
	}
}

// Element returns the schema of a body, a header, a fault's detail or a document.
func (d *Describer) Element(e *plan.Element) *Schema {
	return d.occurrence(e.Table, e.Type).Describe(contractDoc(e.Doc)...)
}

func (d *Describer) ref(name string, build func() *Schema) *Schema {
	return d.components.ref(componentKey{d.types, name}, build)
}

// contractDoc leaves out the first paragraph, which tells a Go programmer what the name stands for.
func contractDoc(doc plan.Doc) plan.Doc { return doc[min(1, len(doc)):] }

// occurrence describes one of the values that a field holds, whose Go type is held.
func (d *Describer) occurrence(f bind.Field, held plan.Type) *Schema {
	var s *Schema
	target := d.types.Struct(f.Type)
	switch {
	case held == xsdType("Any"):
		s = d.components.Raw()
	case held == xsdType("Attr"):
		s = d.components.attr()
	case f.Kind == bind.Text:
		s = Of("string")
	case target == nil:
		s = d.simple(d.types.Values(f.Type), held)
		if jsonapi.Has(f, bind.Fixed) {
			s.Const = constant(d.types.Values(f.Type), d.underlying(held), f.Value)
		}
	case target.Polymorphic:
		s = d.familyRef(target, f)
	default:
		s = d.structRef(target)
	}
	if f.Alternatives != nil {
		s.leaveOpen("that the value has the type which its attributes choose")
	}
	if len(f.Constraints) > 0 {
		s.leaveOpen("the keys, and the references to them, within this value")
	}
	switch {
	case jsonapi.Has(f, bind.Nillable) && target != nil && (target.Polymorphic || d.hasAttributes(target)):
		return &Schema{AnyOf: []*Schema{s, Of("null"), d.components.nilObject()}}
	case jsonapi.Has(f, bind.Nillable|bind.NilPointer):
		return orNull(s)
	}
	return s
}

func (d *Describer) hasAttributes(s *plan.Struct) bool {
	return slices.ContainsFunc(d.types.Keys(s), func(f *plan.Field) bool {
		return f.Table.Kind == bind.Attribute || f.Table.Kind == bind.AnyAttribute
	})
}

// field describes the value of a key.
func (d *Describer) field(f *plan.Field, count occurs) *Schema {
	held, repeated := f.Type, f.Access == plan.ByIndex || f.Access == plan.ByPointerIn
	if repeated {
		held = *held.Elem
	}
	for held.Form == plan.Pointer || held.Form == plan.Nillable {
		held = *held.Elem
	}
	s, plain := d.occurrence(f.Table, held), !jsonapi.Has(f.Table, bind.Nillable|bind.NilPointer)
	switch {
	case repeated && plain:
		return d.array(s, held, count)
	case repeated:
		return d.array(s, f.Type, count)
	case plain && !jsonapi.Has(f.Table, bind.Optional) && d.underlying(held).Form == plan.Slice && d.types.Values(f.Table.Type).Check("", nil) == nil:
		return orNull(s) // which an empty slice is written as
	}
	return s
}

// array describes a slice whose items have the Go type item.
func (d *Describer) array(items *Schema, item plan.Type, count occurs) *Schema {
	s := Array(items)
	s.MinItems, s.MaxItems = count.least, count.most
	if d.underlying(item) == (plan.Type{Name: "uint8"}) {
		return &Schema{AnyOf: []*Schema{base64(count), s}}
	}
	return s
}

func (d *Describer) structRef(s *plan.Struct) *Schema {
	return d.ref(s.Table.ID, func() *Schema {
		if s.Slice {
			return d.field(s.Fields[0], occurs{}).Describe(contractDoc(s.Doc)...)
		}
		return d.object(s)
	})
}

func (d *Describer) object(s *plan.Struct) *Schema {
	object := Object(nil).Describe(contractDoc(s.Doc)...)
	if s.Polymorphic || s.Substitute {
		object.Properties.Add(typeKey, &Schema{Type: Types{"string"}, Const: Literal(s.Table.ID)})
	}
	rules := readContent(d.types, s)
	for _, f := range d.types.Keys(s) {
		count := rules.counts[f]
		if !jsonapi.Has(f.Table, bind.Optional) && f.Table.Kind != bind.AnyAttribute {
			object.Required, count.least = append(object.Required, f.Name), max(count.least, 1)
		}
		object.Properties.Add(f.Name, d.field(f, count).Describe(f.Doc...))
	}
	object.AllOf = rules.choices
	if rules.incomplete {
		object.leaveOpen("some rules on the order and number of its children")
	}
	for _, owner := range d.types.Lineage(s) {
		noteAssertions(object, owner.Table.Assertions)
	}
	if s.Table.Is&bind.Choice != 0 {
		demandOneBranch(object, s.Fields)
	}
	return object
}
