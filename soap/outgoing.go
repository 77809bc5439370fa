package soap

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
)

// binaryForm is where a message puts its xs:base64Binary values.
type binaryForm uint8

const (
	inline binaryForm = iota
	byInclude
	byHref
)

// packaging is the form in which a message is sent.
type packaging struct {
	form    binaryForm
	minSize int
	// accessors has the body point at its MIME parts even if it is literal.
	accessors bool
}

// outgoing is a message that is to be sent.
type outgoing struct {
	*Message
	packaging
	isRequest bool
	action    string // for the Content-Type of SOAP 1.2
	unsealed  bool
}

// packet is the body of an HTTP message.
type packet struct {
	contentType string
	envelope    []byte
	// pieces, in order, are the whole of a multipart body. Attachments are not copied into them.
	pieces [][]byte
}

// pack takes a message from values to the bytes that are sent. It uses buffer if the envelope fits.
func (o outgoing) pack(ctx context.Context, s *settings, buffer []byte) (packet, error) {
	xml, attachments, err := o.encodeParts(s, buffer)
	if err != nil {
		return packet{}, err
	}
	if s.handsOutSentBytes() {
		e := &Envelope{XML: xml, Attachments: attachments, Version: o.Version, IsRequest: o.isRequest}
		if err = runHooks(ctx, s.sendHooks, e); err == nil && s.guard.Seal != nil && !o.unsealed {
			err = s.guard.Seal(ctx, e, o.layout)
		}
		if err != nil {
			return packet{}, err
		}
		xml, attachments = e.XML, e.Attachments
	}
	if o.form != byInclude && len(attachments) == 0 {
		return packet{contentType: o.envelopeType(), envelope: xml}, nil
	}
	return o.multipart(xml, attachments)
}

func (s *settings) handsOutSentBytes() bool { return len(s.sendHooks) > 0 || s.guard.Seal != nil }

func (o outgoing) encodeParts(s *settings, buffer []byte) ([]byte, Attachments, error) {
	style := envelope.Style{Format: s.format, ByHref: o.form == byHref}
	if o.form == inline && len(o.Attachments) == 0 {
		xml, err := o.encode(buffer, style)
		return xml, nil, err
	}
	var attachments Attachments
	var accessors []accessor.Accessor
	for _, a := range o.Attachments {
		a = a.identified()
		attachments = append(attachments, a)
		if a.Part != "" && o.Fault == nil && (o.accessors || o.layout.Encoded) {
			accessors = append(accessors, accessor.Accessor{Part: a.Part, Href: a.URI()})
		}
	}
	form, minSize := o.form, max(o.minSize, 1)
	style.Attach = func(data []byte) (href string) {
		if form == inline || len(data) < minSize || len(attachments)+1 >= defaultParts {
			return ""
		}
		a := NewAttachment("", data)
		attachments = append(attachments, a)
		return a.URI()
	}
	xml, err := o.encode(buffer, style)
	if err == nil && len(accessors) > 0 {
		xml, err = accessor.Add(xml, o.layout.hasWrapper(), accessors)
	}
	return xml, attachments, err
}

func (o outgoing) actionParameter() string {
	if o.Version != Version12 || o.action == "" {
		return ""
	}
	return "; action=" + transport.QuoteAction(o.action)
}

func (o outgoing) envelopeType() string {
	return o.Version.pick("text/xml; charset=utf-8", "application/soap+xml; charset=utf-8") + o.actionParameter()
}

func (o outgoing) multipart(xml []byte, attachments Attachments) (packet, error) {
	root := related.Part{ID: related.NewID(), ContentType: o.envelopeType(), Data: xml}
	rootType, startInfo := o.Version.mediaType(), ""
	if o.form == byInclude {
		inner := strconv.Quote(o.Version.mediaType() + o.actionParameter())
		rootType, startInfo = related.XOP, "; start-info="+inner
		root.ContentType = related.XOP + "; charset=utf-8; type=" + inner
	}
	parts := []related.Part{root}
	for _, a := range attachments {
		a = a.identified() // a hook may have added it
		parts = append(parts, related.Part{ID: a.ID, ContentType: a.ContentType, Header: a.Header, Data: a.Data})
	}
	boundary, pieces, err := related.Join(parts)
	contentType := fmt.Sprintf(`multipart/related; type="%s"; boundary="%s"; start="<%s>"%s%s`, rootType, boundary, root.ID, startInfo, o.actionParameter())
	return packet{contentType: contentType, envelope: xml, pieces: pieces}, err
}

func (p packet) length() (total int) {
	if p.pieces == nil {
		return len(p.envelope)
	}
	for _, piece := range p.pieces {
		total += len(piece)
	}
	return total
}

func (p packet) reader() io.ReadCloser {
	if p.pieces == nil {
		return io.NopCloser(bytes.NewReader(p.envelope)) // net/http sends this type with the header, in one write
	}
	readers := make([]io.Reader, len(p.pieces))
	for i, piece := range p.pieces {
		readers[i] = bytes.NewReader(piece)
	}
	return io.NopCloser(io.MultiReader(readers...))
}

// writeTo has no error to give, since writing fails only if the caller has gone.
func (p packet) writeTo(w io.Writer) {
	if p.pieces == nil {
		_, _ = w.Write(p.envelope)
	}
	for _, piece := range p.pieces {
		_, _ = w.Write(piece)
	}
}
