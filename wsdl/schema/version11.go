package schema

import "github.com/wsdlc/wsdlc/soap/xmlio"

// Test is an expression of XPath 2.0, from an xs:assert, an xs:assertion or an xs:alternative.
type Test struct {
	XPath string
	// Namespaces declare the prefixes that XPath uses. An entry with no prefix is the
	// xpathDefaultNamespace.
	Namespaces []xmlio.Namespace
}

// Alternative is a type that an element has if its attributes pass a test.
type Alternative struct {
	// Test is the condition. Its XPath is empty in a last alternative that always applies.
	Test Test
	Type *Type
}

// OpenContent admits the children for which a content model has no place.
type OpenContent struct {
	Wildcard *Wildcard
	// Suffix allows those children only after all the declared ones.
	Suffix bool
}
