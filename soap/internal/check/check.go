// Package check holds elements to the rules of a schema that lie beyond its content models: facets,
// fixed values, attribute wildcards, keys, IDs and assertions. A decoder that validates and the validator of
// Go values both tell a [Checker] of each element, in document order.
package check

import (
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/identity"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Checker follows one document, or the documents of one message.
type Checker struct {
	// At is the cursor of the walk that is calling.
	At       *model.Cursor
	Problems *model.Problems
	// SkipIdentity turns keys and IDs off, as SOAP encoding needs: its references repeat what the
	// message says once.
	SkipIdentity bool
	Assertions   Assertions

	identity   identity.Tracker
	trails     []*trail
	serial     int // of the latest trail or root
	rootSerial int
	rootPrefix string
}

// NewBudget returns the budget for what checking keeps. See [budget.New].
func NewBudget(limit int, reserve func(bytes int) error) budget.Budget {
	return budget.New("the document's problems, keys and IDs", limit, reserve)
}

// ErrTooAmbiguous is the error for a child that [contentmodel.Matcher.TooAmbiguous] refuses.
var ErrTooAmbiguous = fmt.Errorf("%w: the children can be counted against the content model in more than %d ways", xmlio.ErrLimit, contentmodel.MaxCountings)

// Init has a new checker add its violations to problems, and charge their budget for its keys. It returns c.
func (c *Checker) Init(at *model.Cursor, problems *model.Problems) *Checker {
	c.At, c.Problems, c.identity.Locator, c.identity.Budget = at, problems, c, problems.Budget
	c.Assertions.checker = c
	return c
}

// Report adds a violation at the element at hand or, if last is not empty, at that step below it.
func (c *Checker) Report(last, value, format string, args ...any) {
	c.reportAt(c.At.Offset(), last, value, format, args...)
}

func (c *Checker) reportAt(offset int, last, value, format string, args ...any) {
	c.Problems.Add(func() model.Problem { return c.At.Problem(offset, last, value, fmt.Sprintf(format, args...)) })
}

// Err returns an error once checking has passed a limit. The walk must then stop.
func (c *Checker) Err() error { return c.identity.Err() }

// Active reports whether the checker must hear of every element and value, since a key or an assertion is in scope.
func (c *Checker) Active() bool { return c.identity.Active() || c.Assertions.Active() }

// KeepsNothing reports whether no element so far bears on the validity of a later one, as a key or an ID would.
func (c *Checker) KeepsNothing() bool { return !c.Active() && !c.identity.HasIDs() }

// Watches reports whether an element of the field needs Start and End.
func (c *Checker) Watches(f *model.Field) bool {
	return c.Active() || (f.Keyed && !c.SkipIdentity)
}

// Start opens an element that is watched. Its attributes and its content follow, and then End.
func (c *Checker) Start(name model.Name, f *model.Field, declared []xmlio.Namespace) {
	constraints := f.Identity
	if c.SkipIdentity {
		constraints = nil
	}
	c.identity.Start(name, constraints, f.CanBeNil() && f != f.Type.Schema.Untyped)
	if c.Assertions.Active() {
		c.Assertions.Start(name, declared)
	}
}

// End closes the element that Start opened.
func (c *Checker) End() {
	if c.Assertions.Active() {
		c.Assertions.End()
	}
	c.identity.End()
}

// Depth is how many elements are open.
type Depth struct{ keys, assertions int }

// Depth returns how many elements are open, for [Checker.Unwind].
func (c *Checker) Depth() Depth { return Depth{c.identity.Depth(), len(c.Assertions.open)} }

// Unwind closes the elements that a failure has left open beyond a depth.
func (c *Checker) Unwind(to Depth) {
	for c.Assertions.markInvalid(); len(c.Assertions.open) > to.assertions; {
		c.Assertions.End()
	}
	for c.identity.Depth() > to.keys {
		c.identity.End()
	}
}

// Finish reports what only the end of the document can show.
func (c *Checker) Finish() { c.identity.Finish() }

// Value is the text of an element or an attribute.
type Value struct {
	// Field declares the element or the attribute.
	Field *model.Field
	Type  *model.Type
	// Named is the simple type that an xsi:type or an alternative gives the text, if that is not Type.
	Named *model.Type
	Text  string
	// Scope is nil if a QName has the form {namespace}local.
	Scope  datatype.Scope
	Offset int
}

// NotFixed is the format of the violation of a fixed value. It takes the text and that value.
const NotFixed = "%.80q is not the fixed value %q"

// Step returns what leads from an element to the value of f: "@name" for an attribute, or else "".
func Step(f *model.Field) string {
	if f.Kind == bind.Attribute {
		return "@" + f.Name
	}
	return ""
}

// Value checks a text.
func (c *Checker) Value(v *Value) {
	t, f := v.Type, v.Field
	err := t.Simple.Check(v.Text, v.Scope)
	notFixed := err == nil && f.Has(bind.Fixed) && !t.Simple.Equal(v.Text, v.Scope, f.Value)
	if v.Named != nil {
		if t = v.Named; err == nil {
			err = t.Simple.Check(v.Text, v.Scope)
		}
	}
	switch {
	case notFixed:
		c.reportAt(v.Offset, Step(f), v.Text, NotFixed, v.Text, f.Value)
	case err != nil:
		c.reportAt(v.Offset, Step(f), v.Text, "%.80q %v", v.Text, err)
		c.Assertions.markInvalid()
		c.StopIfTooCostly(err)
	case t.HoldsID && !c.SkipIdentity:
		c.ids(f, t, v.Text)
	}
	switch {
	case !c.Active():
	case f.Kind == bind.Attribute:
		c.identity.Attribute(f.QName(), t.Simple, v.Text, v.Scope)
		c.Assertions.Attribute(f.QName(), predicate.Value{Type: t.Simple, Text: v.Text, Scope: v.Scope})
	default:
		c.identity.Value(t.Simple, v.Text, v.Scope)
		c.Assertions.Text(predicate.Value{Type: t.Simple, Text: v.Text, Scope: v.Scope})
	}
}

// Passes is a quick way to know that a Go value is one of the simple type t, from what its Go type
// has already settled. It can be false when the value is valid, and knows nothing of IDs.
func Passes(t *model.Type, value bind.Ref) bool {
	value = t.Underlying(value)
	if text, isString := value.(*string); isString {
		return t.ValidLengths.Has(len(*text)) || t.Simple.Check(*text, nil) == nil
	}
	switch value.(type) {
	case *bool, *int8, *int16, *int32, *int64, *uint8, *uint16, *uint32, *uint64, *float32, *float64:
		return !t.Faceted
	}
	text, wellFormed := t.Schema.Values.Text(value)
	if !wellFormed {
		return t.Simple.Unconstrained()
	}
	return !t.Simple.Integer && t.Simple.CheckFacets(text, nil) == nil // no facet keeps a fraction out of an xs:integer
}

// NeedsOnlyType reports whether the value of f is held to nothing but its simple type t.
func (c *Checker) NeedsOnlyType(f *model.Field, t *model.Type) bool {
	return !f.Has(bind.Fixed) && !t.HoldsID && !c.Active()
}

func (c *Checker) ids(f *model.Field, t *model.Type, text string) {
	owner := 0
	if t.Simple.XSD11 {
		owner = c.ownerOfID(f)
	}
	if t.Simple.XSD11 && owner == 0 && f.Name != "" && c.At.Prefix == "" && identity.DefinesID(t.Simple, text) {
		c.Report("", text, "the value of the root cannot be an ID, since that would identify its parent")
	}
	c.identity.IDs(t.Simple, text, Step(f), owner)
}

// NeedsDefault reports whether the default value of an attribute counts as a key, an ID or a reference.
func (c *Checker) NeedsDefault(f *model.Field) bool {
	return f.Has(bind.Default|bind.Fixed) && (f.Has(bind.Optional) || f.IsImplied()) && (c.Active() || f.Type.Ready().HoldsID)
}

// Default checks the default value of an attribute that is absent.
func (c *Checker) Default(f *model.Field) {
	c.Value(&Value{Field: f, Type: f.Type.Ready(), Text: f.Value, Offset: c.At.Offset()})
}

// Nil checks an element of type t that is nil.
func (c *Checker) Nil(f *model.Field, t *model.Type) {
	if f.Has(bind.Fixed) {
		c.Report("", "", "the element is nil, but its value is fixed")
	}
	if t.TextType() != nil {
		c.identity.Value(nil, "", nil)
	}
	if c.Assertions.Active() {
		c.Assertions.tree.Nil()
	}
}

// Text checks a run of text in an element that can have children.
func (c *Checker) Text(f *model.Field, text string) {
	if f.Has(bind.Fixed) && text != f.Value {
		c.Report("", text, "the content is fixed at %q", f.Value)
	}
	c.Assertions.Text(predicate.Value{Text: text})
}

// Child checks that an element may have a child at all.
func (c *Checker) Child(f *model.Field) {
	if f.Has(bind.Fixed) {
		c.Report("", "", "the content is fixed at %q", f.Value)
	}
}
