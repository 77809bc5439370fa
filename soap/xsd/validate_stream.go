package xsd

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/identity"
)

// A Decoder can validate as it reads. It has already followed the content model, so what it adds
// here is the facets and fixed values of each text, and what package identity needs to hear.

// checker is the state of a Decoder that validates.
type checker struct {
	violation func(Problem)
	identity  *identity.Tracker
	scope     datatype.Scope
	named     *typeDef // what the xsi:type of the next simple value says of its text
	openSteps []*field // the steps of paths through open content, by depth
	raw       *rawChecker

	// finish, if set, is called at the end of the document.
	finish func() error
	// origin gives the place of the root, if the document is only the encoded form of a value.
	origin func() Problem
	// postponed is set if identity is left to a later pass. It is then told whether that is needed.
	postponed *bool
}

func (d *Decoder) validateAsRead(violation func(Problem)) {
	d.check = &checker{violation: violation, identity: new(identity.Tracker)}
	d.check.scope = func(prefix string) (string, bool) { return d.reader.Lookup([]byte(prefix)) }
	d.check.identity.Here = d.here
	d.check.identity.Report = func(at identity.Place, value, reason string) {
		violation(Problem{Path: at.Path, Line: at.Line, Column: at.Column, Value: value, Reason: reason})
	}
}

func (d *Decoder) here() identity.Place {
	at := d.problem(d.reader.Offset(), "", "", "")
	return identity.Place{Path: at.Path, Line: at.Line, Column: at.Column}
}

func (d *Decoder) violate(offset int, last, value, format string, args ...any) {
	d.check.violation(d.problem(offset, last, value, fmt.Sprintf(format, args...)))
}

// Check validates a document of any size in one pass and in little memory, and reports every
// problem with its line and column. It accepts what strict decoding and Validate accept, and also
// integers that only --big-integers can hold. The error is that of reading the source.
func (s *Schema) Check(source io.Reader, report func(Problem)) error {
	return s.checkAs(nil, source, report)
}

// checkAs takes the root to be the element f or, if that is nil, any global element.
func (s *Schema) checkAs(f *field, source io.Reader, report func(Problem)) error {
	d := Decoder{Report: report, Limits: xmlio.Limits{Memory: math.MaxInt}, standalone: true}
	err := d.OpenStream(source, "")
	if err == nil && f == nil {
		f, err = s.rootField(&d)
	}
	if err == nil {
		_, err = d.whole(s, f)
	}
	if failure, ok := errors.AsType[*DecodeError](err); ok {
		report(failure.Problem)
		return nil
	}
	return err
}

func (d *Decoder) checkRootElement(f *field) error {
	if d.schema == nil {
		return d.reader.Skip() // nothing describes it
	}
	return d.element(f, nil)
}

// tracksIdentity is false under SOAP encoding, whose references repeat what the message says once.
func (d *Decoder) tracksIdentity() bool {
	if d.check.postponed != nil {
		*d.check.postponed = true
	}
	return d.Encoding == "" && d.check.postponed == nil
}

// isPlain reports whether a child's text is all that there is to check of it.
func (c *checker) isPlain(f *field) bool {
	return f.constraints == nil && !f.typ.holdsID && !c.identity.Active()
}

// checkedElement is element for one that is open, or that an identity constraint may concern.
func (d *Decoder) checkedElement(f *field, owner bind.Ref) error {
	switch {
	case f.typ.ready().open && owner != nil:
		return d.storeAndCheckOpen(f, owner)
	case f.Kind == bind.AnyElement:
		return d.checkWildcard(f)
	}
	tracker := d.check.identity
	tracked := tracker.Active() || (f.constraints != nil && d.tracksIdentity())
	if tracked {
		tracker.Start(d.reader.Name(), f.constraints, f.is(bind.Nillable|bind.NilPointer) && f != &untypedField)
	}
	var err error
	if f.typ.open {
		err = d.checkOpen(f)
	} else {
		err = d.readElement(f, owner)
	}
	if err != nil || !tracked {
		return err
	}
	tracker.End()
	return d.checkIdentityCost()
}

func (d *Decoder) checkIdentityCost() error {
	if d.check.identity.Exceeds(d.reader.Limits().Memory) {
		return d.stop(fmt.Errorf("%w: the document's keys and IDs take too much memory or time to check", xmlio.ErrLimit))
	}
	return nil
}

// accepts is a quick test of text that needs no scope.
func (d *Decoder) accepts(t *typeDef, text []byte) bool {
	return t.simple.Unconstrained() || t.simple.Check(d.texts.keep(text), nil) == nil
}

// checkValue takes a nil scope for the default or fixed value of the schema.
func (d *Decoder) checkValue(v *simpleValue, raw []byte, reader *xmlio.Reader) {
	c, t, f, text := d.check, v.typ, v.declared, d.texts.keep(raw)
	var scope datatype.Scope
	if reader != nil {
		scope = c.scope
	}
	reason := t.violation(f, text, scope)
	if c.named != nil && f.Kind != bind.Attribute {
		if t, c.named = c.named, nil; reason == "" {
			reason = t.violation(&untypedField, text, scope)
		}
	}
	if reason != "" {
		d.violate(v.offset, v.step(), text, "%s", reason)
	}
	if reason == "" && t.holdsID && d.tracksIdentity() {
		c.identity.IDs(t.simple, text, v.step())
	}
	switch {
	case !c.identity.Active():
	case f.Kind == bind.Attribute:
		c.identity.Attribute(f.name(), t.simple, text, scope)
	default:
		c.identity.Value(t.simple, text, scope)
	}
}

// violation says why text is no value of the element or attribute f, whose type is t.
func (t *typeDef) violation(f *field, text string, scope datatype.Scope) string {
	if err := t.simple.Check(text, scope); err != nil {
		return fmt.Sprintf("%.80q %v", text, err)
	}
	if f.is(bind.Fixed) && !t.simple.Equal(text, scope, f.Value) {
		return fmt.Sprintf(notTheFixedValue, text, f.Value)
	}
	return ""
}

// checkAbsentAttributes lets a default value count as a key, an ID or a reference.
func (d *Decoder) checkAbsentAttributes(t *typeDef) {
	for _, f := range t.attrs {
		hasDefault := f.is(bind.Default|bind.Fixed) && f.is(bind.Optional)
		if !hasDefault || (!d.check.identity.Active() && !f.typ.ready().holdsID) {
			continue
		}
		if _, present := d.reader.Attr(f.Space, f.Name); !present {
			d.checkValue(&simpleValue{declared: f, typ: f.typ.ready(), offset: d.reader.Offset()}, []byte(f.Value), nil)
		}
	}
}

func (d *Decoder) checkNil(f *field, t *typeDef) {
	if f.is(bind.Fixed) {
		d.violate(d.reader.Offset(), "", "", nilButFixed)
	}
	if t.valueType() != nil {
		d.check.identity.Value(nil, "", nil)
	}
}

// checkFixedContent takes a run of text in an element whose content is fixed, or nil for a child.
func (d *Decoder) checkFixedContent(f *field, text []byte) {
	if text == nil || string(text) != f.Value {
		d.violate(d.reader.Offset(), "", string(text), contentIsFixed, f.Value)
	}
}
