// Package check holds elements to the rules of a schema that lie beyond its content models: facets,
// fixed values, attribute wildcards, keys and IDs. A decoder that validates and the validator of
// Go values both tell a [Checker] of each element, in document order.
package check

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/identity"
	"github.com/wsdlc/wsdlc/soap/internal/model"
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

	identity identity.Tracker
	trails   []*trail
}

// NewBudget returns the budget for what checking keeps. See [budget.New].
func NewBudget(limit int, reserve func(bytes int) error) budget.Budget {
	return budget.New("the document's problems, keys and IDs", limit, reserve)
}

// ErrTooAmbiguous is the error for a child that [contentmodel.Matcher.TooAmbiguous] refuses.
var ErrTooAmbiguous = fmt.Errorf("%w: the children can be counted against the content model in more than %d ways", xmlio.ErrLimit, contentmodel.MaxCountings)

// New returns a checker that adds its violations to problems, and charges their budget for its keys.
func New(at *model.Cursor, problems *model.Problems) *Checker {
	return new(Checker).Init(at, problems)
}

// Init is [New] for a checker that is part of something else.
func (c *Checker) Init(at *model.Cursor, problems *model.Problems) *Checker {
	c.At, c.Problems, c.identity.Locator, c.identity.Budget = at, problems, c, problems.Budget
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

// Active reports whether the checker must hear of every element and value, since a key is in scope.
func (c *Checker) Active() bool { return c.identity.Active() }

// Watches reports whether an element of the field needs Start and End.
func (c *Checker) Watches(f *model.Field) bool {
	return c.Active() || (f.Identity != nil && !c.SkipIdentity)
}

// Start opens an element that is watched. Its attributes and its content follow, and then End.
func (c *Checker) Start(name model.Name, f *model.Field) {
	c.identity.Start(name, f.Identity, f.CanBeNil() && f != f.Type.Schema.Untyped)
}

// End closes the element that Start opened.
func (c *Checker) End() { c.identity.End() }

// Depth returns how many elements Start has opened that have not ended.
func (c *Checker) Depth() int { return c.identity.Depth() }

// Finish reports what only the end of the document can show.
func (c *Checker) Finish() { c.identity.Finish() }

// Value is the text of an element or an attribute.
type Value struct {
	// Field declares the element or the attribute.
	Field *model.Field
	Type  *model.Type
	// Named is the simple type that an xsi:type gives the text, if that is not Type.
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
	case t.HoldsID && !c.SkipIdentity:
		c.identity.IDs(t.Simple, v.Text, Step(f))
	}
	switch {
	case !c.Active():
	case f.Kind == bind.Attribute:
		c.identity.Attribute(f.QName(), t.Simple, v.Text, v.Scope)
	default:
		c.identity.Value(t.Simple, v.Text, v.Scope)
	}
}

// NeedsDefault reports whether the default value of an attribute counts as a key, an ID or a reference.
func (c *Checker) NeedsDefault(f *model.Field) bool {
	return f.Has(bind.Default|bind.Fixed) && f.Has(bind.Optional) && (c.Active() || f.Type.Ready().HoldsID)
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
}

// Text checks a run of text in an element that can have children.
func (c *Checker) Text(f *model.Field, text string) {
	if f.Has(bind.Fixed) && text != f.Value {
		c.Report("", text, "the content is fixed at %q", f.Value)
	}
}

// Child checks that an element may have a child at all.
func (c *Checker) Child(f *model.Field) {
	if f.Has(bind.Fixed) {
		c.Report("", "", "the content is fixed at %q", f.Value)
	}
}

// OpenAttribute checks an attribute that has matched a wildcard, against its declaration if the
// schema has one. It reports whether that makes it an xs:ID. Only the text and its place are read of v.
func (c *Checker) OpenAttribute(s *model.Schema, wildcard *model.Field, name model.Name, v *Value) (isID bool) {
	switch declaration := s.Attribute(name); {
	case !wildcard.Admits(name.Space):
		c.reportAt(v.Offset, "@"+name.Local, v.Text, "the attribute %s is not allowed here", name)
	case wildcard.Has(bind.Skip):
	case declaration != nil:
		v.Field, v.Type = declaration, declaration.Type.Ready()
		c.Value(v)
		return declaresID(declaration)
	case !wildcard.Has(bind.Lax) && !s.Tables.Open && name.Space != ns.XML:
		c.reportAt(v.Offset, "@"+name.Local, v.Text, "the wildcard is strict, and the schema declares no attribute %s", name)
	case c.Active() && name.Space != ns.Instance:
		c.identity.Attribute(name, datatype.Builtin("anySimpleType"), v.Text, nil)
	}
	return false
}

// OneID holds an element of type t to one xs:ID, where its wildcard has let in some of that type.
func (c *Checker) OneID(t *model.Type, letIn int) {
	if letIn > 1 || (letIn == 1 && slices.ContainsFunc(t.Attrs, declaresID)) {
		c.Report("", "", "the element can have only one attribute of type ID")
	}
}

func declaresID(f *model.Field) bool { return f.Type.Ready().Simple.Builtin == "ID" }
