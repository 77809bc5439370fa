package xsd

import (
	"io"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Format is how XML is spelled: its Indent, its Prefixes or default namespace, NoDeclaration, and
// the elements that hold CDATA. None of that changes what it means. See [xmlio.Format] for each.
type Format = xmlio.Format

// Encode writes the document as UTF-8. It does not validate.
func (d *Document) Encode() ([]byte, error) { return d.encode(0) }

// EncodeTo writes the document to w as UTF-8, in pieces of 64 KiB or so. It does not validate.
// After an error w may have been given the start of a large document, but never the end.
func (d *Document) EncodeTo(w io.Writer, format Format) error {
	return d.send(w, format, nil)
}

// senders keeps the buffers of documents that have been sent.
var senders = sync.Pool{New: func() any { return new(Encoder) }}

func (d *Document) send(w io.Writer, format Format, records *recordSource) error {
	e := senders.Get().(*Encoder)
	defer func() {
		e.Format, e.records = Format{}, nil
		e.Open(nil) // which lets go of w
		senders.Put(e)
	}()
	e.Format, e.records = format, records
	e.Open(d.schema)
	e.writer.SendTo(w)
	if err := e.Encode(d); err != nil {
		return err
	}
	_, err := e.writer.Finish(nil)
	return err
}

func (d *Document) encode(depth int) ([]byte, error) {
	e := Encoder{depth: depth}
	e.Open(d.schema)
	if err := e.Encode(d); err != nil {
		return nil, err
	}
	return e.Writer().Finish(nil)
}

func (d *Document) withLocations(attrs []Attr) []Attr {
	if d.SchemaLocation != "" {
		attrs = append(slices.Clip(attrs), Attr{Name: QName{Space: ns.Instance, Local: "schemaLocation"}, Value: d.SchemaLocation})
	}
	if d.NoNamespaceSchemaLocation != "" {
		attrs = append(slices.Clip(attrs), Attr{Name: QName{Space: ns.Instance, Local: "noNamespaceSchemaLocation"}, Value: d.NoNamespaceSchemaLocation})
	}
	return attrs
}
