package inbound

import (
	"fmt"
	"io"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/cid"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (b *Body) split() error {
	splitter := related.Splitter{MaxParts: b.MaxParts, Lenient: b.Mode == xsd.Lenient, Share: b.Share}
	root, others, err := splitter.Split(b.XML, b.ContentType)
	if err != nil {
		b.XML = nil // which keeps attachments out of the wire log
		return err
	}
	b.buffer.Keep() // large parts share its memory
	b.Multipart, b.Received, b.XML, b.Parts = true, root.Data, root.Data, others
	b.Complete(related.ParseContentType(root.ContentType))
	for _, flaw := range splitter.Flaws {
		b.Deviate(flaw)
	}
	return nil
}

// readFirstPart reports whether the first part is the envelope, and the others can be left to Stream.
func (b *Body) readFirstPart(r io.Reader) bool {
	content, err := body.Decompress(r, b.encoding())
	if err != nil {
		return false
	}
	stream, err := related.Splitter{MaxParts: b.MaxParts, Share: b.Share}.NewStream(content, b.Boundary, b.MaxStream)
	if err != nil {
		return false
	}
	root, content, err := stream.Next()
	if err != nil || (b.Start != "" && root.ID != b.Start) {
		return false
	}
	buffer, err := body.Read(content, -1, b.Budget())
	if root.Data = buffer.Bytes; err != nil || !b.IsRoot(root) {
		return false
	}
	b.Received, b.XML, b.Stream = root.Data, root.Data, stream
	b.Complete(related.ParseContentType(root.ContentType))
	if b.convert() != nil {
		return false
	}
	for href := range accessor.References(b.XML, b.Limits) {
		if cid.FromURI(href) == href {
			return false // it names a Content-Location, which has no placeholder
		}
	}
	return true
}

// Placeholders returns a placeholder for each attachment that an envelope may refer to, by its key in
// [xsd.Decoder.Attachments]. Malformed XML is left to the decoder.
func (o *Options) Placeholders(xml []byte) (map[string][]byte, error) {
	found := map[string][]byte{}
	for href := range accessor.References(xml, o.Limits) {
		id := cid.FromURI(href)
		if found[id] != nil {
			continue
		}
		if len(found) >= o.MaxParts {
			return nil, remedy.RaiseParts.For(fmt.Errorf("%w: the envelope refers to more than %d attachments", xmlio.ErrLimit, len(found)))
		}
		if err := o.Share.Take(2 * len(href)); err != nil {
			return nil, err
		}
		found[id] = cid.Placeholder(id)
	}
	return found, nil
}
