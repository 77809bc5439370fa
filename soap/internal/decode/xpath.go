package decode

import (
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// These serve the assertions and the type alternatives of XML Schema 1.1.

// attributeTexts yields the attributes of the latest start tag.
func (in *input) attributeTexts(yield func(model.Name, string) bool) {
	attrs := in.source.Attrs()
	for i := range attrs {
		if !yield(attrName(&attrs[i]), string(attrs[i].Value)) {
			return
		}
	}
}

// expectedType returns the type that the element has unless an xsi:type names another.
func (e element) expectedType() (*model.Type, error) {
	if !e.field.Chooses {
		return e.field.Type, nil
	}
	t, err := e.schema.Choose(e.field, e.attributeTexts, e.Inherited)
	switch {
	case errors.Is(err, predicate.ErrTooCostly):
		return t, e.stop(fmt.Errorf("%w: %w", xmlio.ErrLimit, err))
	case err != nil:
		return t, e.Deviate("%v", err)
	}
	return t, nil
}

// complexWithXPath is [element.complex] for a type that has assertions or inheritable attributes.
func (e element) complexWithXPath(t *model.Type, value bind.Ref, isNil bool) error {
	outer := e.Inherited
	if t.HasInheritable {
		e.Inherited = outer.With(e.schema, t, e.attributeTexts)
	}
	begun := e.checker != nil && e.checker.Assertions.Begin(e.source.Name(), t, e.source.Declared())
	err := e.structure(t, value, isNil)
	if e.Inherited = outer; err != nil || !begun {
		return err
	}
	e.checker.Assertions.End()
	return e.checker.Err()
}

// skipUnchecked passes over an element that is not validated, but which an assertion around it sees.
func (d *Decoder) skipUnchecked() error {
	tree := &d.checker.Assertions
	if !tree.Active() {
		return d.source.Skip()
	}
	for token, depth := xmlio.Start, 0; ; {
		switch token {
		case xmlio.Start:
			tree.Start(d.source.Name(), d.source.Declared())
			for name, text := range d.attributeTexts {
				tree.Attribute(name, predicate.Value{Text: text})
			}
			depth++
		case xmlio.Text:
			tree.Text(predicate.Value{Text: string(d.source.Text())})
		default:
			tree.End()
			depth--
		}
		err := d.checker.Err()
		if err == nil && depth > 0 {
			token, err = d.source.Next()
		}
		if err != nil || depth == 0 {
			return err
		}
	}
}

// addInstanceAttr adds an attribute of xsi to the tree that assertions test.
func (d *Decoder) addInstanceAttr(attr *xmlio.Attr) {
	v := predicate.Value{Text: string(attr.Value)}
	if name, err := d.source.Resolve(attr.Value); err == nil && string(attr.Local) == "type" {
		v = predicate.Value{Type: datatype.Builtin11("QName"), Text: name.String()}
	}
	d.checker.Assertions.Attribute(attrName(attr), v)
}
