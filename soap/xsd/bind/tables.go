// Package bind is the form in which generated code describes its types to the runtime.
//
// Only generated code should use it. A generated package holds one constant table for each
// type of its schema, and one function for each that gives the address of a field. Package xsd
// does the decoding, encoding and validation from those, without unsafe.
package bind

import "github.com/wsdlc/wsdlc/soap/xmlio"

// Generated code names the version that it needs, so that a runtime too old for it fails to compile.
const (
	Version1 = true
	// Version2 added [Complex.Go], [Field.Constraints] and [Method].
	Version2 = true
	// Version3 added all that XML Schema 1.1 needs, and what makes a very large package cheaper
	// to compile. Other packages do not name it.
	Version3 = true
)

// Tables describe a schema. Types refer to each other by ID, since Go does not let variables
// refer to each other in a cycle. A built-in type's ID is its name after "xs:".
type Tables struct {
	// Prefixes are those that the contract itself uses.
	Prefixes []xmlio.Namespace
	Simple   []*Simple
	Complex  []*Complex
	// Elements and Attributes are the global declarations.
	Elements   []Field
	Attributes []Field
	// Parts are the elements that only a WSDL message declares.
	Parts []Field
	// Open says that messages may use declarations that these tables lack, so that a strict
	// wildcard or an xsi:type in untyped content that names an unknown one is let pass.
	Open bool
	// Partial says that types were left out, so that an xsi:type on a simple value may name one of them.
	Partial bool
	// XSD11 says that the rules and the built-in types are those of XML Schema 1.1.
	XSD11 bool
	// XPath is set if any table has a [Test].
	XPath Evaluator
	// TypeOf gives the ID of a value held in a generated interface, and whether it is non-nil.
	TypeOf func(Ref) (id string, present bool)
}

// Simple describes a simple type: a restriction of Base, a list of Item or a union of Members.
type Simple struct {
	ID          string
	Space, Name string // empty if the type is anonymous
	Base, Item  string
	Members     []string
	Facets      Facets
	// Assertions test $value.
	Assertions []Test
	// Slot gives the underlying value of a named Go type, or one item of a slice as [Many] does.
	Slot func(p Ref, at int) Ref
}

// Facets are the constraints of one restriction, as the schema writes them. A QName has the
// form {namespace}local.
type Facets struct {
	Enumeration, Patterns        []string
	Length, MinLength, MaxLength string
	MinInclusive, MinExclusive   string
	MaxInclusive, MaxExclusive   string
	TotalDigits, FractionDigits  string
	WhiteSpace, ExplicitTimezone string
}

// Complex describes a struct: a complex type, or one item of a repeated group.
type Complex struct {
	ID          string
	Space, Name string // empty if the type is anonymous
	// Base is the type that this one derives from. Unless it Is a Restriction, the struct embeds a
	// complex base, whose fields are numbered before its own.
	Base   string
	Is     Flags
	Fields []Field
	// Model is the order and number of the type's own children, in the manner of a DTD. It is
	// empty where the fields, taken as a sequence, say it all.
	Model string
	// Assertions hold besides those of Base.
	Assertions []Test
	// Go is a nil pointer to the struct. Tables give either that or New, which is quicker to run
	// and slower to compile. An item of a group has neither.
	Go  Ref
	New func() Ref
	// Slot gives the address of an occurrence of a field, as [Many] does.
	Slot func(p Ref, field, at int) Ref
	// Interface is [Interface] for the Go interface that stands for the type and those derived from it.
	Interface func(p, set Ref) Ref
}

// Field describes a field of a struct, or a global declaration.
type Field struct {
	Kind        Kind
	Is          Flags
	Space, Name string
	Type        string
	// Value is the Default or Fixed value.
	Value string
	// Spaces are the namespaces that a wildcard admits, or refuses if it Is Except.
	Spaces []string
	// NotNames are the names that a wildcard refuses, in the form {namespace}local.
	NotNames []string
	// Alternatives choose the type of an element, in the place of Type.
	Alternatives []Alternative
	// New allocates the value of a global element, unless its type's New does.
	New func() Ref
	// Constraints are the identity constraints of an element.
	Constraints []Constraint
	// Key is the field's name in JSON. Only tables that have no Go struct behind them need it.
	Key string
}

// Constraint is an xs:unique, xs:key or xs:keyref.
//
// Selector and Fields are paths in XML Schema's subset of XPath, with no white space, no axis
// and no prefix: "." or ".//" to begin, "/" between steps, "|" between paths and "@" before an
// attribute. A step is ".", "*", "local", "{namespace}local" or "{namespace}*".
type Constraint struct {
	// Name has the form {namespace}local. So has Refer, which only an xs:keyref has.
	Name, Refer string
	// Key marks an xs:key, which needs every one of its fields.
	Key      bool
	Selector string
	Fields   []string
}

// Method is a method of a generated server interface.
type Method struct {
	Name string
	// Func is the method expression, such as ShopServer.PlaceOrder.
	Func any
}

// Kind is what a field holds.
type Kind uint8

// The kinds of field.
const (
	Element      Kind = iota
	Attribute         // one attribute
	AnyElement        // the elements of a wildcard, as xsd.Any
	AnyAttribute      // the attributes of a wildcard, as []xsd.Attr
	Value             // simple content
	Text              // a run of text in mixed content
	Group             // the items of a repeated group, whose struct is Type
)

// Flags are the properties of a field or a complex type.
type Flags uint32

// The flags.
const (
	Optional   Flags = 1 << iota // need not occur
	Repeated                     // is a slice
	Nillable                     // is an xsd.Nillable, unless global or of xs:anyType
	NilPointer                   // is a pointer whose nil stands for xsi:nil
	Default                      // has a default Value
	Fixed                        // has a fixed Value; with Default, a required attribute may be absent
	Abstract
	BlockExtension
	BlockRestriction
	Lax         // wildcard: validate what is declared
	Skip        // wildcard: validate nothing
	Except      // wildcard: admit all but Spaces
	Choice      // group item: holds one branch
	SameBranch  // field of a Choice: continues the branch of the field before
	Restriction // type: restricts Base
	Array       // type: a SOAP-encoded array, whose one field holds the items
	Parts       // type: the parts of a message
	Inheritable // attribute: the alternatives of the elements inside see it
	NotDefined  // wildcard: refuse the names of global declarations
	NotSiblings // wildcard: refuse the names of the other elements in the content model
	Interleave  // wildcard: is the type's open content, in the place of any that it inherits
	Suffix      // wildcard: like Interleave, but only after all other children
)
