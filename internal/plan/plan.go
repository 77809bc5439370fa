// Package plan is every decision about a generated package, as plain data. The generator makes
// it and the templates print it.
//
// It imports only bind, for the tables that generated code gives the runtime. It belongs to
// the compiler, but cannot move into that folder: its path is part of the type of templates.Render.
package plan

import "github.com/wsdlc/wsdlc/soap/xsd/bind"

// Package is one generated package.
type Package struct {
	Name       string
	Doc        Doc
	Namespaces []Namespace
	Simples    []*Simple
	Structs    []*Struct
	// Elements are the global ones, and Parts those that only a WSDL message declares.
	Elements, Parts []*Element
	Attributes      []bind.Field
	Open, Partial   bool
	// XSD11 says that the tables are of XML Schema 1.1, and XPath that they have a test.
	XSD11, XPath bool
	// Large says that the package is printed so as to spare the Go compiler's memory.
	Large bool
	// Mapped are the user's own types.
	Mapped []Type
	// StdMethods names the encodings that the types have methods for, as --std-methods does.
	StdMethods StdMethods

	Fingerprint Fingerprint
	Imports     []Import
	Identities  []Identity

	Bindings       []*Binding
	Services       []*Service
	Client, Server bool
	// Contract is the text of each document, if they are to be embedded.
	Contract []string
}

// Fingerprint is a constant that changes whenever a type of the package does.
type Fingerprint struct {
	Constant string
	Value    uint64
}

// Import is a package that types are shared with, and the fingerprint that it must have.
type Import struct {
	Path        string
	Fingerprint Fingerprint
}

// Identity is a shared type, and another name that must stand for the same one.
type Identity struct {
	Name string
	Same Type
}

// Doc is the paragraphs of a comment. They can hold any text.
type Doc []string

// Namespace has an unexported constant. Prefix may be empty.
type Namespace struct {
	Constant, URI, Prefix string
}

// Access is how the runtime reaches a value.
type Access uint8

// The kinds of access.
const (
	Direct      Access = iota // by its own address
	Converted                 // as its underlying type
	ByPointer                 // through a pointer that may be nil
	ByIndex                   // as an item of a slice
	ByPointerIn               // through an item of a slice of pointers
	ViaBase                   // as a field of the embedded base
)

// Simple is a simple type.
type Simple struct {
	Table bind.Simple
	// Name is empty if the type needs no declaration of its own.
	Name  string
	Doc   Doc
	Alias bool
	// Imported, if set, is the shared type that Name is an alias of.
	Imported *Type
	// Type is that of its values, and Underlying what that is declared as.
	Type, Underlying Type
	Access           Access
	Constants        []*Constant
	// Values and Parser name the functions of an enumeration.
	Values, Parser string
	Codecs         []Codec
}

// Codec is the name of a method that the standard library's encodings look for.
type Codec string

// The codecs.
const (
	MarshalXML       Codec = "MarshalXML"
	UnmarshalXML     Codec = "UnmarshalXML"
	MarshalXMLAttr   Codec = "MarshalXMLAttr"
	UnmarshalXMLAttr Codec = "UnmarshalXMLAttr"
	MarshalJSON      Codec = "MarshalJSON"
	UnmarshalJSON    Codec = "UnmarshalJSON"
	// RefuseJSON fails. It stands in for a MarshalJSON whose name a field has.
	RefuseJSON Codec = "MarshalText"
)

// Constant is a value of an enumeration.
type Constant struct {
	Name  string
	Doc   Doc
	Value Literal
}

// Literal is a value that Go can spell.
type Literal struct {
	Kind LiteralKind
	// Text is the string, the Go token or the local name.
	Text, Space string
}

// LiteralKind is how a literal is spelled.
type LiteralKind uint8

// The kinds of literal.
const (
	StringLiteral LiteralKind = iota + 1
	TokenLiteral
	QNameLiteral
)

// Struct is a complex type, the item of a repeated group or the parts of a message.
type Struct struct {
	// Table lacks its Fields, which are in those of the Struct.
	Table bind.Complex
	Name  string
	Doc   Doc
	// Imported, if set, is the shared type that Name is an alias of. Extended says that it can
	// hold a type which its own package lacks.
	Imported *Type
	Extended bool
	// Embeds is the field that holds the base. It is named for that, unless the struct is Imported.
	Embeds string
	// First is the number of the first field that is not inherited.
	First  int
	Fields []*Field
	// Slice says that the type is its one field.
	Slice     bool
	Validates bool

	Interface *Interface
	// Polymorphic says that elements of the type are held as its Interface.
	Polymorphic bool
	// Substitute says that a value of the type can be held in an interface.
	Substitute bool
	// Allocates says that a field can hold it so. The decoder then makes one for each element,
	// which is worth a function of its own.
	Allocates bool
	// Widenings are the accessors of a restriction for the types that it derives from.
	Widenings []Widening
	Selector  *Selector
	Codecs    []Codec
	// Overrides says that its Codecs hide those of an imported base, whatever [Package.StdMethods] says.
	Overrides bool
	// Readers are the nil-safe getters of its fields, the inherited ones too.
	Readers []Reader
}

// Interface stands for a type and those derived from it.
type Interface struct {
	// Accessor is empty if the type is shared, and has no such method in its own package.
	Name, Accessor, Embeds string
	// Imported, if set, is the shared interface that Name is an alias of.
	Imported *Type
	Doc      Doc
}

// Widening is a method that copies a value into a base type.
type Widening struct {
	Accessor, Base string
}

// Selector is a method that gives whichever branch of a choice is set.
type Selector struct {
	Name, Interface string
}

// Field is a field of a struct.
type Field struct {
	Table bind.Field
	// Name is empty if Access is ViaBase.
	Name     string
	Doc      Doc
	Type     Type
	OmitZero bool
	Access   Access
	// BaseField is the field's number in the base, if Access is ViaBase.
	BaseField int
	// WrittenOut says that the slot function reaches the field without a generic helper.
	WrittenOut bool
	Getter     *Getter
	// RefusesXML makes encoding/xml fail on a struct that cannot have the methods for it.
	RefusesXML bool
}

// Reader is a method that gives a field, and can be called on nil.
type Reader struct {
	Name  string
	Field *Field
	// Result is what it gives.
	Result Type
	// Accessor, if set, is the method that turns the field's interface into Result.
	Accessor string
}

// Getter is a method that gives an optional field or its default.
type Getter struct {
	Name string
	// Default is zero if the value must be parsed.
	Default Literal
}

// Element is an element that can be the root of a document.
type Element struct {
	Table bind.Field
	// Descriptor is empty if the element needs none.
	Descriptor string
	Doc        Doc
	Type       Type
	// Local says that the element is known by its type as well as its name.
	Local bool
	// Allocates says that the table of its type cannot allocate its value.
	Allocates bool
}

// RefusingTag is a struct tag that encoding/xml reports as invalid, and quotes.
const RefusingTag = `xml:"a-field-has-the-name-of-an-XML-method-so-use-package-xsd,attr,chardata"`
