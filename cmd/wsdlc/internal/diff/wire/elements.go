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
		switch {
		case was.Nillable && !is.Nillable:
			c.report(here, is.Position, note("nillable", "no longer nillable", change.Narrowed))
		case is.Nillable && !was.Nillable:
			c.report(here, is.Position, note("nillable", "now nillable", change.Unreadable))
		}
		c.constraint(here, is.Position, was.Constraint, is.Constraint, c.spaces.OfContent(is.Type))
		c.identity(here, was, is)
		c.declaredType(here, is.Position, family{was.Type, was.Block}, family{is.Type, is.Block})
	})
}

func (c *comparison) abstract(at site, what string, of schema.Component, was, is bool) {
	if was != is {
		c.report(at, of.Position, note("abstract", "the "+what+either(is, " is now abstract", " is no longer abstract"), change.Resized(is, was)))
	}
}

// constraint compares default or fixed values. The type is nil for mixed content.
func (c *comparison) constraint(at site, position source.Position, was, is *schema.Constraint, t *datatype.Type) {
	describe := func(v *schema.Constraint) string {
		return fmt.Sprintf("%s %q", either(v.Fixed, "fixed value", "default"), v.Value)
	}
	var n change.Note
	switch {
	case was == nil && is == nil:
		return
	case was == nil:
		// A reply may now leave it out and mean a value that the caller does not know of.
		n = note("value", describe(is)+" added", change.Resized(is.Fixed, !is.Fixed))
	case is == nil:
		n = note("value", describe(was)+" removed", change.Doubtful)
	default:
		n = note("value", describe(was)+" replaced by "+describe(is), change.Incompatible)
		if was.Value == is.Value || (t != nil && t.Equal(was.Value, nil, is.Value)) {
			if was.Fixed == is.Fixed {
				return
			}
			n.Effect = change.Resized(is.Fixed, was.Fixed)
		}
	}
	c.report(at, position, n)
}
