package wire

import (
	"slices"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// layout is all that a type lets an element hold, whether it is inherited or not.
type layout struct {
	value      *schema.Type
	content    *schema.Particle
	attributes []*schema.Attribute
	open       []*schema.Wildcard // that of the open content, if there is any
}

func layoutOf(t *schema.Type) layout {
	l := layout{value: t.Value, content: group(schema.Sequence)}
	if !t.Complex {
		l.value = t
	}
	if t.OpenContent != nil {
		l.open = append(l.open, t.OpenContent.Wildcard)
	}
	for ; t != nil && t.Complex; t = t.Base {
		l.attributes = slices.Concat(t.Attributes, l.attributes)
		if t.Content != nil {
			l.content.Children = slices.Insert(l.content.Children, 0, t.Content)
		}
		if t.Derivation != schema.Extension {
			break
		}
	}
	return l
}

// holds words the kind of content.
func holds(t *schema.Type, l layout) string {
	switch {
	case t.ArrayItem != nil:
		return "an array"
	case l.value != nil:
		return "text"
	case len(l.content.Children) == 0 && !t.Mixed:
		return "empty"
	}
	return "elements"
}

// complexType compares two types of which at least one is complex, without those derived from them.
func (c *comparison) complexType(from site, was, is *schema.Type) {
	visit(&c.graph, c.typeNodes, pair[*schema.Type]{was, is}, from, func(here site) {
		old, next := layoutOf(was), layoutOf(is)
		position := is.Position
		if is.Builtin {
			position = was.Position
		}
		switch {
		case was.ArrayItem != nil && is.ArrayItem != nil:
			// The name of an item means nothing in SOAP encoding.
			c.declaredType(here.then("/"+was.ArrayItem.Name.Local), position, family{declared: was.ArrayItem.Type}, family{declared: is.ArrayItem.Type})
		case old.value != nil && next.value != nil:
			c.simpleType(here, valuePosition(is, position), old.value, next.value)
		case old.value == nil && next.value == nil && was.ArrayItem == nil && is.ArrayItem == nil:
			c.content(here, position, old, next)
			c.openContent(here, position, was.OpenContent, is.OpenContent)
			if was.Mixed != is.Mixed {
				c.report(here, position, note("type", "text between the elements is "+either(is.Mixed, "now", "no longer")+" allowed", change.Resized(was.Mixed, is.Mixed)))
			}
		default:
			c.report(here, position, note("type", change.Became("the content", holds(was, old), holds(is, next)), c.recast(was, old, next)))
		}
		c.rules(here, position, complexOnly(was), complexOnly(is))
		c.attributes(here, was, is, old.attributes, next.attributes)
		c.anyAttribute(here, position, was.AnyAttribute, is.AnyAttribute)
	})
}

func complexOnly(t *schema.Type) *schema.Type { return either(t.Complex, t, nil) }

// valuePosition is that of the base which brings a type its simple content.
func valuePosition(t *schema.Type, position source.Position) source.Position {
	for ; t.Base != nil && t.Base.Complex && t.Base.Value == t.Value; t = t.Base {
		position = t.Base.Position
	}
	return position
}

// recast is the effect of another kind of content.
func (c *comparison) recast(was *schema.Type, old, next layout) change.Effect {
	if holds(was, old) == "empty" && next.value != nil {
		return change.Resized(c.spaces.Of(next.value).Check("", nil) != nil, true)
	}
	return change.Incompatible
}
