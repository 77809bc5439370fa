package xsdread

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// complexBuilder fills complex types.
type complexBuilder struct{ *builders }

func (b *complexBuilder) fillComplex(at site, n *dom.Node, t *schema.Type) {
	if b.fillStructure(at, n, t); !b.xsd11 || t.ArrayItem != nil {
		return
	}
	holder := n
	if content := cmp.Or(n.Child(ns.Schema, "complexContent"), n.Child(ns.Schema, "simpleContent")); content != nil && len(children(content)) == 1 {
		holder = children(content)[0]
	}
	if t.Assertions = b.tests.assertions(at, holder, "assert"); t.Value == nil {
		t.OpenContent = b.models.openContent(at, holder, t)
	}
}

// fillStructure reads what a type has in both versions of XML Schema.
func (b *complexBuilder) fillStructure(at site, n *dom.Node, t *schema.Type) {
	t.Abstract, t.Mixed, t.Block = n.True("abstract"), n.True("mixed"), derivations(at, n)
	if ns.IsEncoding(t.Name.Space) && t.Name.Local == "Array" {
		t.ArrayItem = arrayItem(b.index.builtinType("anyType"))
		return
	}
	content := cmp.Or(n.Child(ns.Schema, "complexContent"), n.Child(ns.Schema, "simpleContent"))
	if content == nil {
		t.Content = b.models.content(at, n)
		b.attributes.setAttributes(t, b.attributes.ofType(at, n))
		return
	}
	parts := children(content)
	if len(parts) != 1 || len(children(n)) != 1 {
		b.log.Mistake(content.Position, "the type holds any content", "%s must stand alone, and hold one restriction or extension", content.Name.Local)
		t.Mixed, t.Content, t.AnyAttribute = true, unknownContent(), anything()
		return
	}
	body := parts[0]
	if body.Name.Local == "extension" {
		t.Derivation = schema.Extension
	}
	if content.Has("mixed") {
		t.Mixed = content.True("mixed")
	}
	t.Documentation = cmp.Or(t.Documentation, documentation(content), documentation(body))
	t.Base = b.types.complete(b.types.typeFor(referenceIn(at, "type", body, "base")), body.At("base"))
	switch {
	case t.Base == nil:
		b.deriveFromUnknown(at, body, t)
		return
	case t.Base.ArrayItem != nil:
		b.fillArray(at, body, t)
		return
	case t.Base.Builtin && t.Base.Complex:
		b.deriveFromAnyType(at, body, t)
		return
	case content.Name.Local == "simpleContent" || !t.Base.Complex:
		b.deriveSimpleContent(at, body, t)
	default:
		b.deriveComplexContent(at, body, t)
	}
	b.attributes.setAttributes(t, b.attributes.ofType(at, body))
	if t.Value != nil && t.Content != nil {
		b.log.Mistake(body.At("base"), "the type holds text and elements", "child elements cannot be added to the simple content of %s", t.Base.Name)
		if t.Derivation == schema.Extension {
			t.Attributes = append(b.attributes.inheritedAttributes(t), t.Attributes...)
		}
		t.Base, t.Value, t.Mixed, t.Derivation = nil, nil, true, schema.Restriction
	}
}

// deriveFromUnknown leaves room for all that the base might have had.
func (b *complexBuilder) deriveFromUnknown(at site, body *dom.Node, t *schema.Type) {
	t.Content = b.models.content(at, body)
	switch {
	case t.Content == nil && body.Parent.Name.Local == "simpleContent":
		t.Value, t.Mixed = b.index.builtinType("string"), false
	case t.Content == nil:
		t.Content, t.Mixed = unknownContent(), true
	case t.Derivation == schema.Extension:
		t.Content = sequenceOf(body.Position, unknownContent(), t.Content)
	}
	t.Derivation = schema.Restriction
	b.attributes.setAttributes(t, b.attributes.ofType(at, body))
	t.AnyAttribute = anything()
}

func (b *complexBuilder) deriveFromAnyType(at site, body *dom.Node, t *schema.Type) {
	t.Base, t.Content = nil, b.models.content(at, body)
	if body.Parent.Name.Local == "simpleContent" {
		t.Value = b.restrictedValue(at, body, b.index.builtinType("anySimpleType"))
	}
	b.attributes.setAttributes(t, b.attributes.ofType(at, body))
	if t.Derivation != schema.Extension || t.Value != nil {
		return
	}
	t.AnyAttribute = anything()
	if t.Content == nil {
		t.Mixed = true
		t.Content = &schema.Particle{Position: body.Position, Max: schema.Unbounded, Wildcard: t.AnyAttribute}
	}
}

func (b *complexBuilder) deriveSimpleContent(at site, body *dom.Node, t *schema.Type) {
	t.Content, t.Mixed, t.Value = b.models.content(at, body), false, t.Base
	if t.Base.Complex {
		t.Value = t.Base.Value
	}
	switch {
	case t.Value == nil && t.Derivation == schema.Extension:
		b.log.Warn(body.At("base"), "the type %s has no simple content, so it was extended as complex content", t.Base.Name)
		t.Mixed = t.Base.Mixed
	case t.Derivation == schema.Restriction:
		t.Value = b.restrictedValue(at, body, cmp.Or(t.Value, b.index.builtinType("string")))
	}
}

func (b *complexBuilder) restrictedValue(at site, body *dom.Node, base *schema.Type) *schema.Type {
	at = at.inside("Value")
	if inline := body.Child(ns.Schema, "simpleType"); inline != nil {
		base = cmp.Or(b.types.complete(b.types.newType(at, inline), inline.Position), base)
	}
	if !slices.ContainsFunc(body.Children, func(n *dom.Node) bool { return n.Has("value") || n.Name.Local == "assertion" }) {
		return base
	}
	value := b.types.anonymousType(at, body)
	value.Base = base
	if b.simples.readFacets(at, body, value); !b.costs.chargeSimple(value) {
		return base
	}
	return value
}

func (b *complexBuilder) deriveComplexContent(at site, body *dom.Node, t *schema.Type) {
	t.Content = b.models.content(at, body)
	if t.Derivation == schema.Restriction {
		return
	}
	t.Value = t.Base.Value
	t.Mixed = (t.Mixed || t.Base.Mixed) && t.Value == nil
}

func arrayItem(t *schema.Type) *schema.Element {
	return &schema.Element{Component: schema.Component{Name: schema.Name{Local: "item"}}, Type: t, Nillable: true}
}

// fillArray reads the item type of a SOAP-encoded array from wsdl:arrayType, or else from its one element.
func (b *complexBuilder) fillArray(at site, body *dom.Node, t *schema.Type) {
	t.ArrayItem, t.Base, t.Derivation = t.Base.ArrayItem, nil, schema.Restriction
	for p := b.models.content(at, body); p != nil; p = p.Children[0] {
		if p.Element != nil {
			t.ArrayItem = arrayItem(p.Element.Type)
			t.ArrayItem.Name = p.Element.Name
		}
		if len(p.Children) != 1 {
			break
		}
	}
	for attribute := range body.All(ns.Schema, "attribute") {
		declared := cmp.Or(attribute.Attr(ns.WSDL, "arrayType"), attribute.Attr(ns.WSDL, "itemType"))
		if declared == nil {
			if attribute.Has("name") {
				b.log.Warn(attribute.Position, "a SOAP array has no room for the attribute %s, so it was left out", attribute.Get("name"))
			}
			continue
		}
		qname, ranks, _ := strings.Cut(strings.TrimSpace(declared.Value), "[")
		item := b.types.orAnyType(b.types.typeFor(newReference(at.inside("Item"), "type", attribute, "arrayType", qname)))
		depth := strings.Count(ranks, "[")
		if !b.log.Spend(attribute.Position, depth*depth) { // each row is named by the whole way to it
			return
		}
		for range depth {
			at = at.inside("Item")
			row := b.types.anonymousType(at, attribute)
			row.Complex, row.ArrayItem = true, arrayItem(item)
			item = row
		}
		name := t.ArrayItem.Name
		t.ArrayItem = arrayItem(item)
		t.ArrayItem.Name = name
	}
}
