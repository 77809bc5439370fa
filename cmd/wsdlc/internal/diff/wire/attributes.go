package wire

import (
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func attributeStep(a *schema.Attribute) string { return "/@" + a.Name.Local }

func requirement(required bool) string { return either(required, "required", "optional") }

// attributes compares those of two types, with the inherited ones.
func (c *comparison) attributes(here site, oldType, newType *schema.Type, was, is []*schema.Attribute) {
	m := matchNames(c, was, is, attributeName)
	if len(m.removed) == 1 && len(m.added) == 1 {
		m.by(func(a *schema.Attribute) string { return requirement(a.Required) + " " + likeness(a.Type) })
	}
	for _, p := range m.pairs {
		c.attribute(here.then(attributeStep(p.was)), p.was, p.is)
	}
	for _, a := range m.removed {
		at, w, global := here.then(attributeStep(a)), newType.AnyAttribute, c.is.attributes[a.Name]
		taken, anyValue := takes(w, a.Name, global != nil), unchecked(w, a.Name, global != nil)
		effect := change.Resized(!taken, anyValue || c.constrainsWhenAbsent(c.was, a)).With(change.Unreadable, a.Required)
		c.report(at, a.Position, note("removed", requirement(a.Required)+" attribute removed", effect))
		if taken && !anyValue {
			c.attributeValue(at, a, global)
		}
	}
	for _, a := range m.added {
		at, w, global := here.then(attributeStep(a)), oldType.AnyAttribute, c.was.attributes[a.Name]
		taken, anyValue := takes(w, a.Name, global != nil), unchecked(w, a.Name, global != nil)
		effect := change.Resized(a.Required || c.constrainsWhenAbsent(c.is, a), !taken).With(change.NewlyChecked, anyValue)
		c.report(at, a.Position, note("added", requirement(a.Required)+" attribute added", effect))
		if taken && !anyValue {
			c.attributeValue(at, global, a)
		}
	}
}

// likeness is the same for two types that make it likely that a declaration was only renamed.
func likeness(t *schema.Type) string { return either(t.Complex, "complex ", "simple ") + t.Name.Local }

func (c *comparison) attribute(at site, was, is *schema.Attribute) {
	c.names(at, is.Position, was.Name, is.Name)
	switch {
	case is.Required && !was.Required:
		c.report(at, is.Position, note("occurrence", "now required", change.Narrowed))
	case was.Required && !is.Required:
		c.report(at, is.Position, note("occurrence", "now optional", change.Unreadable))
	}
	if was.Inheritable != is.Inheritable {
		c.report(at, is.Position, note("alternative", either(is.Inheritable, "now", "no longer")+" inheritable, which can choose other types", change.Incompatible))
	}
	c.attributeValue(at, was, is)
}

// attributeValue leaves out derived types, since an attribute has no xsi:type.
func (c *comparison) attributeValue(at site, was, is *schema.Attribute) {
	c.constraint(at, is.Position, valueRule{was.Constraint, c.spaces.Of(was.Type), false}, valueRule{is.Constraint, c.spaces.Of(is.Type), false})
	c.keyedValue(at, is.Position, held{"@" + was.Name.Local, c.spaces.Of(was.Type), was.Constraint}, held{"@" + is.Name.Local, c.spaces.Of(is.Type), is.Constraint})
	c.typeNames(at, is.Position, was.Type, is.Type)
	c.simpleType(at, is.Position, was.Type, is.Type)
}
