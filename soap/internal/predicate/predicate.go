// Package predicate is what the engine needs of XPath, for the assertions and type alternatives of
// XML Schema 1.1. It has only interfaces, so that a program whose schemas have neither links no XPath.
package predicate

import (
	"errors"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// ErrTooCostly is the failure of a test that has used up its budget. Any other error is one that
// XPath defines, which XML Schema counts as false.
var ErrTooCostly = errors.New("it takes too much work to evaluate")

// Evaluator compiles tests, and makes the trees that they are evaluated on.
type Evaluator interface {
	// Compile takes the namespace that has no prefix as the default for names.
	Compile(xpath string, namespaces []xmlio.Namespace) (Test, error)
	NewTree() Tree
}

// Value is the text of an attribute or an element.
type Value struct {
	// Type is nil if the text has none.
	Type *datatype.Type
	Text string
	// Scope is nil if a QName has the form {namespace}local.
	Scope datatype.Scope
}

// Test is a compiled expression. It is safe for concurrent use.
type Test interface {
	// HoldsFor evaluates it with $value and no context item.
	HoldsFor(v Value) (bool, error)
}

// Tree is built in document order, and can be tested while it grows.
type Tree interface {
	// Reset empties it.
	Reset()
	// Size returns about how many bytes it holds.
	Size() int
	Start(name xmlio.Name, declared []xmlio.Namespace)
	Attribute(name xmlio.Name, v Value)
	// Text adds a run of text or, if v has a type, the element's whole value.
	Text(v Value)
	// Nil marks the open element as nil.
	Nil()
	End()
	// Holds evaluates a test on the element that has just ended, as if it stood alone.
	Holds(test Test) (bool, error)
}
