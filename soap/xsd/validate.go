package xsd

import (
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// These are said both of a value and of a document.
const (
	nilButFixed      = "the element is nil, but its value is fixed"
	notTheFixedValue = "%.80q is not the fixed value %q"
	contentIsFixed   = "the content is fixed at %q"
)

// validator walks a Go value and collects every way in which it breaks its schema.
type validator struct {
	schema     *Schema
	path       path
	prefix     string // the path of the document within a message
	notes      *notes // those at and below the element at hand
	violations []Problem
	stopped    bool
	raw        *rawChecker

	// The walk only notes which documents have keys or IDs. A second pass checks those.
	metIdentity bool
	identified  []placedDocument
	partial     bool // the value may be part of a document, so that an IDREF can point outside it
}

func (v *validator) report(last, value, format string, args ...any) {
	v.add(func() Problem {
		return Problem{Path: joinPaths(v.prefix, v.path.with(last)), Value: value, Reason: fmt.Sprintf(format, args...)}
	})
}

func (v *validator) add(problem func() Problem) {
	v.violations = addProblem(v.violations, problem)
	v.stopped = v.stopped || len(v.violations) > maxProblems
}

func joinPaths(outer, inner string) string {
	switch {
	case outer == "" || outer == "/":
		return inner
	case inner == "/":
		return outer
	}
	return outer + inner
}

func (v *validator) element(f *field, o occurrence) {
	t := o.typ
	v.metIdentity = v.metIdentity || f.constraints != nil
	switch {
	case len(v.path) > maxDepth:
		v.report("", "", "%v", errTooDeep)
		v.stopped = true
		return
	case t.open && o.value != nil:
		v.open(f, o.value.(*Any))
		return
	case o.isNil && f.is(bind.Fixed):
		v.report("", "", nilButFixed)
	case t.is(bind.Abstract) && !o.isNil:
		v.report("", "", "the type %s is abstract", t.name.Local)
	case t != f.typ && !t.substitutes(f.typ, f):
		v.report("", "", "the type %s cannot stand for %s here", t.name.Local, f.typ.name.Local)
	}
	v.content(f, o)
	if note := v.notes.holds(o); note != nil && t.simple != nil {
		v.noted(o, *note)
	}
}

// open checks the content of a wildcard, or of an element of type xs:anyType or xs:anySimpleType.
func (v *validator) open(f *field, a *Any) {
	if v.schema.needsNoCheck(f, a) {
		return
	}
	if v.raw == nil || v.raw.schema != v.schema {
		v.raw = v.newRawChecker()
	}
	v.raw.checkAny(f, a, func() Problem { return Problem{Path: joinPaths(v.prefix, v.path.with(""))} })
}

func (v *validator) newRawChecker() *rawChecker {
	raw := newRawChecker(v.schema, func(p Problem) { v.add(func() Problem { return p }) })
	raw.check.postponed = &v.metIdentity
	return raw
}

// noted checks a simple value against the type that the document named for it.
func (v *validator) noted(o occurrence, note Any) {
	if !o.isNil && !o.typ.hasPlainText() {
		if o.typ.scoped {
			return // it was resolved, and has no text to check again
		}
		note.Text, _ = o.typ.format(o.typ.underlying(o.value), nil) // simple has reported any error
	}
	v.open(&untypedField, &note)
}

func (v *validator) content(f *field, o occurrence) {
	t := o.typ
	if t.layout != nil && (len(t.attrs) > 0 || t.anyAttr != nil) {
		v.attributes(t, o.value)
	}
	switch {
	case o.isNil:
	case t.simple != nil:
		v.simple("", f, t, o.value)
	case t.value != nil:
		v.simple("", f, t.value.typ.ready(), t.value.slot(o.value, t.value.number, 0))
	default:
		walk := childWalk{layout: t.layout, matcher: t.model.Start()}
		v.children(&walk, t.content, o.value, 0)
		if !walk.matcher.Complete() {
			v.missing(&walk, walk.matcher.Missing())
		}
		if f.is(bind.Fixed) && (walk.elements > 0 || (walk.text != "" && walk.text != f.Value)) {
			v.report("", walk.text, contentIsFixed, f.Value)
		}
	}
}

func (v *validator) attributes(t *typeDef, owner bind.Ref) {
	for _, f := range t.attrs {
		var value bind.Ref
		if owner != nil {
			value = f.slot(owner, f.number, 0)
		}
		switch {
		case value != nil:
			v.simple(f.Name, f, f.typ.ready(), value)
		case !f.is(bind.Optional):
			v.report("@"+f.Name, "", "the attribute %s is missing", f.Name)
		case f.is(bind.Default | bind.Fixed):
			v.metIdentity = v.metIdentity || f.typ.ready().holdsID
		}
	}
	if owner != nil {
		for _, a := range t.wildcardAttrs(owner) {
			v.openAttribute(t.anyAttr, a)
		}
	}
}

func (v *validator) openAttribute(wildcard *field, a Attr) {
	if declaration, reason := v.schema.openAttribute(wildcard, a.Name); reason != "" {
		v.report("@"+a.Name.Local, a.Value, "%s", reason)
	} else if declaration != nil {
		v.text(a.Name.Local, declaration, declaration.typ.ready(), a.Value, scopeOf(a.Namespaces))
	}
}

// simple checks the value of an element, or of the named attribute.
func (v *validator) simple(attr string, f *field, t *typeDef, value bind.Ref) {
	value = t.underlying(f.orFixed(t, value))
	var scope datatype.Scope
	needed := t.faceted
	switch p := value.(type) {
	case *bool, *int8, *int16, *int32, *int64, *uint8, *uint16, *uint32, *uint64, *float32, *float64,
		*Decimal, *DateTime, *Date, *Time, *Duration:
	case *[]byte:
		if t.item != nil {
			needed = true // a list of xs:unsignedByte
			break
		}
		decided, err := t.simple.CheckLength(len(*p))
		if needed = !decided; err != nil {
			v.report(attrStep(attr), "", "the value %v", err)
		}
	case *ScopedText:
		scope, needed = scopeOf(p.Namespaces), true
	default:
		if needed = !t.simple.Unconstrained(); t.scoped && t.item != nil {
			scope = t.itemScope(value)
		}
	}
	if !needed && !f.is(bind.Fixed) {
		return
	}
	text, err := t.format(value, nil)
	switch {
	case err != nil:
		v.report(attrStep(attr), "", "%v", err)
	case text != "" || attr != "" || !f.is(bind.Default|bind.Fixed):
		v.text(attr, f, t, text, scope)
	}
}

func attrStep(attr string) string {
	if attr == "" {
		return ""
	}
	return "@" + attr
}

func (v *validator) text(attr string, f *field, t *typeDef, text string, scope datatype.Scope) {
	v.metIdentity = v.metIdentity || t.holdsID
	if reason := t.violation(f, text, scope); reason != "" {
		v.report(attrStep(attr), text, "%s", reason)
	}
}
