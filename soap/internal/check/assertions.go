package check

import (
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Assertions keeps the outermost element that has an xs:assert as a tree, and evaluates the
// assertions of each element in it as that ends. Outside such an element, only Begin does anything.
type Assertions struct {
	checker *Checker
	schema  *model.Schema
	tree    predicate.Tree
	open    []asserted
	charged int // bytes of the tree
}

// asserted is an open element of the tree.
type asserted struct {
	tests        []*model.Test
	line, column int  // of its start tag, which a stream has forgotten by its end
	invalid      bool // it holds an invalid value, so its assertions are not evaluated
}

// Active reports whether a tree is being built.
func (a *Assertions) Active() bool { return len(a.open) > 0 }

// Begin tells of the type of the element at hand, before its attributes. It reports whether it has
// begun a tree for that element, which the caller must then [Assertions.End].
func (a *Assertions) Begin(name model.Name, t *model.Type, declared []xmlio.Namespace) (begun bool) {
	if len(t.Assertions) == 0 {
		return false
	}
	if begun = !a.Active(); begun {
		a.schema, a.tree = t.Schema, t.Schema.NewTree()
		a.Start(name, declared)
	}
	current, at := &a.open[len(a.open)-1], a.checker.At
	current.tests = t.Assertions
	current.line, current.column = at.Position(at.Offset())
	return begun
}

// Start opens an element in the tree.
func (a *Assertions) Start(name model.Name, declared []xmlio.Namespace) {
	a.tree.Start(name, declared)
	a.open = append(a.open, asserted{})
}

// Attribute adds an attribute to the element at hand.
func (a *Assertions) Attribute(name model.Name, v predicate.Value) {
	if a.Active() {
		a.tree.Attribute(name, v)
		a.charge()
	}
}

// Text adds a run of text, or the value of the element at hand.
func (a *Assertions) Text(v predicate.Value) {
	if a.Active() {
		a.tree.Text(v)
		a.charge()
	}
}

func (a *Assertions) markInvalid() {
	if a.Active() {
		a.open[len(a.open)-1].invalid = true
	}
}

// End closes the element at hand, and reports each of its assertions that fails.
func (a *Assertions) End() {
	ended := a.open[len(a.open)-1]
	a.open = a.open[:len(a.open)-1]
	a.tree.End()
	a.charge()
	for _, test := range ended.tests {
		if ended.invalid || a.checker.Problems.Full() {
			break
		}
		if err := test.Assert(a.tree.Holds); err != nil {
			at := model.Cursor{Prefix: a.checker.At.Prefix, Path: a.checker.At.Path, Line: ended.line, Column: ended.column}
			a.checker.Problems.Add(func() model.Problem { return at.Problem(0, "", "", "the element "+err.Error()) })
			a.checker.StopIfTooCostly(err)
		}
	}
	if ended.invalid {
		a.markInvalid()
	}
	if !a.Active() {
		a.checker.Problems.Budget.Refund(a.charged)
		a.schema.ReleaseTree(a.tree)
		a.tree, a.charged = nil, 0
	}
}

// StopIfTooCostly ends the checking if err says that a test has used up its steps. Each test has
// steps of its own, so a small document with many such values could otherwise take hours.
func (c *Checker) StopIfTooCostly(err error) {
	if errors.Is(err, predicate.ErrTooCostly) {
		path := c.At.Problem(c.At.Offset(), "", "", "").Path
		c.Problems.Budget.Stop(fmt.Errorf("%w: checking stopped at %s: %w", xmlio.ErrLimit, path, err))
	}
}

// charge leaves the error with the budget, for [Checker.Err].
func (a *Assertions) charge() {
	size := a.tree.Size()
	_ = a.checker.Problems.Budget.Spend(size - a.charged)
	a.charged = size
}
