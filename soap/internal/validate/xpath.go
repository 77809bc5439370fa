package validate

import (
	"cmp"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
)

// These serve the assertions and the type alternatives of XML Schema 1.1.

// chooseType returns the type that the element's alternatives give it, and checks that the value has it.
func (e *element) chooseType() *model.Type {
	t := e.Type
	chosen, err := e.schema.Choose(e.field, lexical.Attributes(e.Occurrence), e.at.Inherited)
	switch {
	case err != nil:
		e.reportError(err)
		e.checker.StopIfTooCostly(err)
	case t.Simple == nil && t != chosen && (t.Name.Local == "" || !t.Substitutes(chosen, e.field)):
		e.checker.Report("", "", "the value has the type %s, but its attributes choose %s", t.ID, chosen.ID)
	}
	return chosen
}

// checkWithXPath is [element.checkContent] for a type that has assertions or inheritable attributes.
func (e *element) checkWithXPath() {
	t, outer, assertions := e.Type, e.at.Inherited, &e.checker.Assertions
	if t.HasInheritable {
		e.at.Inherited = outer.With(e.schema, t, lexical.Attributes(e.Occurrence))
	}
	begun := assertions.Begin(model.Name{Space: e.field.Space, Local: cmp.Or(e.field.Name, "value")}, t, nil)
	e.checkStructure()
	if e.at.Inherited = outer; begun && !e.stopped() {
		assertions.End()
	}
}

// showInstanceAttrs shows assertions the xsi:type and the xsi:nil that the element would be written with.
func (e *element) showInstanceAttrs() {
	if e.Nil {
		e.checker.Assertions.Attribute(raw.NilAttr, predicate.Value{Text: "true"})
	}
	if t := e.Type; t.Simple == nil && t != cmp.Or(e.chosen, e.field.Type) && e.field != e.schema.Untyped {
		e.checker.Assertions.Attribute(raw.TypeAttr, predicate.Value{Type: datatype.Builtin11("QName"), Text: t.Name.String()})
	}
}
