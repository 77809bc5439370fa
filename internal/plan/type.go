package plan

import (
	"path"
	"strings"
)

// The packages of the runtime.
const (
	SOAP      = "github.com/wsdlc/wsdlc/soap"
	XSD       = SOAP + "/xsd"
	Bind      = XSD + "/bind"
	Assertion = XSD + "/assertion"
	XMLIO     = SOAP + "/xmlio"
)

// Form is how a Go type is built.
type Form uint8

// The forms.
const (
	Named Form = iota
	Pointer
	Slice
	Nillable
)

// Type is a Go type.
type Type struct {
	Form Form
	// Package is the import path of a Named type. It is empty for a predeclared or generated one.
	Package, Name string
	Elem          *Type
}

// In gives the type of the given form whose element is t.
func (t Type) In(form Form) Type { return Type{Form: form, Elem: &t} }

// String gives the type as Go source.
func (t Type) String() string {
	switch {
	case t.Form == Pointer:
		return "*" + t.Elem.String()
	case t.Form == Slice:
		return "[]" + t.Elem.String()
	case t.Form == Nillable:
		return "xsd.Nillable[" + t.Elem.String() + "]"
	case t.Package != "":
		return path.Base(t.Package) + "." + t.Name
	}
	return t.Name
}

// IsImportPath reports whether an import declaration in a module can have the text.
func IsImportPath(text string) bool {
	forbidden := func(c rune) bool {
		return c <= ' ' || c > '~' || strings.ContainsRune("!\"#$%&'()*,:;<=>?[\\]^`{|}", c)
	}
	return text == path.Clean(text) && text[0] != '.' && text[0] != '/' && !strings.ContainsFunc(text, forbidden)
}
