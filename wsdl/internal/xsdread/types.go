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

const heldAsText = "its values are held as text"

// typeFor gives a type that may not be filled yet, or nil after a mistake.
func (r *Reader) typeFor(ref reference) *schema.Type {
	if t := r.builtinType(ref.name.Local); t != nil && ref.name.Space == ns.Schema {
		return t
	}
	outcome := findings.Untyped
	if (ref.node.Name.Local == "attribute" && ref.attribute == "type") || ref.node.Parent.Name.Local == "simpleType" {
		outcome = heldAsText
	}
	if def := r.find(ref, outcome); def != nil {
		return r.globalType(def)
	}
	return nil
}

func (r *Reader) orAnyType(t *schema.Type) *schema.Type { return cmp.Or(t, r.builtinType("anyType")) }

func (r *Reader) globalType(def *definition) *schema.Type {
	switch {
	case def.typ != nil:
	case def.name.Space == ns.Schema && r.builtinType(def.name.Local) != nil:
		def.typ = r.builtinType(def.name.Local)
	case def.replaced:
		def.typ = r.newType(def.site(), def.node)
		def.typ.Place.Path = []string{def.name.Local, "Original"}
	default:
		def.typ = r.newType(def.site(), def.node)
		def.typ.Name, def.typ.Place = def.name, schema.Place{}
	}
	return def.typ
}

// newType allocates a type, and leaves its filling for when it is needed.
func (r *Reader) newType(at site, n *dom.Node) *schema.Type {
	t := r.anonymousType(at, n)
	t.Complex = n.Name.Local == "complexType"
	r.queue = append(r.queue, t)
	r.pending[t] = func() {
		if t.Complex {
			r.fillComplex(at, n, t)
		} else {
			r.fillSimple(at, n, t)
		}
	}
	return t
}

func (r *Reader) anonymousType(at site, n *dom.Node) *schema.Type {
	return &schema.Type{
		Component:  schema.Component{Position: n.Position, Documentation: documentation(n)},
		Place:      schema.Place{Kind: at.node.Name.Local, Space: at.name.Space, Path: at.path, Ordinal: n.Position.Offset - at.node.Position.Offset},
		Derivation: schema.Restriction,
	}
}

// complete fills a type now, because another is built on it. After a mistake, or given nil, it gives nil.
func (r *Reader) complete(t *schema.Type, at source.Position) *schema.Type {
	fill := r.pending[t]
	switch {
	case r.filling[t]:
		r.log.Mistake(at, "this reference is passed over", "the type %s is defined in terms of itself", t.Name)
	case fill == nil:
		return t
	case r.descend(at):
		delete(r.pending, t)
		r.filling[t] = true
		fill()
		delete(r.filling, t)
		r.depth--
		return t
	}
	return nil
}

// declaredType gives the type that a node names in an attribute or defines inside itself, if it
// declares one at all. The type is nil after a mistake.
func (r *Reader) declaredType(at site, n *dom.Node, attribute string) (t *schema.Type, declared bool) {
	inline := n.Child(ns.Schema, "simpleType")
	if inline == nil {
		inline = n.Child(ns.Schema, "complexType")
	}
	switch named := n.Get(attribute) != ""; {
	case named && inline != nil:
		r.log.Warn(inline.Position, "the %s has a %s attribute, so this definition was passed over", n.Name.Local, attribute)
		fallthrough
	case named:
		return r.typeFor(referenceIn(at, "type", n, attribute)), true
	case inline != nil:
		return r.newType(at, inline), true
	}
	return nil, false
}

// simpleType completes a type that must be simple. After a mistake, or given nil, it gives nil.
func (r *Reader) simpleType(t *schema.Type, at source.Position) *schema.Type {
	if t != nil && t.Complex {
		r.log.Mistake(at, heldAsText, "the type %s is complex, but a simple one is needed here", t.Name)
		return nil
	}
	return r.complete(t, at)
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
