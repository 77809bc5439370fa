package xsdread

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// attributeSet is what a type or an attribute group says of attributes.
type attributeSet struct {
	uses       []*schema.Attribute
	names      map[schema.Name]bool // those of uses
	prohibited map[schema.Name]bool
	wildcard   *schema.Wildcard
}

func newAttributeSet() *attributeSet {
	return &attributeSet{names: map[schema.Name]bool{}, prohibited: map[schema.Name]bool{}}
}

func (s *attributeSet) add(uses ...*schema.Attribute) {
	for _, use := range uses {
		if !s.names[use.Name] {
			s.uses, s.names[use.Name] = append(s.uses, use), true
		}
	}
}

func (r *Reader) readAttributes(at site, parent *dom.Node) *attributeSet {
	set := newAttributeSet()
	var wildcards []*schema.Wildcard
	var own *schema.Wildcard // its processing holds
	for _, n := range parent.Children {
		switch n.Name.Local {
		case "attribute":
			switch use := r.attributeUse(at, n); {
			case use == nil:
			case n.Get("use") == "prohibited":
				set.prohibited[use.Name] = true
			default:
				set.add(use)
			}
		case "attributeGroup":
			def := r.find(referenceIn(at, "attributeGroup", n, "ref"), "any attribute is kept in its place")
			if def == nil {
				wildcards = append(wildcards, anything())
			} else if group := r.attributeGroup(def, n.At("ref")); r.log.Spend(n.Position, attributeUnits(group.uses)) {
				if set.add(group.uses...); group.wildcard != nil {
					wildcards = append(wildcards, group.wildcard)
				}
			}
		case "anyAttribute":
			own = wildcard(at, n)
			wildcards = append(wildcards, own)
		}
	}
	set.wildcard = own
	for _, w := range wildcards {
		if set.wildcard = cmp.Or(set.wildcard, w); r.log.Spend(parent.Position, len(set.wildcard.Spaces)+len(w.Spaces)) {
			set.wildcard = set.wildcard.Intersection(w)
		}
	}
	return set
}

func (r *Reader) attributeGroup(def *definition, at source.Position) *attributeSet {
	if def.attributes == nil {
		if !r.enter(def, at) {
			return newAttributeSet()
		}
		def.attributes = r.readAttributes(def.site(), def.node)
		r.leave(def)
	}
	return def.attributes
}

// inheritedAttributes gives those of a type's bases, the furthest one's first.
func (r *Reader) inheritedAttributes(t *schema.Type) []*schema.Attribute {
	var layers [][]*schema.Attribute
	for base := t.Base; base != nil && r.log.Spend(t.Position, 1+attributeUnits(base.Attributes)); base = base.Base {
		if layers = append(layers, base.Attributes); base.Derivation == schema.Restriction {
			break
		}
	}
	slices.Reverse(layers)
	return slices.Concat(layers...)
}

// setAttributes combines a type's own attributes with those of its base.
func (r *Reader) setAttributes(t *schema.Type, own *attributeSet) {
	inherited := newAttributeSet()
	inherited.add(r.inheritedAttributes(t)...)
	t.AnyAttribute = own.wildcard
	if t.Derivation == schema.Restriction {
		own.add(slices.DeleteFunc(inherited.uses, func(a *schema.Attribute) bool { return own.prohibited[a.Name] })...)
		t.Attributes = own.uses
		return
	}
	for _, use := range own.uses {
		if !inherited.names[use.Name] {
			t.Attributes = append(t.Attributes, use)
		}
	}
	if t.Base != nil && t.Base.AnyAttribute != nil && r.log.Spend(t.Position, len(t.Base.AnyAttribute.Spaces)) {
		t.AnyAttribute = cmp.Or(own.wildcard, t.Base.AnyAttribute).Union(t.Base.AnyAttribute)
	}
}

// attributeUse gives nil after a mistake, and for an attribute of SOAP encoding, which the runtime writes.
func (r *Reader) attributeUse(at site, n *dom.Node) *schema.Attribute {
	var use schema.Attribute
	if n.Has("ref") {
		ref, outcome := referenceIn(at, "attribute", n, "ref"), findings.PassedOver
		if ref.isNamed() {
			outcome = heldAsText
		}
		def := r.find(ref, outcome)
		switch {
		case def == nil && ref.isNamed() && !ns.IsEncoding(ref.name.Space):
			return &schema.Attribute{Component: schema.Component{Name: ref.name, Position: n.Position}, Type: r.builtinType("string")}
		case def == nil || ns.IsEncoding(def.name.Space):
			return nil
		}
		use = *r.globalAttribute(def)
		use.Documentation = cmp.Or(documentation(n), use.Documentation)
		use.Constraint = cmp.Or(r.constraint(n, use.Type), use.Constraint)
	} else {
		if !r.checkName(n) {
			return nil
		}
		use = r.attribute(at.inside(n.Get("name")), n, localName(at, n, at.document.attributeForm))
	}
	use.Required = n.Get("use") == "required"
	return &use
}

func (r *Reader) globalAttribute(def *definition) *schema.Attribute {
	if def.attribute == nil {
		def.attribute = new(r.attribute(def.site(), def.node, def.name))
	}
	return def.attribute
}

func (r *Reader) attribute(at site, n *dom.Node, name schema.Name) schema.Attribute {
	t := r.builtinType("anySimpleType")
	if declared, isDeclared := r.declaredType(at, n, "type"); isDeclared {
		t = cmp.Or(r.simpleType(declared, n.At("type")), r.builtinType("string"))
	}
	return schema.Attribute{
		Component: schema.Component{Name: name, Position: n.Position, Documentation: documentation(n)},
		Type:      t, Constraint: r.constraint(n, t),
	}
}

func localName(at site, n *dom.Node, formDefault string) schema.Name {
	name := schema.Name{Local: n.Get("name")}
	if cmp.Or(n.Get("form"), formDefault) == "qualified" {
		name.Space = at.document.space
	}
	return name
}

// constraint reads a default or fixed value of a type that is complete.
func (r *Reader) constraint(n *dom.Node, t *schema.Type) *schema.Constraint {
	written := cmp.Or(n.Attr("", "fixed"), n.Attr("", "default"))
	if written == nil {
		return nil
	}
	c := &schema.Constraint{Value: written.Value, Fixed: n.Has("fixed")}
	values := r.values.OfContent(t)
	if values == nil || !r.log.Spend(n.Position, (r.weights[t]+r.weights[t.Value])*(1+len(c.Value)/scansPerUnit)) {
		return c
	}
	c.Value = values.Normalize(literal(n, c.Value, values))
	if err := values.Check(c.Value, nil); err != nil {
		r.log.Warn(n.At(written.Name.Local), "the %s value %q %v, and was passed over", written.Name.Local, written.Value, err)
		return nil
	}
	return c
}
