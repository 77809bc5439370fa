package schema

import "github.com/wsdlc/wsdlc/soap/xmlio"

// Test is an expression of XPath 2.0, from an xs:assert, an xs:assertion or an xs:alternative.
type Test struct {
	XPath string
	// Namespaces declare the prefixes that it uses. The one with no prefix, if there is one, is
	// its xpathDefaultNamespace.
	Namespaces []xmlio.Namespace
}

// Alternative is a type that an element has if its attributes pass a test.
type Alternative struct {
	// Test has no XPath in a last alternative that always applies.
	Test Test
	Type *Type
}

// OpenContent admits the children for which a content model has no place.
type OpenContent struct {
	Wildcard *Wildcard
	// Suffix allows them only after all the others.
	Suffix bool
}
