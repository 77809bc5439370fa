package xsd

import (
	"cmp"
	"fmt"
	"io"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/encode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Format is how XML is spelled: its Indent, its Prefixes or default namespace, its character set and
// declaration, and the elements that hold CDATA. None of that changes what it means. See [xmlio.Format] for each.
type Format = xmlio.Format

// Encode returns the document as UTF-8. It does not validate.
func (d *Document) Encode() ([]byte, error) { return d.write(nil, Format{}, nil) }

// EncodeTo writes the document to w, in pieces of 64 KiB or so. It does not validate.
// After an error w may have been given the start of a large document, but never the end.
func (d *Document) EncodeTo(w io.Writer, format Format) error {
	_, err := d.write(w, format, nil)
	return err
}

// encoders keeps the buffers of documents that have been written.
var encoders = sync.Pool{New: func() any { return new(Encoder) }}

// write sends the document to w or, if that is nil, returns it.
func (d *Document) write(w io.Writer, format Format, records *encode.Records) ([]byte, error) {
	e := encoders.Get().(*Encoder)
	defer func() {
		e.Format, e.engine.Options = Format{}, encode.Options{}
		e.writer.SendTo(nil)
		encoders.Put(e)
	}()
	e.Format, e.engine.Records = format, records
	if e.open(d.root.Schema); w != nil {
		e.writer.SendTo(w)
	}
	if err := e.Encode(d); err != nil {
		return nil, err
	}
	return e.writer.Finish(nil)
}

// withLocations returns the attributes that go on the element besides those of its value.
func (d *Document) withLocations(extra []Attr) (attrs []model.Attr) {
	for _, attr := range extra {
		attrs = append(attrs, model.Attr(attr))
	}
	if d.SchemaLocation != "" {
		attrs = append(attrs, model.Attr{Name: QName{Space: ns.Instance, Local: "schemaLocation"}, Value: d.SchemaLocation})
	}
	if d.NoNamespaceSchemaLocation != "" {
		attrs = append(attrs, model.Attr{Name: QName{Space: ns.Instance, Local: "noNamespaceSchemaLocation"}, Value: d.NoNamespaceSchemaLocation})
	}
	return attrs
}

// Encoder writes typed elements into a larger document. It can be reused, but not shared.
//
// It is plumbing for package soap, which writes envelopes with it. To write a whole document, use
// [Document.Encode].
type Encoder struct {
	// Encoding is the namespace of the SOAP encoding to use, or empty for literal XML.
	Encoding string
	// AttachTyped, if set, is offered the content of each xs:base64Binary element, with its
	// xmime:contentType or "". It returns the href for an xop:Include, or "" to have the content written in place.
	AttachTyped func(data []byte, contentType string) (href string)
	// Attach is AttachTyped without the content type.
	//
	// Deprecated: Set AttachTyped.
	Attach func(data []byte) (href string)
	// AttachByHref puts the href in an attribute of the element, as SOAP with Attachments does, and
	// writes no xop:Include.
	AttachByHref bool
	// Format takes effect at Open. If it is not valid, encoding fails.
	Format Format

	writer xmlio.Writer
	engine encode.Encoder
}

// Open starts a document that uses the prefixes of a schema, which may be nil.
func (e *Encoder) Open(s *Schema) { e.open(s.Model()) }

func (e *Encoder) open(s *model.Schema) {
	e.writer.Reset(cmp.Or(s, builtins().Empty).Tables.Prefixes)
	e.writer.SetFormat(e.Format)
}

// Writer returns the writer underneath, to write what goes around the elements and to finish.
func (e *Encoder) Writer() *xmlio.Writer { return &e.writer }

// StopAtDepth leaves out typed content that lies more than depth levels below the root, as
// [Document.Outline] does. A depth of 0 leaves nothing out.
func (e *Encoder) StopAtDepth(depth int) { e.engine.Depth = depth }

// Encode writes an element. The extra attributes go on it, in place of any with the same names.
func (e *Encoder) Encode(document *Document, extra ...Attr) error {
	if err := e.writer.Err(); err != nil {
		return err
	}
	if err := document.checkRoot(); err != nil {
		return fmt.Errorf("encoding %s: /: %w", document.Name().Local, err)
	}
	engine := &e.engine
	engine.Encoding, engine.Attach, engine.AttachByHref, engine.Prefixes = e.Encoding, e.AttachTyped, e.AttachByHref, e.Format.Prefixes
	if e.AttachTyped == nil && e.Attach != nil {
		engine.Attach = func(data []byte, _ string) string { return e.Attach(data) }
	}
	return engine.Encode(&e.writer, &document.root, document.withLocations(extra))
}
