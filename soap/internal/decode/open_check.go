package decode

import (
	"cmp"
	"errors"
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// The types in open content are known only from its names, so it is always checked by this walk:
// over the document, or over the tree that holds it.

// checkWildcard checks an element that has matched a wildcard, against its declaration if it has one.
func (e element) checkWildcard() error {
	name := e.source.Name()
	declaration := e.schema.Element(name)
	_, typed := e.source.Attr(ns.Instance, "type")
	switch wildcard := e.field; {
	case wildcard.Has(bind.Skip):
		return e.skipUnchecked()
	case declaration != nil && declaration.Has(bind.Abstract):
		e.checker.Report("", "", "the element %s is abstract", name)
	case declaration == nil && !typed && !wildcard.Has(bind.Lax) && !e.schema.Tables.Open:
		e.checker.Report("", "", "the wildcard is strict, and the schema declares no element %s", name)
		return e.source.Skip()
	}
	e.field = cmp.Or(declaration, e.schema.Untyped)
	return e.read()
}

// checkOpenChild checks that a wildcard may take the child at hand, beside the elements of its type.
func (c *content) checkOpenChild(wildcard *model.Field) {
	var xsiType model.Name
	if text, typed := c.source.Attr(ns.Instance, "type"); typed {
		xsiType, _ = c.source.Resolve(text) // a fault is reported with the child itself
	}
	c.checker.OpenElement(c.typ, wildcard, c.source.Name(), xsiType)
}

// checkOpen checks an element of type xs:anyType or xs:anySimpleType.
func (e element) checkOpen() error {
	if id, refers := e.reference(); refers {
		return e.follow(id, element.checkOpen)
	}
	expected, err := e.expectedType()
	if err != nil {
		return err
	}
	t := e.openType(expected)
	isNil, absent, err := e.nilMark()
	switch {
	case err != nil:
		return err
	case t == nil || absent:
		return e.source.Skip()
	case t == e.schema.AnyType:
		return e.checkLax(isNil)
	case t.Simple != nil:
		return e.markedSimple(t, t, model.Name{}, isNil)
	}
	return e.complex(t, nil, isNil)
}

// openType applies xsi:type. It returns nil if there is nothing to check the element against.
func (e element) openType(expected *model.Type) *model.Type {
	f, name := e.field, e.impliedOpenType()
	text, typed := e.source.Attr(ns.Instance, "type")
	var err error
	if typed {
		name, err = e.typeName(text)
	} else if name.Local == "" {
		return expected
	}
	switch t := e.schema.TypeByName(name); {
	case t == nil && e.schema.Tables.Open:
	case err != nil:
		e.checker.Report("@xsi:type", string(text), "%v", err)
	case t == nil:
		e.checker.Report("@xsi:type", name.String(), "the schema has no type %s", name)
	case !t.Substitutes(expected, f):
		e.checker.Report("@xsi:type", name.String(), "the type %s cannot stand for %s here", name, cmp.Or(expected.Name.Local, expected.ID))
	default:
		return t
	}
	return nil
}

// checkLax checks whatever the schema declares among an element's attributes and descendants.
func (e element) checkLax(isNil bool) error {
	attrs := e.source.Attrs()
	for i := range attrs {
		e.checkOpenAttribute(e.schema.Lax, &attrs[i])
	}
	if isNil && e.field != e.schema.Untyped {
		return e.nilContent(e.schema.AnyType)
	}
	if e.schema.Tables.XPath != nil {
		outer := e.Inherited
		e.Inherited = outer.With(e.schema, e.schema.AnyType, e.attributeTexts)
		defer func() { e.Inherited = outer }()
	}
	for count := 0; ; count++ {
		token, err := e.source.Next()
		switch err = cmp.Or(err, e.checker.Err()); {
		case err != nil || token == xmlio.End:
			return err
		case token == xmlio.Text:
			e.checker.Text(e.field, string(e.source.Text()))
			continue
		}
		e.checker.Child(e.field)
		e.Path.Push(e.openStep(), 0, count)
		if err := (element{Decoder: e.Decoder, field: e.schema.Lax}).checkWildcard(); err != nil {
			return err
		}
		e.Path.Pop()
	}
}

// openStep returns a field that gives the child at hand its name in a path. It is reused for the next at that depth.
func (e element) openStep() *model.Field {
	for len(e.openSteps) <= len(e.Path) {
		e.openSteps = append(e.openSteps, new(model.Field))
	}
	step := e.openSteps[len(e.Path)]
	step.Name = e.source.Name().Local
	return step
}

// storeAndCheckOpen reads open content into a tree, and then checks that.
func (e element) storeAndCheckOpen() error {
	tree := e.schema.Values.Raw(e.field.At(e.owner, bind.Add))
	at := model.Cursor{Path: e.Path, Inherited: e.Inherited}
	at.Line, at.Column = e.Position(e.Offset())
	if err := e.storeOpen(tree); err != nil {
		return err
	}
	if e.rawChecker == nil {
		e.rawChecker = new(RawChecker)
	}
	return e.rawChecker.Check(e.checker, at, e.schema, e.field, tree)
}

// RawChecker checks trees of raw XML. Its zero value is ready, and it keeps its buffers.
type RawChecker struct {
	decoder Decoder
	tree    raw.Reader
}

// Check tells a checker of a tree that stands at a place, as the element f. The error is that of a limit.
func (r *RawChecker) Check(checker *check.Checker, at model.Cursor, s *model.Schema, f *model.Field, tree model.Raw) error {
	if !checker.Active() && needsNoCheck(s, f, tree) {
		return nil
	}
	d, outer, depth := &r.decoder, checker.At, checker.Depth()
	d.reset(&r.tree, nil)
	d.setMemory(math.MaxInt) // nothing is stored, and the checker has a budget of its own
	d.Cursor, d.schema, d.checker, d.problems, d.checking = at, s, checker, checker.Problems, true
	checker.At = &d.Cursor
	defer func() { checker.At = outer }()

	if f.Kind != bind.AnyElement {
		tree.Name = &model.Name{Space: f.Space, Local: cmp.Or(f.Name, "value")}
	}
	err := r.tree.Reset(tree)
	if err == nil {
		err = element{Decoder: d, field: f}.read()
	}
	if limit := checker.Err(); limit != nil || err == nil {
		return limit
	}
	failure, _ := errors.AsType[*model.Error](d.Locate(err))
	checker.Problems.Add(func() model.Problem { return failure.Problem })
	checker.Unwind(depth)
	return checker.Err()
}

// needsNoCheck is a quick way to know that the schema has nothing to say of an open field's content.
func needsNoCheck(s *model.Schema, f *model.Field, tree model.Raw) bool {
	switch {
	case f.Kind != bind.AnyElement:
		return f.Type == s.AnyType && !f.Keyed && !f.Chooses && !f.Has(bind.Fixed) && !*tree.Nil && holdsNothingDeclared(s, tree, 0)
	case f.Has(bind.Skip):
		return xmlchar.IsNCName(tree.Name.Local)
	}
	return (f.Has(bind.Lax) || s.Tables.Open) && isUndeclared(s, tree, 0)
}

func isUndeclared(s *model.Schema, tree model.Raw, depth int) bool {
	return xmlchar.IsNCName(tree.Name.Local) && s.Element(*tree.Name) == nil && holdsNothingDeclared(s, tree, depth)
}

func holdsNothingDeclared(s *model.Schema, tree model.Raw, depth int) bool {
	if *tree.Type != (model.Name{}) || depth > model.MaxDepth {
		return false
	}
	for attr := range tree.Attrs() {
		if attr.Name.Space == ns.Instance || s.Attribute(attr.Name) != nil {
			return false
		}
	}
	for child := range tree.Children() {
		if !isUndeclared(s, child, depth+1) {
			return false
		}
	}
	return true
}
