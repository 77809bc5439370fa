package xsdread

import (
	"cmp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// typeBuilder allocates types, and has each filled when it is first needed.
type typeBuilder struct {
	*builders
	queue   []*schema.Type          // every type, in the order of allocation
	pending map[*schema.Type]func() // those that are not filled yet
	filling map[*schema.Type]bool
}

const heldAsText = "its values are held as text"

// typeFor returns a type that may not be filled yet, or nil after a mistake.
func (b *typeBuilder) typeFor(ref reference) *schema.Type {
	if t := b.index.builtinType(ref.name.Local); t != nil && ref.name.Space == ns.Schema {
		return t
	}
	outcome := findings.Untyped
	if (ref.node.Name.Local == "attribute" && ref.attribute == "type") || ref.node.Parent.Name.Local == "simpleType" {
		outcome = heldAsText
	}
	if def := b.resolver.find(ref, outcome); def != nil {
		return b.globalType(def)
	}
	return nil
}

func (b *typeBuilder) orAnyType(t *schema.Type) *schema.Type {
	return cmp.Or(t, b.index.builtinType("anyType"))
}

func (b *typeBuilder) globalType(def *definition) *schema.Type {
	switch {
	case def.typ != nil:
	case def.name.Space == ns.Schema && b.index.builtinType(def.name.Local) != nil:
		def.typ = b.index.builtinType(def.name.Local)
	case def.replaced:
		def.typ = b.newType(def.site(), def.node)
		def.typ.Place.Path = []string{def.name.Local, "Original"}
	default:
		def.typ = b.newType(def.site(), def.node)
		def.typ.Name, def.typ.Place = def.name, schema.Place{}
	}
	return def.typ
}

// newType allocates a type, and leaves its filling for when it is needed.
func (b *typeBuilder) newType(at site, n *dom.Node) *schema.Type {
	t := b.anonymousType(at, n)
	t.Complex = n.Name.Local == "complexType"
	b.queue = append(b.queue, t)
	b.pending[t] = func() {
		if t.Complex {
			b.complexes.fillComplex(at, n, t)
		} else {
			b.simples.fillSimple(at, n, t)
		}
	}
	return t
}

func (b *typeBuilder) anonymousType(at site, n *dom.Node) *schema.Type {
	return &schema.Type{
		Component:  schema.Component{Position: n.Position, Documentation: documentation(n)},
		Place:      schema.Place{Kind: at.node.Name.Local, Space: at.name.Space, Path: at.path, Ordinal: n.Position.Offset - at.node.Position.Offset},
		Derivation: schema.Restriction,
	}
}

// complete fills a type now, because another is built on it. After a mistake, or given nil, it returns nil.
func (b *typeBuilder) complete(t *schema.Type, at source.Position) *schema.Type {
	fill := b.pending[t]
	switch {
	case b.filling[t]:
		b.log.Mistake(at, "this reference is passed over", "the type %s is defined in terms of itself", t.Name)
	case fill == nil:
		return t
	case b.chain.descend(at):
		delete(b.pending, t)
		b.filling[t] = true
		fill()
		delete(b.filling, t)
		b.chain.depth--
		return t
	}
	return nil
}

// declaredType returns the type that a node names in an attribute or defines inside itself, if it
// declares one at all. The type is nil after a mistake.
func (b *typeBuilder) declaredType(at site, n *dom.Node, attribute string) (t *schema.Type, declared bool) {
	inline := n.Child(ns.Schema, "simpleType")
	if inline == nil {
		inline = n.Child(ns.Schema, "complexType")
	}
	switch named := n.Get(attribute) != ""; {
	case named && inline != nil:
		b.log.Warn(inline.Position, "the %s has a %s attribute, so this definition was passed over", n.Name.Local, attribute)
		fallthrough
	case named:
		return b.typeFor(referenceIn(at, "type", n, attribute)), true
	case inline != nil:
		return b.newType(at, inline), true
	}
	return nil, false
}

// simpleType completes a type that must be simple. After a mistake, or given nil, it returns nil.
func (b *typeBuilder) simpleType(t *schema.Type, at source.Position) *schema.Type {
	if t != nil && t.Complex {
		b.log.Mistake(at, heldAsText, "the type %s is complex, but a simple one is needed here", t.Name)
		return nil
	}
	return b.complete(t, at)
}

// derivations reads a block attribute, or else the schema's blockDefault.
func derivations(at site, n *dom.Node) schema.Derivation {
	if n.Has("block") {
		return parseDerivations(n.Get("block"))
	}
	return at.document.block
}

func parseDerivations(text string) (blocked schema.Derivation) {
	for word := range strings.FieldsSeq(text) {
		switch word {
		case "restriction":
			blocked |= schema.Restriction
		case "extension":
			blocked |= schema.Extension
		case "substitution":
			blocked |= schema.Substitution
		case "#all":
			blocked = schema.Restriction | schema.Extension | schema.Substitution
		}
	}
	return blocked
}
