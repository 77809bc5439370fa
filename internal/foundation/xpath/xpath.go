// Package xpath compiles XPath 2.0 to closures, and evaluates them on the trees of package tree.
// It serves the assertions of XML Schema 1.1, through [Compile], and Schematron, through [Program].
//
// An unknown function, type, prefix or variable is an error when compiling. Evaluating reads no
// file and no URL, and counts its work against a budget. The namespace axis, and collations other
// than by code point, are not supported.
package xpath

import (
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Options are the static context of an expression.
type Options struct {
	// Namespaces resolves prefixes, and may be nil.
	Namespaces datatype.Scope
	// DefaultNamespace is that of element and type names that have no prefix.
	DefaultNamespace string
	// BaseURI is what static-base-uri() returns.
	BaseURI string
	// Variables names the variables, which are in no namespace.
	Variables []string
}

// Input is the dynamic context of an expression.
type Input struct {
	// Context is the context item. The zero Item is none.
	Context value.Item
	// Variables has a value for each name in Options.Variables.
	Variables []value.Sequence
}

// Expr is an expression that stands alone. It is safe for concurrent use.
type Expr struct {
	block    *Block
	code     *Code
	machines sync.Pool
}

// Compile compiles an expression.
func Compile(text string, options Options) (*Expr, error) {
	source, err := syntax.Parse(text, syntax.Options{Namespaces: options.Namespaces, DefaultNamespace: options.DefaultNamespace, BaseURI: options.BaseURI})
	if err != nil {
		return nil, err
	}
	program := NewProgram(nil)
	e := &Expr{block: program.Scope().Block(), machines: sync.Pool{New: func() any { return program.NewMachine() }}}
	for _, name := range options.Variables {
		e.block.compiler.bind(syntax.Name{Local: name}, value.Absent)
	}
	if e.code, err = e.block.Compile(source); err != nil {
		return nil, err
	}
	return e, nil
}

// Test returns the effective boolean value of the expression, within a budget that grows with the
// document. The error is a *value.Error, or matches value.ErrBudget.
func (e *Expr) Test(input Input) (bool, error) {
	m := e.machines.Get().(*Machine)
	defer e.machines.Put(m)
	var doc *tree.Document
	if input.Context.IsNode() {
		doc, _ = input.Context.Node()
	}
	m.Reset(doc)
	m.Enter(e.block, input.Context)
	for i, items := range input.Variables {
		m.slots[i].items = items
	}
	return m.Test(e.code)
}
