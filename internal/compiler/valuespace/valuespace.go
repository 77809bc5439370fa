// Package valuespace gives the model's simple types the checks of package datatype.
package valuespace

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Cache holds the conversions made so far.
type Cache map[*schema.Type]*datatype.Type

// Of converts a simple type.
func (c Cache) Of(t *schema.Type) *datatype.Type {
	if converted := c[t]; converted != nil {
		return converted
	}
	var converted *datatype.Type
	switch {
	case t.Builtin && t.XSD11:
		converted = datatype.Builtin11(t.Name.Local)
	case t.Builtin:
		converted = datatype.Builtin(t.Name.Local)
	case t.Item != nil:
		converted = datatype.List(c.Of(t.Item))
	case t.Members != nil:
		members := make([]*datatype.Type, len(t.Members))
		for i, member := range t.Members {
			members[i] = c.Of(member)
		}
		converted = datatype.Union(members)
	default:
		converted = datatype.Restrict(c.Of(t.Base), datatype.Facets(t.Facets))
	}
	c[t] = converted
	return converted
}

// OfContent converts the type of an element's text. It gives nil if the element has no simple content.
func (c Cache) OfContent(t *schema.Type) *datatype.Type {
	if t.Complex {
		if t = t.Value; t == nil {
			return nil
		}
	}
	return c.Of(t)
}
