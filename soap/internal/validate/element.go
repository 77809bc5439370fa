package validate

import (
	"reflect"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// element is an occurrence of a field.
type element struct {
	*Validator
	model.Occurrence
	field  *model.Field
	notes  *model.Notes // those at and below it
	chosen *model.Type  // by its alternatives, if it has any
}

func (e *element) check() {
	f, t, c := e.field, e.Type, &e.checker
	switch note := lexical.NoteOf(e.notes, e.Occurrence); {
	case len(e.at.Path) > model.MaxDepth:
		e.reportError(model.ErrTooDeep)
		e.tooDeep = true
		return
	case t.Open && e.Value != nil:
		e.checkRaw(t.Schema.Values.Raw(e.Value))
		return
	case note != nil && t.Simple != nil && !t.Scoped: // a QName was resolved, and has no text to check again
		e.checkNoted(*note)
		return
	}
	watched := c.Watches(f)
	if watched {
		c.Start(f.QName(), f, nil)
	}
	if f.Chooses {
		e.chosen = e.chooseType()
	}
	switch {
	case t.Has(bind.Abstract) && !e.Nil:
		c.Report("", "", "the type %s is abstract", t.Name.Local)
	case t != f.Type && !f.Chooses && !t.Substitutes(f.Type, f):
		c.Report("", "", "the type %s cannot stand for %s here", t.Name.Local, f.Type.Name.Local)
	}
	if e.checkContent(); watched && !e.stopped() {
		c.End()
		e.err = c.Err()
	}
}

func (e *element) checkRaw(tree model.Raw) {
	if e.raw == nil {
		e.raw = new(decode.RawChecker)
	}
	e.err = e.raw.Check(&e.checker, e.at, e.schema, e.field, tree)
}

// checkNoted checks a simple value as the document had it, with its xsi:type and that type's attributes.
func (e *element) checkNoted(note model.Raw) {
	if !e.Nil && !e.Type.HasPlainText() {
		text, err := lexical.Format(e.Type, e.Value, nil)
		if note.Text = &text; err != nil {
			e.reportError(err)
		}
	}
	if e.checker.SkipIdentity { // under SOAP encoding the named type need not derive from the declared one
		e.checkContent()
		e.field = e.schema.Untyped
	}
	e.checkRaw(note)
}

func (e *element) checkContent() {
	if e.Type.NeedsXPath {
		e.checkWithXPath()
	} else {
		e.checkStructure()
	}
}

// checkStructure does the work of checkContent, apart from assertions and inheritable attributes.
func (e *element) checkStructure() {
	t := e.Type
	if e.checker.Assertions.Active() {
		e.showInstanceAttrs()
	}
	if t.HasAttrs() {
		e.checkAttributes()
	}
	switch {
	case e.Nil:
		e.checker.Nil(e.field, t)
	case t.Simple != nil:
		e.checkSimple(e.field, t, e.chosen, e.Value)
	case t.Value != nil:
		e.checkSimple(e.field, t.Value.Type.Ready(), nil, t.Value.At(e.Value, 0))
	default:
		c := content{Validator: e.Validator, Type: t, matcher: t.Matcher(), parent: e.field, notes: e.notes}
		if c.checkChildren(e.Value); !c.matcher.Complete() && !e.stopped() {
			c.reportMissing(c.matcher.Missing())
		}
	}
}

func (e *element) checkAttributes() {
	t, c := e.Type, &e.checker
	for _, f := range t.Attrs {
		var value bind.Ref
		if e.Value != nil {
			value = f.At(e.Value, 0)
		}
		switch {
		case value != nil:
			e.checkSimple(f, f.Type.Ready(), nil, value)
		case !f.Has(bind.Optional):
			c.Report("@"+f.Name, "", "the attribute %s is missing", f.Name)
		case c.NeedsDefault(f):
			c.Default(f)
		}
	}
	if e.Value == nil || t.AnyAttr == nil {
		return
	}
	ids := 0
	for attr := range t.OpenAttrs(e.Value) {
		if c.OpenAttribute(e.schema, t.AnyAttr, attr.Name, &check.Value{Text: attr.Value, Scope: lexical.ScopeOf(attr.Namespaces)}) {
			ids++
		}
	}
	c.OneID(t, ids)
}

// checkSimple checks the value of the element or the attribute f, whose text is of the simple type t.
// It must also be of the type chosen, unless that is nil.
func (v *Validator) checkSimple(f *model.Field, t, chosen *model.Type, value bind.Ref) {
	c := &v.checker
	value = lexical.OrFixed(f, t, value)
	if v.RefuseUnset && isUnset(t, value) {
		c.Report(check.Step(f), "", "the %s was never set", t.Simple.Builtin)
		return
	}
	if chosen == nil && c.NeedsOnlyType(f, t) && (check.Passes(t, value) || v.checkLength(f, t, value)) {
		return
	}
	text, err := lexical.Format(t, value, nil)
	if err != nil {
		c.Report(check.Step(f), "", "%v", err)
		return
	}
	checked := check.Value{Field: f, Type: t, Named: chosen, Text: text}
	if text == "" && f.Kind != bind.Attribute && f.Has(bind.Default|bind.Fixed) {
		checked.Text = f.Value
	} else if t.Scoped {
		if namespaces, keepsText := lexical.NamespacesOf(t, t.Underlying(value)); keepsText {
			checked.Scope = lexical.ScopeOf(namespaces)
		}
	}
	c.Value(&checked)
}

// checkLength spares binary data being written out. It reports whether it has checked all the facets.
func (v *Validator) checkLength(f *model.Field, t *model.Type, value bind.Ref) bool {
	data, isBytes := t.Underlying(value).(*[]byte)
	if !isBytes || t.Item != nil { // a list of xs:unsignedByte has the same Go type
		return false
	}
	decided, err := t.Simple.CheckLength(len(*data))
	if err != nil {
		v.checker.Report(check.Step(f), "", "the value %v", err)
	}
	return decided
}

// isUnset reports whether a value is the zero value of a struct that stands for a number or a time.
// Zero itself has a text, and so is not that.
func isUnset(t *model.Type, value bind.Ref) bool {
	held := reflect.ValueOf(t.Underlying(value)).Elem()
	return t.Primitive > datatype.AnyURI && !t.Scoped && held.Kind() == reflect.Struct && held.IsZero()
}
