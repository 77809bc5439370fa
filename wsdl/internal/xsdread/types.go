package xsdread

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// typeNamed gives a type that may not be filled yet. After an error it gives xs:anyType.
func (r *Reader) typeNamed(from site, n *dom.Node, attribute, qname string) *schema.Type {
	name, ok := r.reference(from, n, attribute, qname)
	if ok && name.Space == ns.Schema && r.builtinType(name.Local) != nil {
		return r.builtinType(name.Local)
	}
	if ok {
		if def := r.find(from, key{"type", name}, n.At(attribute)); def != nil {
			return r.globalType(def)
		}
	}
	return r.unknownType()
}

// unknownType stands in after an error. It can be taken for any kind of type without a second error.
func (r *Reader) unknownType() *schema.Type {
	if r.builtinTypes[""] == nil {
		r.builtinTypes[""] = new(*r.builtinType("anySimpleType"))
	}
	return r.builtinTypes[""]
}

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

// complete fills a type now, because another is built on it. After an error it gives unknownType.
func (r *Reader) complete(t *schema.Type, at source.Position) *schema.Type {
	fill := r.pending[t]
	switch {
	case r.filling[t]:
		r.errorf(at, "the type %s is defined in terms of itself", t.Name)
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
	return r.unknownType()
}

// declaredType gives the type that a node names in an attribute or defines inside itself, or nil.
func (r *Reader) declaredType(at site, n *dom.Node, attribute string) *schema.Type {
	inline := n.Child(ns.Schema, "simpleType")
	if inline == nil {
		inline = n.Child(ns.Schema, "complexType")
	}
	switch named := n.Get(attribute) != ""; {
	case named && inline != nil:
		r.warnf(inline.Position, "the %s has a %s attribute, so this definition was passed over", n.Name.Local, attribute)
		fallthrough
	case named:
		return r.typeNamed(at, n, attribute, n.Get(attribute))
	case inline != nil:
		return r.newType(at, inline)
	}
	return nil
}

// simpleType completes a type that must be simple.
func (r *Reader) simpleType(t *schema.Type, at source.Position) *schema.Type {
	if t.Complex {
		r.errorf(at, "the type %s is complex, but a simple one is needed here", t.Name)
		return r.unknownType()
	}
	return r.complete(t, at)
}

// derivations reads a block attribute, or else the schema's blockDefault.
func derivations(at site, n *dom.Node) (blocked schema.Derivation) {
	text := n.Get("block")
	if !n.Has("block") {
		text = at.document.root.Get("blockDefault")
	}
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
