// Package schema is the resolved model of XML Schema: every reference is a pointer, every
// name has its namespace, and groups stand where they were referred to. It knows nothing of Go.
//
// It imports only source, and xmlio for its names.
package schema

import (
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Name is a local name in a namespace.
type Name = xmlio.Name

// Set is the global components of all of a contract's schemas, each list in order of name.
// Of the schemas that are built in, it has only what the contract refers to.
type Set struct {
	Types      []*Type
	Elements   []*Element
	Attributes []*Attribute
	// Prefixes gives, by namespace, a prefix that the contract uses for it.
	Prefixes map[string]string
	// XSD11 says that the schemas were read as XML Schema 1.1.
	XSD11 bool
}

// Component is what every definition and declaration has.
type Component struct {
	// Name is zero for an anonymous type.
	Name          Name
	Position      source.Position
	Documentation string
}

// Derivation is a way to derive a type, or a set of ways.
type Derivation uint8

// The derivations. Substitution occurs only in what an element blocks.
const (
	Restriction Derivation = 1 << iota
	Extension
	Substitution
)

// Type is a simple or a complex type.
type Type struct {
	Component
	// Place says where an anonymous type stands.
	Place Place
	// Builtin marks xs:anyType and the simple types that the standard defines.
	Builtin bool
	// XSD11 marks a built-in type as XML Schema 1.1 defines it. Some have more values than in 1.0.
	XSD11   bool
	Complex bool
	// Base is nil for a list, a union, a built-in type, and a complex type that derives from xs:anyType.
	Base       *Type
	Derivation Derivation

	// Item, Members and Facets define a list, a union and a restriction.
	Item    *Type
	Members []*Type
	Facets  Facets
	// ValueDocumentation is that of the values in Facets.Enumeration.
	ValueDocumentation map[string]string

	Abstract, Mixed bool
	Block           Derivation
	// Content and Attributes are, for an extension, only what it adds.
	Content    *Particle
	Attributes []*Attribute
	// AnyAttribute and Value (the type of simple content) include what is inherited.
	AnyAttribute *Wildcard
	Value        *Type
	// ArrayItem is set for an array of SOAP encoding, which has no other content.
	ArrayItem *Element
	// OpenContent includes what is inherited.
	OpenContent *OpenContent

	// Assertions are those that the type adds to its base's.
	Assertions []Test
}

// Place leads from a global component to an anonymous type inside it.
type Place struct {
	// Kind is that of the global component, such as "element" or "complexType".
	Kind  string
	Space string
	// Path is the component's name, then those of the declarations on the way.
	Path []string
	// Ordinal tells apart types whose places are otherwise the same.
	Ordinal int
}

// Facets are the constraints of one restriction, as written. Empty means absent.
// A QName has the form {namespace}local.
type Facets struct {
	Enumeration, Patterns        []string
	Length, MinLength, MaxLength string
	MinInclusive, MinExclusive   string
	MaxInclusive, MaxExclusive   string
	TotalDigits, FractionDigits  string
	WhiteSpace, ExplicitTimezone string
}

// Constraint is a default or fixed value. A QName has the form {namespace}local.
type Constraint struct {
	Value string
	Fixed bool
}

// Element is an element declaration.
type Element struct {
	Component
	Type               *Type
	Global             bool
	Nillable, Abstract bool
	Constraint         *Constraint
	Block              Derivation
	// Substitutes are the other elements that can stand where this one is referred to.
	Substitutes []*Element
	// Identity are the constraints on the keys inside it.
	Identity []*IdentityConstraint
	// Alternatives choose the element's type by its attributes. The first that applies wins; if none does,
	// the type is Type. If an element of a simple type has a complex alternative, Type is xs:anyType, and
	// the simple type is the last alternative.
	Alternatives []Alternative
}

// Attribute is an attribute declaration, together with how a type uses it.
type Attribute struct {
	Component
	Type       *Type
	Required   bool
	Constraint *Constraint
	// Inheritable makes the attribute visible to the type alternatives of descendant elements.
	Inheritable bool
	// Implied lets a document leave out a required attribute, which then has its fixed value.
	// Only the built-in schema of XLink has such attributes.
	Implied bool
}

// Compositor is how a group combines its particles.
type Compositor uint8

// The compositors.
const (
	Sequence Compositor = iota + 1
	Choice
	All
)

// Unbounded is the Max of a particle that can repeat without end.
const Unbounded = -1

// Particle is an element, a wildcard or a group, with how often it occurs.
type Particle struct {
	Position   source.Position
	Min, Max   int
	Element    *Element
	Wildcard   *Wildcard
	Compositor Compositor
	Children   []*Particle
	// Group is the name of the group definition that it came from, if any.
	Group Name
}
