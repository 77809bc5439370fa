package xsd

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

var (
	xsiType = QName{Space: ns.Instance, Local: "type"}
	xsiNil  = QName{Space: ns.Instance, Local: "nil"}
)

// Encoder writes typed elements into a larger document, as package soap does with an envelope.
// To write a whole document, use [Document.Encode]. An Encoder can be reused, but not shared.
type Encoder struct {
	// Encoding is the namespace of the SOAP encoding to use, or empty for literal XML.
	Encoding string
	// Attach, if set, is offered the content of each xs:base64Binary element. It gives the href
	// for an xop:Include, or nothing to have the content written in place.
	Attach func(data []byte) (href string)
	// AttachByHref puts what Attach gives in an href attribute of the element, as SOAP with
	// Attachments does, and writes no xop:Include.
	AttachByHref bool
	// Format takes effect at Open. If it is not valid, encoding fails.
	Format Format

	writer  xmlio.Writer
	path    path
	notes   *notes // of the element at hand
	extra   []Attr // for the root
	depth   int    // if not 0, how many levels below the root are written
	records *recordSource
	// sawVerbatim says that mixed or raw content has been written.
	sawVerbatim bool
}

// Open starts a document that uses the prefixes of a schema, which may be nil.
func (e *Encoder) Open(s *Schema) {
	var prefixes []xmlio.Namespace
	if s != nil {
		prefixes = s.Tables.Prefixes
	}
	e.writer.Reset(prefixes)
	e.writer.SetFormat(e.Format)
}

// Writer gives the writer underneath, to write what goes around the elements and to finish.
func (e *Encoder) Writer() *xmlio.Writer { return &e.writer }

// Encode writes an element. The extra attributes go on it, in place of any with the same names.
func (e *Encoder) Encode(document *Document, extra ...Attr) error {
	if err := e.writer.Err(); err != nil {
		return err
	}
	e.path, e.notes, e.extra = e.path[:0], document.notes, document.withLocations(extra)
	o, err := document.occurrence()
	if err == nil {
		err = e.element(document.field, document.name, o)
	}
	e.notes, e.extra = nil, nil
	if err != nil {
		return fmt.Errorf("encoding %s: %s: %w", document.name.Local, e.path.with(""), err)
	}
	return nil
}

func (e *Encoder) element(f *field, name QName, o occurrence) error {
	w, t := &e.writer, o.typ
	if len(e.path) > maxDepth {
		return errTooDeep
	}
	if t.open && o.value != nil {
		return e.open(name, f.openOrFixed(o.value.(*Any)), len(e.path))
	}
	note := e.notes.holds(o)
	e.start(name, t, o.value, note)
	if len(e.path) == 0 {
		e.extraAttrs()
	}
	if t != f.typ || note != nil || e.Encoding != "" || t.is(bind.Array) {
		if err := e.typeMark(f, o, note); err != nil {
			return err
		}
	}
	var err error
	if t.layout != nil && o.value != nil && (len(t.attrs) > 0 || t.anyAttr != nil) {
		err = e.attributes(t, o.value)
	}
	switch {
	case err != nil:
	case o.isNil:
		w.Attr(xsiNil, "true")
	case t.simple != nil && note != nil && t.hasPlainText():
		w.Text(note.Text)
	case t.simple != nil:
		err = e.text(f, t, o.value)
	case t.value != nil:
		err = e.text(f, t.value.typ.ready(), t.value.slot(o.value, t.value.number, 0))
	case e.depth == 0 || len(e.path) < e.depth:
		if t.mixed {
			e.verbatim()
			w.Text(f.fixedIfEmpty(t, o.value))
		}
		if e.records != nil {
			err = e.childrenAndRecords(t.content, o.value)
		} else {
			err = e.children(t.content, o.value, 0)
		}
	}
	if err != nil {
		return err
	}
	w.End()
	return w.Err()
}

func (e *Encoder) verbatim() {
	e.writer.Verbatim()
	e.sawVerbatim = true
}

// start opens an element with the namespaces that its values or its note need. They are bound
// before the element's name takes a prefix, so that no text has to be respelled.
func (e *Encoder) start(name QName, t *typeDef, value bind.Ref, note *Any) {
	var namespaces []xmlio.Namespace
	switch {
	case note != nil:
		namespaces = note.Namespaces
	case value == nil:
	case t.scoped:
		namespaces = firstMeanings(t.namespacesOf(value))
	case t.layout != nil && (t.anyAttr != nil || t.scopedFields != nil):
		namespaces = firstMeanings(t.namespacesOfFields(value))
	}
	e.writer.StartWith(name, namespaces)
}

func (e *Encoder) typeMark(f *field, o occurrence, note *Any) error {
	t, name := o.typ, QName{}
	switch {
	case t.is(bind.Array):
		e.arrayMarks(o, note)
	case note != nil:
		name = note.Type
		if err := e.openAttrs(note.Attrs, nil); err != nil {
			return err
		}
	case t != f.typ:
		name = t.name
	case !o.isNil:
		name = t.nearestName()
	}
	if name.Local != "" {
		e.writer.Attr(xsiType, e.writer.Qualify(name))
	}
	return nil
}

func (e *Encoder) attributes(t *typeDef, owner bind.Ref) error {
	for _, f := range t.attrs {
		value := f.slot(owner, f.number, 0)
		if value == nil || e.replaced(f.name()) {
			continue
		}
		valueType := f.typ.ready()
		text, err := valueType.format(valueType.underlying(f.orFixed(valueType, value)), &e.writer)
		if err == nil {
			e.writer.Attr(f.name(), text)
			err = e.writer.Err()
		}
		if err != nil {
			return fmt.Errorf("@%s: %w", f.Name, err)
		}
	}
	return e.openAttrs(t.wildcardAttrs(owner), t.attrs)
}

func (l *layout) wildcardAttrs(owner bind.Ref) (attrs []Attr) {
	for f := l.anyAttr; f != nil; {
		attr, ok := f.slot(owner, f.number, len(attrs)).(*Attr)
		if !ok {
			break
		}
		attrs = append(attrs, *attr)
	}
	return attrs
}

func (e *Encoder) extraAttrs() {
	for _, a := range e.extra {
		e.writer.Attr(a.Name, a.Value)
	}
}

func (e *Encoder) replaced(name QName) bool {
	return len(e.path) == 0 && slices.ContainsFunc(e.extra, func(a Attr) bool { return a.Name == name })
}

func (e *Encoder) text(f *field, t *typeDef, value bind.Ref) error {
	w := &e.writer
	value = t.underlying(f.orFixed(t, value))
	if data, ok := value.(*[]byte); ok && t.primitive == datatype.Base64Binary {
		e.binary(*data)
		return nil
	}
	text, err := t.format(value, w)
	w.Text(text)
	return err
}

func (e *Encoder) binary(data []byte) {
	var href string
	if e.Attach != nil {
		href = e.Attach(data)
	}
	switch w := &e.writer; {
	case href == "":
		w.Base64(data)
	case e.AttachByHref:
		w.Attr(QName{Local: "href"}, href)
	default:
		w.Verbatim()
		w.Start(QName{Space: ns.XOP, Local: "Include"})
		w.Attr(QName{Local: "href"}, href)
		w.End()
	}
}
