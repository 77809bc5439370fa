package bind

import (
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Evaluator evaluates a [Test]. Only package assertion implements it.
type Evaluator interface{ predicate.Evaluator }

// Test is an expression of XPath 2.0, from an xs:assert, an xs:assertion or an xs:alternative.
type Test struct {
	XPath string
	// Namespaces declare the prefixes that it uses. The one with no prefix, if there is one, is
	// that of names that have none.
	Namespaces []xmlio.Namespace
}

// Alternative is a type that an element has if its attributes pass a test. The first that passes applies.
type Alternative struct {
	// Test has no XPath in a last alternative that always applies.
	Test Test
	Type string
}
