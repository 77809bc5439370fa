package xsd

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// validator walks a Go value and collects every way in which it breaks its schema.
type validator struct {
	schema     *Schema
	path       path
	notes      *notes
	violations []Problem
	stopped    bool

	// Open content is decoded as its declared type, and walked by a validator of its own.
	prefix  string
	nesting int
}

// ValidateAs checks a value of the type with the given ID. Generated Validate methods call it.
func (s *Schema) ValidateAs(id string, value bind.Ref, present bool) error {
	v := validator{schema: s}
	if !present {
		v.report("", "", "the value is nil")
	} else {
		v.content(&untypedField, occurrence{value: value, typ: s.typeByID(id)})
	}
	return v.result()
}

func (v *validator) result() error {
	if len(v.violations) == 0 {
		return nil
	}
	return &ValidationError{Violations: v.violations}
}

func (v *validator) report(last, value, format string, args ...any) {
	v.violations = addProblem(v.violations, func() Problem {
		return Problem{Path: joinPaths(v.prefix, v.path.with(last)), Value: value, Reason: fmt.Sprintf(format, args...)}
	})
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

func (v *validator) document(d *Document) {
	v.notes = d.notes
	if o, err := d.occurrence(); err != nil {
		v.report("", "", "%v", err)
	} else {
		v.element(d.field, o)
	}
}

func (v *validator) element(f *field, o occurrence) {
	t := o.typ
	switch {
	case len(v.path) > maxDepth:
		v.report("", "", "%v", errTooDeep)
		v.stopped = true
		return
	case t.open && o.value != nil:
		v.open(f, o.value.(*Any))
		return
	case o.isNil && f.is(bind.Fixed):
		v.report("", "", "the element is nil, but its value is fixed")
	case t.is(bind.Abstract) && !o.isNil:
		v.report("", "", "the type %s is abstract", t.name.Local)
	case t != f.typ && !t.substitutes(f.typ, f):
		v.report("", "", "the type %s cannot stand for %s here", t.name.Local, f.typ.name.Local)
	}
	v.content(f, o)
	if note := v.notes.about(v.path, o); note != nil && t.simple != nil {
		v.noted(o, *note)
	}
}

func (v *validator) content(f *field, o occurrence) {
	t := o.typ
	if t.layout != nil {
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
		v.missing(&walk, walk.matcher.Missing())
		if f.is(bind.Fixed) {
			v.fixedText(f, walk.text, walk.elements)
		}
	}
}

func (v *validator) fixedText(f *field, text string, elements int) {
	if elements > 0 || (text != "" && text != f.Value) {
		v.report("", text, "the content is fixed at %q", f.Value)
	}
}

func (v *validator) attributes(t *typeDef, owner bind.Ref) {
	for _, f := range t.attrs {
		var value bind.Ref
		if owner != nil {
			value = f.slot(owner, f.number, 0)
		}
		if value != nil {
			v.simple(f.Name, f, f.typ.ready(), value)
		} else if !f.is(bind.Optional) {
			v.report("@"+f.Name, "", "the attribute %s is missing", f.Name)
		}
	}
	if owner != nil {
		for _, a := range t.wildcardAttrs(owner) {
			v.openAttr(t.anyAttr, a, a.Namespaces)
		}
	}
}

// simple checks the value of an element, or of the named attribute.
func (v *validator) simple(attr string, f *field, t *typeDef, value bind.Ref) {
	value = t.underlying(value)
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
		v.text(attrStep(attr), f, t, text, scope)
	}
}

func attrStep(attr string) string {
	if attr == "" {
		return ""
	}
	return "@" + attr
}

func (v *validator) text(last string, f *field, t *typeDef, text string, scope datatype.Scope) {
	if err := t.simple.Check(text, scope); err != nil {
		v.report(last, text, "%.80q %v", text, err)
	} else if f.is(bind.Fixed) && !t.simple.Equal(text, scope, f.Value) {
		v.report(last, text, "%.80q is not the fixed value %q", text, f.Value)
	}
}

// childWalk follows the children that a struct would be written as.
type childWalk struct {
	*layout
	matcher  contentmodel.Matcher
	elements int
	text     string // the latest run
}

// children gives how many branches of a choice are set.
func (v *validator) children(walk *childWalk, fields []*field, owner bind.Ref, item int) (branches int) {
	branch := -1
	for _, f := range fields {
		at := 0
		for (at == 0 || f.repeated()) && !v.stopped && v.occurrence(walk, f, owner, item, at) {
			at++
		}
		if at > 0 && f.branch != branch {
			branch, branches = f.branch, branches+1
		}
	}
	return branches
}

func (v *validator) occurrence(walk *childWalk, f *field, owner bind.Ref, item, at int) (present bool) {
	if f.Kind == bind.Group || f.Kind == bind.Text {
		value := f.slot(owner, f.number, at)
		if text, ok := value.(*string); ok {
			walk.text = *text
			return *text != ""
		}
		if value != nil {
			if set := v.children(walk, f.members, value, at+1); set != 1 && f.typ.is(bind.Choice) {
				v.report("", "", "item %d has %d branches of its choice set, want 1", at+1, set)
			}
		}
		return value != nil
	}
	o, err := f.load(owner, at)
	if err == nil && o.typ == nil {
		return false
	}
	if err == nil {
		v.place(walk, f, o)
	}
	v.path.push(f, item, at)
	switch {
	case err != nil:
		v.report("", "", "%v", err)
	case f.Kind == bind.AnyElement:
		v.wildcard(f, o.value.(*Any))
	default:
		v.element(f, o)
	}
	v.path.pop()
	return true
}

// place checks that the content model lets an element come next.
func (v *validator) place(walk *childWalk, f *field, o occurrence) {
	name, symbol := f.name(), f.term
	if f.Kind == bind.AnyElement {
		name = o.value.(*Any).Name
		symbol = walk.symbol(name.Space, []byte(name.Local))
	}
	walk.elements++
	if _, ok := walk.matcher.Step(symbol); ok {
		return
	}
	if _, missing, ok := walk.matcher.Recover(symbol); ok {
		v.missing(walk, missing)
	} else if f.Kind == bind.AnyElement {
		v.report(name.Local, "", "the element %s is not allowed here", name)
	} else {
		v.report(name.Local, "", "the element %s is one too many, or a second branch of a choice", name.Local)
	}
}

func (v *validator) missing(walk *childWalk, missing [][]int) {
	for _, terms := range slices.CompactFunc(missing, slices.Equal) {
		v.report("", "", "%s", walk.describeMissing(terms))
	}
}
