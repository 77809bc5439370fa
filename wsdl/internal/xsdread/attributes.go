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

// builtinMarks is the namespace of what the built-in schemas say beyond XML Schema.
const builtinMarks = "urn:wsdlc:builtin"

// attributeBuilder builds attributes and their groups.
type attributeBuilder struct{ *builders }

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

// ofType reads the attributes of a complex type, with the document's default ones. The holder is
// the type's own element, or its xs:restriction or xs:extension.
func (b *attributeBuilder) ofType(at site, holder *dom.Node) *attributeSet {
	const attribute = "defaultAttributes"
	root, n := at.document.root, holder
	if !b.xsd11 || !root.Has(attribute) {
		return b.readAttributes(at, holder)
	}
	for n.Name.Local != "complexType" && n.Parent != nil {
		n = n.Parent
	}
	if n.Has("defaultAttributesApply") && !n.True("defaultAttributesApply") {
		return b.readAttributes(at, holder)
	}
	group := &dom.Node{Name: schema.Name{Space: ns.Schema, Local: "attributeGroup"}, Position: root.At(attribute), Parent: root}
	group.Set("ref", root.Get(attribute))
	return b.readAttributes(at, &dom.Node{Position: holder.Position, Children: append(slices.Clip(holder.Children), group)})
}

func (b *attributeBuilder) readAttributes(at site, parent *dom.Node) *attributeSet {
	set := newAttributeSet()
	var wildcards []*schema.Wildcard
	var own *schema.Wildcard // its processing holds
	for _, n := range parent.Children {
		switch n.Name.Local {
		case "attribute":
			switch use := b.attributeUse(at, n); {
			case use == nil:
			case n.Get("use") == "prohibited":
				set.prohibited[use.Name] = true
			default:
				set.add(use)
			}
		case "attributeGroup":
			def := b.resolver.find(referenceIn(at, "attributeGroup", n, "ref"), "any attribute is kept in its place")
			if def == nil {
				wildcards = append(wildcards, anything())
			} else if group := b.attributeGroup(def, n.At("ref")); b.log.Spend(n.Position, attributeUnits(group.uses)) {
				if set.add(group.uses...); group.wildcard != nil {
					wildcards = append(wildcards, group.wildcard)
				}
			}
		case "anyAttribute":
			own = b.models.wildcard(at, n)
			wildcards = append(wildcards, own)
		}
	}
	set.wildcard = own
	for _, w := range wildcards {
		if set.wildcard = cmp.Or(set.wildcard, w); b.log.Spend(parent.Position, wildcardUnits(set.wildcard)+wildcardUnits(w)) {
			set.wildcard = set.wildcard.Intersection(w)
		}
	}
	return set
}

func (b *attributeBuilder) attributeGroup(def *definition, at source.Position) *attributeSet {
	if def.attributes == nil {
		if !b.chain.enter(def, at) {
			return newAttributeSet()
		}
		def.attributes = b.readAttributes(def.site(), def.node)
		b.chain.leave(def)
	}
	return def.attributes
}

// inheritedAttributes returns those of a type's bases, the furthest one's first.
func (b *attributeBuilder) inheritedAttributes(t *schema.Type) []*schema.Attribute {
	var layers [][]*schema.Attribute
	for base := t.Base; base != nil && b.log.Spend(t.Position, 1+attributeUnits(base.Attributes)); base = base.Base {
		if layers = append(layers, base.Attributes); base.Derivation == schema.Restriction {
			break
		}
	}
	slices.Reverse(layers)
	return slices.Concat(layers...)
}

// setAttributes combines a type's own attributes with those of its base.
func (b *attributeBuilder) setAttributes(t *schema.Type, own *attributeSet) {
	inherited := newAttributeSet()
	inherited.add(b.inheritedAttributes(t)...)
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
	if t.Base != nil && t.Base.AnyAttribute != nil && b.log.Spend(t.Position, wildcardUnits(t.Base.AnyAttribute)) {
		t.AnyAttribute = cmp.Or(own.wildcard, t.Base.AnyAttribute).Union(t.Base.AnyAttribute)
	}
}

// attributeUse returns nil after a mistake, and for an attribute of SOAP encoding or of xsi, which the runtime writes.
func (b *attributeBuilder) attributeUse(at site, n *dom.Node) *schema.Attribute {
	var use schema.Attribute
	if n.Has("ref") {
		ref, outcome := referenceIn(at, "attribute", n, "ref"), findings.PassedOver
		if b.xsd11 && ref.name.Space == ns.Instance {
			if n.Get("use") == "required" {
				b.log.Warn(n.At("use"), "the attribute xsi:%s is not checked to be present", ref.name.Local)
			}
			return nil
		}
		if ref.isNamed() {
			outcome = heldAsText
		}
		def := b.resolver.find(ref, outcome)
		switch {
		case def == nil && ref.isNamed() && !ns.IsEncoding(ref.name.Space):
			return &schema.Attribute{Component: schema.Component{Name: ref.name, Position: n.Position}, Type: b.index.builtinType("string")}
		case def == nil || ns.IsEncoding(def.name.Space):
			return nil
		}
		use = *b.globalAttribute(def)
		use.Documentation = cmp.Or(documentation(n), use.Documentation)
		use.Constraint = cmp.Or(b.constraint(n, use.Type), use.Constraint)
		if b.xsd11 && n.Has("inheritable") {
			use.Inheritable = n.True("inheritable")
		}
	} else {
		if !checkName(b.log, n) {
			return nil
		}
		use = b.attribute(at.inside(n.Get("name")), n, b.localName(at, n, at.document.attributeForm))
	}
	use.Required, use.Implied = n.Get("use") == "required", n.Attr(builtinMarks, "implied") != nil
	return &use
}

func (b *attributeBuilder) globalAttribute(def *definition) *schema.Attribute {
	if def.attribute == nil {
		def.attribute = new(b.attribute(def.site(), def.node, def.name))
	}
	return def.attribute
}

func (b *attributeBuilder) attribute(at site, n *dom.Node, name schema.Name) schema.Attribute {
	t := b.index.builtinType("anySimpleType")
	if declared, isDeclared := b.types.declaredType(at, n, "type"); isDeclared {
		t = cmp.Or(b.types.simpleType(declared, n.At("type")), b.index.builtinType("string"))
	}
	return schema.Attribute{
		Component: schema.Component{Name: name, Position: n.Position, Documentation: documentation(n)},
		Type:      t, Constraint: b.constraint(n, t), Inheritable: b.xsd11 && n.True("inheritable"),
	}
}

// constraint reads a default or fixed value of a type that is complete.
func (b *attributeBuilder) constraint(n *dom.Node, t *schema.Type) *schema.Constraint {
	written := cmp.Or(n.Attr("", "fixed"), n.Attr("", "default"))
	if written == nil {
		return nil
	}
	c := &schema.Constraint{Value: written.Value, Fixed: n.Has("fixed")}
	values := b.values.OfContent(t)
	if values == nil || !b.log.Spend(n.Position, (b.costs.weights[t]+b.costs.weights[t.Value])*(1+len(c.Value)/scansPerUnit)) {
		return c
	}
	c.Value = values.Normalize(literal(n, c.Value, values))
	if err := values.Check(c.Value, nil); err != nil {
		b.log.Warn(n.At(written.Name.Local), "the %s value %q %v, and was passed over", written.Name.Local, written.Value, err)
		return nil
	}
	return c
}
