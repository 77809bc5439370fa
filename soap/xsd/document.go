package xsd

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Document is an element with its value: a standalone document, a header, the body of a
// message or the detail of a fault.
type Document struct {
	// Deviations are what lenient decoding of a standalone document passed over.
	Deviations []Problem
	// SchemaLocation and NoNamespaceSchemaLocation are the xsi attributes of those names on the
	// element, which tell a receiver where the schemas are. The first is pairs of a namespace and
	// a URL, with spaces between them all. The second is one URL. Nothing is fetched from either.
	SchemaLocation, NoNamespaceSchemaLocation string

	schema   *Schema
	name     QName
	field    *field
	value    bind.Ref
	isNil    bool
	encoding soapEncoding // that it was read in
	notes    *notes
	err      error
}

// soapEncoding is an index of encodingSpaces, which keeps a Document small.
type soapEncoding uint8

const literal soapEncoding = 0

var encodingSpaces = [...]string{literal: "", ns.Encoding11, ns.Encoding12}

func encodingOf(space string) soapEncoding {
	return soapEncoding(max(slices.Index(encodingSpaces[:], space), 0))
}

var errNoElement = errors.New("the document or its element is nil or zero")

// Wrap pairs an element with its value. A nil value makes the element xsi:nil.
func Wrap[T any](element Element[T], value *T) *Document {
	switch {
	case element.Schema == nil:
		return &Document{name: element.Name, err: errNoElement}
	case value == nil:
		return Declaration(element).Wrap(nil)
	}
	return Declaration(element).Wrap(value)
}

// Unwrap gives the value of a document that is the given element, or nil if that is xsi:nil,
// whatever attributes it has.
// A document that holds raw XML, or a type of another package, is decoded leniently. For an element
// from [ElementOf], whatever that would pass over is an error.
func Unwrap[T any](element Element[T], document *Document) (*T, error) {
	if document == nil {
		return nil, errNoElement
	}
	f, err := Declaration(element).field()
	if err == nil && !document.isOf(f) {
		document, err = Declaration(element).Convert(document)
	}
	if err != nil {
		return nil, err
	}
	switch value := document.Value().(type) {
	case *T:
		return value, nil
	case T:
		return &value, nil
	}
	return nil, nil
}

func (d *Document) isOf(f *field) bool {
	return d.field == f || (d.field != nil && d.schema != nil && f.isAdHoc() && d.field.Type == f.Type && d.field.typ == f.typ)
}

// Name gives the element's name.
func (d *Document) Name() QName { return d.name }

// Value gives a pointer to the generated value, an *[Any] for raw XML, or nil for xsi:nil.
func (d *Document) Value() bind.Ref {
	if d.isNil {
		return nil
	}
	return d.value
}

// Any gives the element as raw XML, to put it in a wildcard or to look at it without its type.
// An element that [ElementOf] describes gets an xsi:type, since no declaration gives its type.
func (d *Document) Any() (*Any, error) { return d.Outline(0) }

// Outline is like [Document.Any], but saves the cost of typed content that lies more than depth
// levels below the element. A depth of 0 leaves nothing out.
func (d *Document) Outline(depth int) (*Any, error) {
	if raw, ok := d.value.(*Any); ok && d.schema == nil {
		return raw, nil
	}
	converted, err := d.reread(nil, &untypedField, depth)
	if err != nil {
		return nil, err
	}
	raw := converted.value.(*Any)
	if d.field.isAdHoc() && !d.field.typ.open {
		raw.Type = cmp.Or(raw.Type, d.field.typ.name)
	}
	return raw, nil
}

// Validate checks the value against the schema. The error is a *[ValidationError].
func (d *Document) Validate() error {
	if d.schema == nil || d.err != nil {
		return d.err
	}
	v := validator{schema: d.schema}
	v.document(d)
	return v.result()
}

func (d *Document) occurrence() (occurrence, error) {
	if d.err != nil || d.field == nil {
		return occurrence{}, cmp.Or(d.err, errNoElement)
	}
	var o occurrence
	var err error
	if d.value != nil {
		o, err = d.field.load(d.value, 0)
	}
	if o.isNil = d.isNil; o.typ == nil {
		o.typ, o.isNil = d.field.typ.ready(), true
	}
	if err == nil && o.isNil && !d.field.is(bind.Nillable) {
		err = fmt.Errorf("the value of %s is nil", d.name.Local)
	}
	return o, err
}

func (d *Document) reread(s *Schema, f *field, depth int) (*Document, error) {
	encoded, err := d.encode(depth)
	if err != nil {
		return nil, err
	}
	decoder := Decoder{Mode: Lenient, Encoding: encodingSpaces[d.encoding], lossless: f.isAdHoc()}
	decoder.Limits.Depth, decoder.Limits.Memory = maxDepth, memoryFor(encoded)
	if err := decoder.Open(encoded, ""); err != nil {
		return nil, err
	}
	return decoder.whole(s, f)
}
