// Package encode writes Go values as the elements that a schema describes, to XML text or to a
// tree of raw XML. It does not validate.
package encode

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Options are how values are written. See xsd.Encoder for the fields that it has too.
type Options struct {
	Encoding     string
	Attach       func(data []byte, contentType string) (href string)
	AttachByHref bool
	// Depth, if not 0, is how many levels of typed content below the root are written.
	Depth int
	// Prefixes are those of the sink's [xmlio.Format].
	Prefixes map[string]string
	// Records are written in addition to what the value holds.
	Records *Records
}

// Encoder writes one root after another. Its zero value is ready, and it keeps its buffers.
type Encoder struct {
	Options
	// Verbatim is set once mixed or raw content has been written, which must not be indented.
	Verbatim bool

	out       raw.Sink
	text      *xmlio.Writer // the same, if it is that
	path      model.Path
	inherited model.Inherited
}

// Encode writes root to out. The extra attributes go on it, in place of any with the same names.
func (e *Encoder) Encode(out raw.Sink, root *model.Root, extra []model.Attr) error {
	e.out, e.path, e.inherited = out, e.path[:0], nil
	e.text, _ = out.(*xmlio.Writer)
	o, err := root.Occurrence()
	if err == nil {
		err = (&element{Encoder: e, field: root.Field, name: root.Name, Occurrence: o, notes: root.Notes, extra: extra}).write()
	}
	if err != nil {
		return fmt.Errorf("encoding %s: %s: %w", root.Name.Local, e.path.With(""), err)
	}
	return nil
}

// element is an occurrence of a field that is about to be written.
type element struct {
	*Encoder
	model.Occurrence
	field *model.Field
	name  model.Name   // zero for a wildcard
	notes *model.Notes // those at and below it
	extra []model.Attr
}

func (e *element) write() error {
	t := e.Type
	switch {
	case len(e.path) > model.MaxDepth:
		return model.ErrTooDeep
	case t.Open && e.Value != nil:
		return e.writeOpen()
	}
	var note *model.Raw
	var namespaces []xmlio.Namespace
	if e.notes != nil || t.Scoped || (t.Layout != nil && (t.AnyAttr != nil || t.ScopedFields != nil)) {
		note = lexical.NoteOf(e.notes, e.Occurrence)
		namespaces = e.namespaces(note)
	}
	e.out.StartWith(e.name, namespaces)
	for _, attr := range e.extra {
		e.out.Attr(attr.Name, attr.Value)
	}
	var err error
	if t != e.field.Type || note != nil || e.Encoding != "" || t.Has(bind.Array) {
		err = e.markType(note)
	}
	if err == nil && e.Value != nil && t.HasAttrs() {
		err = e.writeAttributes()
	}
	switch {
	case err != nil:
	case e.Nil:
		e.out.Attr(raw.NilAttr, "true")
	case t.Simple != nil && note != nil && t.HasPlainText():
		e.out.Text(*note.Text)
	case t.Simple != nil:
		err = e.writeText(t, e.Value)
	case t.Value != nil:
		err = e.writeText(t.Value.Type.Ready(), t.Value.At(e.Value, 0))
	case e.Depth == 0 || len(e.path) < e.Depth:
		err = e.writeContent()
	}
	if err != nil {
		return err
	}
	e.out.End()
	return e.out.Err()
}

// writeOpen writes raw XML, under the name that the schema gives it or else under its own.
func (e *element) writeOpen() error {
	f, tree := e.field, e.Type.Schema.Values.Raw(e.Value)
	tree.Name = new(cmp.Or(e.name, *tree.Name))
	if lexical.RequiresFixed(f) && *tree.Text == "" && !tree.Child(0).Exists() && !*tree.Nil && *tree.Type == (model.Name{}) {
		tree.Text = &f.Value
	}
	e.Verbatim = true
	return raw.Writer{Sink: e.out, Chosen: e.Prefixes}.Element(tree, e.extra, len(e.path))
}

// namespaces returns the bindings that the element's values or its note need. They are bound before its
// name takes a prefix, so that no text has to be respelled.
func (e *element) namespaces(note *model.Raw) (namespaces []xmlio.Namespace) {
	switch t := e.Type; {
	case note != nil:
		return *note.Namespaces
	case e.Value == nil:
	case t.Scoped:
		namespaces, _ = lexical.NamespacesOf(t, e.Value)
	case t.Layout != nil:
		for _, f := range t.ScopedFields {
			kept, _ := lexical.NamespacesOf(f.Type, f.At(e.Value, 0))
			namespaces = append(namespaces, kept...)
		}
		for attr := range t.OpenAttrs(e.Value) {
			namespaces = append(namespaces, attr.Namespaces...)
		}
	}
	return firstMeanings(namespaces)
}

// firstMeanings returns the first binding of each prefix, since one tag cannot bind a prefix twice.
func firstMeanings(namespaces []xmlio.Namespace) (first []xmlio.Namespace) {
	seen := map[string]bool{}
	for _, n := range namespaces {
		if !seen[n.Prefix] {
			first, seen[n.Prefix] = append(first, n), true
		}
	}
	return first
}

// markType writes the xsi:type, or what SOAP encoding has in its place.
func (e *element) markType(note *model.Raw) error {
	var name model.Name
	switch t := e.Type; {
	case t.Has(bind.Array):
		e.markArray(note)
	case note != nil:
		name = *note.Type
		for attr := range note.Attrs() {
			raw.WriteAttr(e.out, attr, e.extra)
		}
	case t != e.field.Type && e.field.Chooses && t == e.chosenType():
	case t != e.field.Type && t.Name.Local == "":
		return fmt.Errorf("the value has the type %s, which its attributes do not choose", t.ID)
	case t != e.field.Type:
		name = t.Name
	case !e.Nil:
		name = nearestName(t)
	}
	if name.Local != "" {
		e.out.Attr(raw.TypeAttr, lexical.QualifyType(name, e.out.Qualify))
	}
	return nil
}

// chosenType returns the type that the element's alternatives give it.
func (e *element) chosenType() *model.Type {
	t, _ := e.Type.Schema.Choose(e.field, lexical.Attributes(e.Occurrence), e.inherited) // a fault is for validation to report
	return t
}

func (e *element) writeAttributes() error {
	t := e.Type
	for _, f := range t.Attrs {
		value := f.At(e.Value, 0)
		if value == nil || (e.extra != nil && raw.Replaced(f.QName(), e.extra)) {
			continue
		}
		valueType := f.Type.Ready()
		text, err := lexical.Format(valueType, lexical.OrFixed(f, valueType, value), e.out)
		if err == nil {
			e.out.Attr(f.QName(), text)
			err = e.out.Err()
		}
		if err != nil {
			return fmt.Errorf("@%s: %w", f.Name, err)
		}
	}
	if t.AnyAttr == nil || t.AnyAttr.At(e.Value, 0) == nil {
		return nil
	}
	hasField := func(name model.Name) bool { return t.Attribute(name.Space, []byte(name.Local)) != nil }
	if err := raw.CheckAttrs(t.OpenAttrs(e.Value), hasField); err != nil {
		return err
	}
	for attr := range t.OpenAttrs(e.Value) {
		raw.WriteAttr(e.out, attr, e.extra)
	}
	return nil
}

func (e *element) writeContent() (err error) {
	t := e.Type
	if t.Spell(); t.Mixed {
		e.out.Verbatim()
		e.Verbatim = true
		isSet := func(f *model.Field) bool { return f.At(e.Value, 0) != nil }
		if lexical.RequiresFixed(e.field) && !slices.ContainsFunc(t.Content, isSet) {
			e.out.Text(e.field.Value)
		}
	}
	c, outer := children{Encoder: e.Encoder, owner: e.Value, notes: e.notes}, len(e.inherited)
	if t.HasInheritable {
		e.inherited = e.inherited.With(t.Schema, t, lexical.Attributes(e.Occurrence))
	}
	if e.Records != nil {
		err = c.writeWithRecords(t)
	} else if ordered := e.notes.Children(t.Layout, e.Value); ordered != nil {
		err = c.writeInOrder(ordered)
	} else {
		err = c.write(t.Content)
	}
	e.inherited = e.inherited[:outer]
	return err
}
