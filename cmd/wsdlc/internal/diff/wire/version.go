package wire

import (
	"slices"

	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// version is one of the two contracts, with what must be looked up in it.
type version struct {
	*wsdl.Contract
	// encodes says that some message uses SOAP encoding.
	encodes bool
	derived map[*schema.Type][]*schema.Type
	// portTypes holds those that have an operation, by its name.
	portTypes map[string][]*wsdl.PortType
	// keys are the identity constraints of the used elements.
	keys map[schema.Name]*schema.IdentityConstraint
	// fields has the names of what those compare, and true for those that an xs:key does.
	fields map[string]bool
	// The global declarations, which wildcards check against.
	elements   map[schema.Name]*schema.Element
	attributes map[schema.Name]*schema.Attribute
	typeNames  map[schema.Name]bool
	// The used components are those that a message leads to or, in plain schemas, a global element.
	usedElements   map[*schema.Element]bool
	usedTypes      map[*schema.Type]bool
	usedFamilies   map[*schema.Type]bool
	usedAttributes map[schema.Name]bool
	usedBuiltins   map[string]bool
	unexplored     []*schema.Type
}

func newVersion(contract *wsdl.Contract) *version {
	v := &version{
		Contract: contract, derived: map[*schema.Type][]*schema.Type{}, portTypes: map[string][]*wsdl.PortType{},
		usedElements: map[*schema.Element]bool{}, usedTypes: map[*schema.Type]bool{}, usedAttributes: map[schema.Name]bool{},
		usedFamilies: map[*schema.Type]bool{}, keys: map[schema.Name]*schema.IdentityConstraint{}, fields: map[string]bool{}, usedBuiltins: map[string]bool{},
		elements: map[schema.Name]*schema.Element{}, attributes: map[schema.Name]*schema.Attribute{}, typeNames: map[schema.Name]bool{},
	}
	for _, e := range contract.Schemas.Elements {
		v.elements[e.Name] = e
	}
	for _, a := range contract.Schemas.Attributes {
		v.attributes[a.Name] = a
	}
	for _, t := range contract.Schemas.Types {
		v.typeNames[t.Name] = true
		if t.Base != nil && (t.Base.Complex || !t.Base.Builtin) {
			v.derived[t.Base] = append(v.derived[t.Base], t)
		}
	}
	if v.plain() {
		v.useElements(contract.Schemas.Elements...)
	}
	for _, b := range contract.Bindings {
		for _, o := range b.Operations {
			if !slices.Contains(v.portTypes[o.Name.Local], b.PortType) {
				v.portTypes[o.Name.Local] = append(v.portTypes[o.Name.Local], b.PortType)
			}
			v.useElements(slices.Concat(o.Input.Body, o.Input.Headers, o.Faults)...)
			v.encodes = v.encodes || o.Input.Encoded || (o.Output != nil && o.Output.Encoded)
			if o.Output != nil {
				v.useElements(slices.Concat(o.Output.Body, o.Output.Headers)...)
			}
		}
	}
	for ; len(v.unexplored) > 0; v.unexplored = v.unexplored[1:] {
		v.explore(v.unexplored[0])
	}
	return v
}

// plain reports whether the contract has no messages, and so no direction.
func (v *version) plain() bool { return len(v.Bindings) == 0 }

// label names an operation, with its port type only where several have that name.
func (v *version) label(b *wsdl.Binding, o *wsdl.Operation) string {
	if len(v.portTypes[o.Name.Local]) > 1 {
		return b.PortType.Name.Local + "." + o.Name.Local
	}
	return o.Name.Local
}

func (v *version) useElements(elements ...*schema.Element) {
	for _, e := range elements {
		if e != nil && !v.usedElements[e] {
			v.usedElements[e] = true
			v.useConstraints(e)
			v.useFamily(e.Type)
			for _, a := range e.Alternatives {
				v.useFamily(a.Type)
			}
			v.useElements(e.Substitutes...)
		}
	}
}

// useFamily takes a type with those that xsi:type may name in its place.
func (v *version) useFamily(t *schema.Type) {
	if !v.usedFamilies[t] {
		v.usedFamilies[t] = true
		v.useTypes(t)
		for _, derived := range v.derived[t] {
			v.useFamily(derived)
		}
	}
}

func (v *version) useTypes(types ...*schema.Type) {
	for _, t := range types {
		if t != nil && !v.usedTypes[t] {
			v.usedTypes[t] = true
			if t.Builtin {
				v.usedBuiltins[t.Name.Local] = true
			}
			v.unexplored = append(v.unexplored, t)
		}
	}
}

func (v *version) explore(t *schema.Type) {
	v.useTypes(t.Base, t.Item, t.Value)
	v.useTypes(t.Members...)
	v.useElements(t.ArrayItem)
	eachLeaf(t.Content, func(p *schema.Particle) { v.useElements(p.Element) })
	for _, a := range t.Attributes {
		v.usedAttributes[a.Name] = true
		v.useTypes(a.Type)
	}
}

func eachLeaf(p *schema.Particle, visit func(*schema.Particle)) {
	if p == nil {
		return
	}
	if p.Element != nil || p.Wildcard != nil {
		visit(p)
	}
	for _, child := range p.Children {
		eachLeaf(child, visit)
	}
}
