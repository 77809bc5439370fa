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
		effect := change.Resized(!admits(newType.AnyAttribute, a.Name), false).With(change.Unreadable, a.Required)
		c.report(here.then(attributeStep(a)), a.Position, note("removed", requirement(a.Required)+" attribute removed", effect))
	}
	for _, a := range m.added {
		effect := change.Resized(a.Required, !admits(oldType.AnyAttribute, a.Name))
		c.report(here.then(attributeStep(a)), a.Position, note("added", requirement(a.Required)+" attribute added", effect))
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
	c.constraint(at, is.Position, was.Constraint, is.Constraint, c.spaces.Of(is.Type))
	c.declaredType(at, is.Position, family{declared: was.Type}, family{declared: is.Type})
}
