package xsd

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// maxNesting bounds how often the same open content is decoded anew: once for each declared
// element that holds it in a wildcard.
const maxNesting = 16

var laxWildcard = field{Field: bind.Field{Is: bind.Lax | bind.Except}}

// wildcard checks an element that matched a wildcard, against its declaration if it has one.
func (v *validator) wildcard(f *field, a *Any) {
	declaration := v.schema.link().elements[a.Name]
	switch {
	case !xmlchar.IsNCName(a.Name.Local):
		v.report("", a.Name.Local, "%.80q is not the name of an XML element", a.Name.Local)
	case f.is(bind.Skip):
	case declaration != nil && declaration.typ.ready().open && !declaration.is(bind.Abstract):
		v.open(declaration, a)
	case declaration != nil:
		v.asDeclared(declaration, a)
	case a.Type == QName{} && !f.is(bind.Lax) && !v.schema.Tables.Open:
		v.report("", "", "the wildcard is strict, and the schema declares no element %s", a.Name)
	default:
		v.open(&untypedField, a)
	}
}

// open checks an element of type xs:anyType or xs:anySimpleType.
func (v *validator) open(f *field, a *Any) {
	if a.Nil && (!f.is(bind.Nillable|bind.NilPointer) || f.is(bind.Fixed)) {
		v.report("", "", "the element cannot be nil")
	}
	declared := f.typ
	t := declared
	if a.Type != (QName{}) {
		t = v.schema.typeByName(a.Type)
	}
	switch {
	case t == nil && v.schema.Tables.Open:
	case t == nil:
		v.report("@xsi:type", a.Type.String(), "the schema has no type %s", a.Type)
	case !t.substitutes(declared, f):
		v.report("@xsi:type", a.Type.String(), "the type %s cannot stand for %s here", a.Type, declared.name.Local)
	case t.simple != nil:
		v.openSimple(f, t, a)
	case t != anyType:
		typed := rootField(bind.Field{Is: f.Is&(bind.Default|bind.Fixed) | bind.Nillable, Value: f.Value}, t)
		typed.Space, typed.Name = a.Name.Space, cmp.Or(a.Name.Local, "value")
		typed.exact = true
		v.asDeclared(typed, a)
	default:
		v.lax(f, a)
	}
}

func (v *validator) openSimple(f *field, t *typeDef, a *Any) {
	ownAttr := func(attr Attr) bool {
		return !slices.Contains([]string{ns.Instance, ns.Envelope11, ns.Envelope12, ns.Encoding11}, attr.Name.Space)
	}
	switch {
	case len(a.Children) > 0 || slices.ContainsFunc(a.Attrs, ownAttr):
		v.report("", "", "a value of the simple type %s cannot have attributes or children", t.name.Local)
	case a.Nil && a.Text != "":
		v.report("", a.Text, "the element is nil, but has content")
	case a.Nil:
	case a.Text == "" && f.is(bind.Default|bind.Fixed):
		v.text("", f, t, f.Value, nil)
	default:
		v.text("", f, t, a.Text, scopeOf(a.Namespaces))
	}
}

func (v *validator) lax(f *field, a *Any) {
	if f.is(bind.Fixed) {
		v.fixedText(f, a.Text, len(a.Children))
	}
	if a.Nil && (a.Text != "" || len(a.Children) > 0) && f != &untypedField {
		v.report("", a.Text, "the element is nil, but has content")
	}
	for _, attr := range a.Attrs {
		v.openAttr(&laxWildcard, attr, a.Namespaces)
	}
	for i := 0; i < len(a.Children) && !v.stopped; i++ {
		child := &a.Children[i]
		v.path.push(&field{Field: bind.Field{Name: child.Name.Local}}, 0, 0)
		if v.stopped = len(v.path) > maxDepth; v.stopped {
			v.report("", "", "%v", errTooDeep)
		} else {
			v.wildcard(&laxWildcard, child)
		}
		v.path.pop()
	}
}

func (v *validator) openAttr(wildcard *field, a Attr, namespaces []xmlio.Namespace) {
	declaration := v.schema.link().attributes[a.Name]
	switch last := "@" + a.Name.Local; {
	case !wildcard.admits(a.Name.Space):
		v.report(last, a.Value, "the attribute %s is not allowed here", a.Name)
	case wildcard.is(bind.Skip):
	case declaration != nil:
		v.text(last, declaration, declaration.typ.ready(), a.Value, scopeOf(namespaces))
	case !wildcard.is(bind.Lax) && !v.schema.Tables.Open && a.Name.Space != ns.XML:
		v.report(last, a.Value, "the wildcard is strict, and the schema declares no attribute %s", a.Name)
	}
}

// asDeclared checks open content by decoding it strictly as the element f.
func (v *validator) asDeclared(f *field, a *Any) {
	if v.nesting >= maxNesting {
		v.report("", "", "declared elements nest in wildcards more than %d deep", maxNesting)
		return
	}
	here := joinPaths(v.prefix, v.path.with(""))
	d := Decoder{Mode: Strict, Limits: xmlio.Limits{Depth: maxDepth}}
	encoded, err := (&Document{name: f.name(), value: a, field: &untypedField}).Encode()
	if err == nil {
		err = d.Open(encoded, "")
	}
	var document *Document
	if err == nil {
		document, err = d.whole(v.schema, f)
	}
	if decodeError, ok := errors.AsType[*DecodeError](err); ok {
		v.violations = addProblem(v.violations, func() Problem {
			return Problem{Path: joinPaths(here, decodeError.Path), Value: decodeError.Value, Reason: decodeError.Reason}
		})
	} else if err != nil {
		v.report("", "", "%v", err)
	} else {
		inner := validator{schema: v.schema, violations: v.violations, prefix: here, nesting: v.nesting + 1}
		inner.document(document)
		v.violations = inner.violations
	}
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
