package jsonschema

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// familyRef describes an element that can have a derived type. It has a family of its own if it
// blocks some of those, or has type alternatives.
func (d *Describer) familyRef(base *plan.Struct, element bind.Field) *Schema {
	const blocks = bind.BlockExtension | bind.BlockRestriction
	blocked := (element.Is | base.Table.Is) & blocks
	if blocked == base.Table.Is&blocks && element.Alternatives == nil {
		return d.ref(base.Interface.Name, func() *Schema { return d.family(base, d.substitutes(base, blocked)) })
	}
	members := d.substitutes(base, blocked)
	for _, alternative := range element.Alternatives {
		if s := d.types.Struct(alternative.Type); s != nil && !slices.Contains(members, s) {
			members = append(members, s)
		}
	}
	return d.family(base, members)
}

func (d *Describer) family(base *plan.Struct, members []*plan.Struct) *Schema {
	s := &Schema{Discriminator: &Discriminator{PropertyName: typeKey}}
	for _, member := range members {
		if member.Table.Is&bind.Abstract != 0 {
			continue
		}
		branch := d.structRef(member)
		if member != base {
			branch.Required = []string{typeKey}
		}
		s.OneOf = append(s.OneOf, branch)
		s.Discriminator.Mapping.Add(member.Table.ID, branch.Ref)
	}
	if len(s.OneOf) == 0 {
		return &Schema{Not: new(Schema), Description: base.Table.ID + " is abstract, and the contract derives nothing from it."}
	}
	return s
}

// substitutes returns base, and the types that an xsi:type can name in its place.
func (d *Describer) substitutes(base *plan.Struct, blocked bind.Flags) []*plan.Struct {
	found := []*plan.Struct{base}
	for _, derived := range d.types.Derived(base) {
		method := bind.BlockExtension
		if derived.Table.Is&bind.Restriction != 0 {
			method = bind.BlockRestriction
		}
		if derived.Table.Name != "" && blocked&method == 0 {
			found = append(found, d.substitutes(derived, blocked)...)
		}
	}
	return found
}
