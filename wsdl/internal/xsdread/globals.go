package xsdread

import (
	"cmp"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// globals builds every global component.
func (b *builders) globals() {
	for _, def := range b.index.ordered {
		switch {
		case def.replaced:
		case def.kind == "type":
			b.types.globalType(def)
		case def.kind == "element":
			b.elements.globalElement(def)
		case def.kind == "attribute":
			b.attributes.globalAttribute(def)
		case def.kind == "group":
			b.models.group(def, def.node.Position)
		default:
			b.attributes.attributeGroup(def, def.node.Position)
		}
	}
}

// finish fills the types that nothing has needed yet, and does the work that waited for that.
func (b *builders) finish() {
	for i := 0; i < len(b.types.queue); i++ { //nolint:intrange // the list grows meanwhile
		b.types.complete(b.types.queue[i], b.types.queue[i].Position)
	}
	for i := 0; i < len(b.later); i++ { //nolint:intrange // so does this one
		b.later[i]()
	}
}

// set returns the global components, with their substitution groups linked.
func (b *builders) set() *schema.Set {
	set := &schema.Set{XSD11: b.xsd11, Elements: slices.Collect(maps.Values(b.elements.standIns))}
	for _, def := range b.index.ordered {
		switch {
		case def.replaced:
		case def.typ != nil && !def.typ.Builtin:
			set.Types = append(set.Types, def.typ)
		case def.element != nil:
			set.Elements = append(set.Elements, def.element)
		case def.attribute != nil:
			set.Attributes = append(set.Attributes, def.attribute)
		}
	}
	slices.SortFunc(set.Types, func(a, b *schema.Type) int { return compareNames(a.Name, b.Name) })
	slices.SortFunc(set.Elements, func(a, b *schema.Element) int { return compareNames(a.Name, b.Name) })
	slices.SortFunc(set.Attributes, func(a, b *schema.Attribute) int { return compareNames(a.Name, b.Name) })
	b.elements.linkSubstitutes(set.Elements)
	ambiguity := ambiguityCheck{log: b.log, effort: maxEffort, elementsFirst: b.xsd11}
	for _, t := range b.types.queue {
		if b.costs.chargeContent(t) {
			ambiguity.check(t)
		}
	}
	return set
}

func compareNames(a, b schema.Name) int {
	return cmp.Or(cmp.Compare(a.Local, b.Local), cmp.Compare(a.Space, b.Space))
}
