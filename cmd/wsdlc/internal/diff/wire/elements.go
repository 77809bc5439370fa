package wire

import (
	"fmt"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// element compares two declarations, but not where or how often they occur.
func (c *comparison) element(from site, was, is *schema.Element) {
	visit(&c.graph, c.elementNodes, pair[*schema.Element]{was, is}, from, func(here site) {
		c.names(here, is.Position, was.Name, is.Name)
		_, wasInKey := c.was.field(was.Name.Local) // the field of an xs:key cannot be nillable
		_, isInKey := c.is.field(is.Name.Local)
		switch {
		case was.Nillable && !is.Nillable:
			c.report(here, is.Position, note("nillable", "no longer nillable", change.Resized(true, wasInKey)))
		case is.Nillable && !was.Nillable:
			c.report(here, is.Position, note("nillable", "now nillable", change.Unreadable.With(change.Narrowed, isInKey)))
		}
		c.constraint(here, is.Position, valueRule{was.Constraint, c.spaces.OfContent(was.Type), true}, valueRule{is.Constraint, c.spaces.OfContent(is.Type), true})
		c.keyedValue(here, is.Position, held{was.Name.Local, c.spaces.OfContent(was.Type), was.Constraint}, held{is.Name.Local, c.spaces.OfContent(is.Type), is.Constraint})
		c.identity(here, was, is)
		c.alternatives(here, was, is)
		c.declaredType(here, is.Position, family{was.Type, was.Block}, family{is.Type, is.Block})
	})
}

func (c *comparison) abstract(at site, what string, of schema.Component, was, is bool) {
	if was != is {
		c.report(at, of.Position, note("abstract", "the "+what+either(is, " is now abstract", " is no longer abstract"), change.Resized(is, was)))
	}
}

// valueRule is the default or fixed value of a declaration.
type valueRule struct {
	*schema.Constraint // nil if it has neither
	// values is nil for mixed content.
	values    *datatype.Type
	ofElement bool
}

func (r valueRule) String() string {
	return fmt.Sprintf("%s %q", either(r.Fixed, "fixed value", "default"), r.Value)
}

// refusesEmpty reports whether only a default or fixed value can make an empty element valid.
func (r valueRule) refusesEmpty() bool {
	return r.ofElement && r.values != nil && r.values.Check("", nil) != nil
}

// constraint compares default or fixed values.
func (c *comparison) constraint(at site, position source.Position, was, is valueRule) {
	report := func(text string, effect change.Effect) { c.report(at, position, note("value", text, effect)) }
	switch {
	case was.Constraint == nil && is.Constraint == nil:
	case was.Constraint == nil:
		// A reply may now leave it out and mean a value that the caller does not know of.
		report(is.String()+" added", change.Resized(is.Fixed, !is.Fixed || was.refusesEmpty()))
	case is.Constraint == nil:
		report(was.String()+" removed", change.Doubtful.With(change.Narrowed, is.refusesEmpty()))
	case was.Value != is.Value && (is.values == nil || !is.values.Equal(was.Value, nil, is.Value)):
		report(was.String()+" replaced by "+is.String(), change.Incompatible)
	case was.Fixed != is.Fixed:
		report(was.String()+" replaced by "+is.String(), change.Resized(is.Fixed, was.Fixed))
	case is.Fixed && was.values != nil && is.values != nil:
		if effect := c.values.CompareFixed(was.values, is.values, was.Value, is.Value); effect != (change.Effect{}) {
			report("the "+is.String()+" has other spellings", effect)
		}
	}
}
