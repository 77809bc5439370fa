package xsd

import (
	"cmp"
	"errors"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// rawChecker checks a value by encoding it, and having a decoder validate that. Open content
// needs this, since its types are known only from its names, and so do identity constraints.
type rawChecker struct {
	schema  *Schema
	encoder Encoder
	decoder Decoder
	check   *checker
	buffer  []byte
}

func newRawChecker(s *Schema, violation func(Problem)) *rawChecker {
	c := &rawChecker{schema: s}
	c.decoder.validateAsRead(violation)
	c.check = c.decoder.check
	c.decoder.Report, c.decoder.Limits.Depth = violation, maxDepth+1
	return c
}

// checkAny checks the content of the open field f.
func (c *rawChecker) checkAny(f *field, a *Any, origin func() Problem) {
	name := a.Name
	if f.Kind != bind.AnyElement {
		name = QName{Space: f.Space, Local: cmp.Or(f.Name, "value")}
	}
	c.checkDocument(&Document{name: name, value: a, field: &untypedField}, f, origin)
}

// checkDocument checks the encoded form of a document as the element f, which stands at origin.
func (c *rawChecker) checkDocument(document *Document, f *field, origin func() Problem) {
	d := &c.decoder
	c.encoder.Open(c.schema)
	err := c.encoder.Encode(document)
	if err == nil {
		c.buffer, err = c.encoder.Writer().Finish(c.buffer)
	}
	if err == nil {
		d.path, d.counts, d.schema, c.check.origin = d.path[:0], d.counts[:0], c.schema, origin
		d.reader.Reset(c.buffer, xmlio.Options{Limits: d.Limits})
		err = d.start()
	}
	if err == nil {
		err = d.element(f, nil)
	}
	if failure, ok := errors.AsType[*DecodeError](err); ok {
		c.check.violation(failure.Problem)
	} else if err != nil {
		problem := origin()
		problem.Reason = err.Error()
		c.check.violation(problem)
	}
}

// needsNoCheck is a quick way to know that the schema has nothing to say of an open field's content.
func (s *Schema) needsNoCheck(f *field, a *Any) bool {
	switch {
	case f.Kind != bind.AnyElement:
		return f.typ == anyType && f.constraints == nil && !f.is(bind.Fixed) && !a.Nil && s.holdsNothingDeclared(a, 0)
	case f.is(bind.Skip):
		return xmlchar.IsNCName(a.Name.Local)
	}
	return (f.is(bind.Lax) || s.Tables.Open) && s.isUndeclared(a, 0)
}

func (s *Schema) isUndeclared(a *Any, depth int) bool {
	return xmlchar.IsNCName(a.Name.Local) && s.link().elements[a.Name] == nil && s.holdsNothingDeclared(a, depth)
}

func (s *Schema) holdsNothingDeclared(a *Any, depth int) bool {
	if a.Type != (QName{}) || depth > maxDepth {
		return false
	}
	for i := range a.Attrs {
		if name := a.Attrs[i].Name; name.Space == ns.Instance || s.link().attributes[name] != nil {
			return false
		}
	}
	for i := range a.Children {
		if !s.isUndeclared(&a.Children[i], depth+1) {
			return false
		}
	}
	return true
}
