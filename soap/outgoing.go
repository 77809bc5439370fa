package soap

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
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
	// envelope is in UTF-8. It is the whole body, unless there are pieces.
	envelope []byte
	pieces   *body.Outgoing
}

// pack takes a message from values to the bytes that are sent. It uses buffer if the envelope fits.
func (o outgoing) pack(ctx context.Context, s *settings, buffer []byte) (packet, error) {
	parts := borrowPartList(o.packaging, o.Attachments)
	defer parts.release()
	xml, err := o.encodeParts(s, parts, buffer)
	if err != nil {
		return packet{}, err
	}
	attachments := parts.all
	if s.handsOutSentBytes() {
		e := &Envelope{XML: xml, Attachments: attachments, Version: o.Version, IsRequest: o.isRequest}
		if err := o.seal(ctx, s, e); err != nil {
			return packet{}, err
		}
		xml, attachments = e.XML, e.Attachments
	}
	root, label, err := inCharset(xml, s.format.Charset)
	switch {
	case err != nil:
		return packet{}, err
	case parts.isMTOM() || len(attachments) > 0:
		contentType, pieces, err := o.multipart(root, label, attachments, parts.isMTOM())
		return packet{contentType, xml, &body.Outgoing{Pieces: pieces}}, err
	case label != "":
		return packet{o.envelopeType(label), xml, &body.Outgoing{Pieces: []body.Piece{{Data: root}}}}, nil
	}
	return packet{contentType: o.envelopeType(""), envelope: xml}, nil
}

func (s *settings) handsOutSentBytes() bool { return len(s.sendHooks) > 0 || s.guard.Seal != nil }

// encodeParts returns the envelope in UTF-8, and fills parts.
func (o outgoing) encodeParts(s *settings, parts *partList, buffer []byte) ([]byte, error) {
	var accessors []accessor.Accessor
	for _, a := range o.Attachments {
		a = a.identified()
		parts.all = append(parts.all, a)
		if a.Part != "" && o.Fault == nil && (o.accessors || o.layout.Encoded) {
			accessors = append(accessors, accessor.Accessor{Part: a.Part, Href: a.URI()})
		}
	}
	style := envelope.Style{Format: s.format, EmptyHeader: s.emptyHeader, Attach: parts.offer, ByHref: o.form == byHref}
	style.Format.Charset = "" // hooks and signatures work on UTF-8
	xml, err := o.encode(buffer, style)
	if err = cmp.Or(err, parts.err); err != nil || len(accessors) == 0 {
		return xml, err
	}
	return accessor.Add(xml, o.layout.hasWrapper(), accessors)
}

// seal runs the send hooks, and then the guard.
func (o outgoing) seal(ctx context.Context, s *settings, e *Envelope) error {
	if err := runHooks(ctx, s.sendHooks, e); err != nil || s.guard.Seal == nil || o.unsealed {
		return err
	}
	if i := slices.IndexFunc(e.Attachments, Attachment.isStream); i >= 0 {
		return remedy.SendFromMemory.For(fmt.Errorf("the attachment %.200q is a stream, which cannot be signed or encrypted", e.Attachments[i].ID))
	}
	return s.guard.Seal(ctx, e, o.layout)
}

// inCharset converts an envelope to the named character set. The label is empty for UTF-8.
func inCharset(xml []byte, name string) (converted []byte, label string, err error) {
	encoder, err := charset.NewEncoder(name)
	if encoder == nil {
		return xml, "", err
	}
	converted, err = encoder.Convert(xml, true)
	return converted, encoder.Name, err
}

func (o outgoing) actionParameter() string {
	if o.Version != Version12 || o.action == "" {
		return ""
	}
	return "; action=" + transport.QuoteAction(o.action)
}

func (o outgoing) envelopeType(label string) string {
	if label == "" { // which mostly allocates nothing
		return o.Version.pick("text/xml; charset=utf-8", "application/soap+xml; charset=utf-8") + o.actionParameter()
	}
	return o.Version.mediaType() + "; charset=" + label + o.actionParameter()
}

func (o outgoing) multipart(xml []byte, label string, attachments Attachments, mtom bool) (contentType string, pieces []body.Piece, err error) {
	root := related.Part{ID: related.NewID(), ContentType: o.envelopeType(label), Data: xml}
	rootType, startInfo := o.Version.mediaType(), ""
	if mtom {
		inner := strconv.Quote(o.Version.mediaType() + o.actionParameter())
		rootType, startInfo = related.XOP, "; start-info="+inner
		root.ContentType = related.XOP + "; charset=" + cmp.Or(label, "utf-8") + "; type=" + inner
	}
	parts := []related.Part{root}
	for _, a := range attachments {
		a = a.identified() // a hook may have added it
		parts = append(parts, related.Part{ID: a.ID, ContentType: a.ContentType, Header: a.Header, Data: a.Data, Source: a.source()})
	}
	boundary, pieces, err := related.Join(parts)
	return fmt.Sprintf(`multipart/related; type="%s"; boundary="%s"; start="<%s>"%s%s`, rootType, boundary, root.ID, startInfo, o.actionParameter()), pieces, err
}

// length returns -1 if a stream has no known size.
func (p packet) length() int64 {
	if p.pieces == nil {
		return int64(len(p.envelope))
	}
	return p.pieces.Length()
}

func (p packet) open() (io.ReadCloser, error) {
	if p.pieces == nil {
		return io.NopCloser(bytes.NewReader(p.envelope)), nil // net/http sends this type with the header, in one write
	}
	reader, err := p.pieces.Open()
	return io.NopCloser(reader), err
}

// writeTo returns the failure of a stream, but not that of w, which only means that the caller has gone.
func (p packet) writeTo(w io.Writer) error {
	if p.pieces == nil {
		_, _ = w.Write(p.envelope)
		return nil
	}
	if reader, err := p.pieces.Open(); err == nil {
		_, _ = io.Copy(w, reader)
	}
	return p.pieces.Err()
}
