package soap

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// incoming is a message on its way from the bytes of an HTTP body to the decoder.
type incoming struct {
	related.ContentType
	isRequest bool
	version   Version      // as far as it is known
	share     *quota.Share // nil on a client
	records   *records     // nil unless a client wants them
	buffer    body.Buffer
	// mayStream, if set, is asked whether to leave the attachments unread once the envelope has
	// arrived. They are then in streams.
	mayStream func(*incoming) bool
	streams   *Streams

	received    []byte         // the envelope as it came, or as much of the body as could be read
	xml         []byte         // the envelope as it is to be decoded
	charset     charset.Choice // that xml was converted from
	label       string         // the character set that the transport named
	unreadable  error          // why xml could not be converted to UTF-8
	attachments Attachments
	deviations  []xsd.Problem // found before decoding

	// disposable marks a large envelope that was joined from pieces. That has already taken twice
	// its size, so it is worth the slower decoding of base64 in place.
	disposable bool
	repaired   bool
	// includes is set once decoding has put an attachment in a field, and accessors once it has
	// found an element that points at a MIME part.
	includes, accessors bool

	guarded bool
	arrival Arrival // as the guard has left it
}

// read reads a body whose length is -1 if it is not known. The caller must release the buffer.
func (in *incoming) read(r io.Reader, length int64, header http.Header, s *settings) (err error) {
	in.ContentType = related.ParseContentType(header.Get("Content-Type"))
	if in.Multipart && in.mayStream != nil {
		if r = in.readEnvelopeOnly(r, header, s); r == nil {
			return nil
		}
	}
	budget := body.Budget{Size: s.limits.size(), Share: in.share}
	if in.buffer, err = body.Read(r, length, budget); err == nil && len(in.buffer.Bytes) > 0 {
		err = in.decompress(header, s.mode, budget)
	}
	in.received, in.xml = in.buffer.Bytes, in.buffer.Bytes
	if err != nil || len(in.xml) == 0 {
		return err
	}
	if in.Multipart || (s.mode == xsd.Lenient && related.LooksMultipart(in.xml)) {
		if err := in.split(s); err != nil {
			return err
		}
	}
	if len(s.receiveHooks) > 0 || s.guard.Open != nil {
		in.buffer.Keep()
	} else {
		in.disposable = in.buffer.Joined && !in.Multipart
	}
	return in.convert(s.mode)
}

func (in *incoming) deviate(reason string) {
	in.deviations = append(in.deviations, xsd.Problem{Path: "/", Reason: reason})
}

func (in *incoming) decompress(header http.Header, mode xsd.Mode, budget body.Budget) error {
	encoding := body.Encoding(header.Get("Content-Encoding"))
	if mode == xsd.Lenient {
		stated := encoding
		if encoding = body.Guess(in.buffer.Bytes, stated); encoding != stated {
			in.deviate(fmt.Sprintf("the Content-Encoding is %.40q, but that of the body is %q", stated, encoding))
		}
	}
	if encoding == "" {
		return nil
	}
	return in.buffer.Decompress(encoding, budget)
}

func (in *incoming) split(s *settings) error {
	splitter := related.Splitter{MaxParts: s.limits.parts(), Lenient: s.mode == xsd.Lenient, Share: in.share}
	root, others, err := splitter.Split(in.xml, in.ContentType)
	if err != nil {
		in.xml = nil // which keeps attachments out of the wire log
		return err
	}
	in.buffer.Keep()
	in.Multipart, in.received, in.xml = true, root.Data, root.Data
	in.Complete(related.ParseContentType(root.ContentType))
	for _, part := range others {
		in.attachments = append(in.attachments, Attachment{ID: part.ID, ContentType: part.ContentType, Header: part.Header, Data: part.Data})
	}
	for _, flaw := range splitter.Flaws {
		in.deviate(flaw)
	}
	return nil
}

// convert brings the envelope to UTF-8 once, for all who read it. If that fails, the decoder will say why.
func (in *incoming) convert(mode xsd.Mode) error {
	const negligible = 4 << 10
	label := charset.Label{Name: in.Charset, Lenient: mode == xsd.Lenient}
	if in.share != nil && len(in.xml) > negligible && label.MayCopy(in.xml) {
		if err := in.share.Take(charset.Growth * len(in.xml)); err != nil {
			return err
		}
	}
	in.label = in.Charset
	var text []byte
	if text, in.charset, in.unreadable = label.ToUTF8(in.xml); in.unreadable == nil {
		in.xml, in.Charset = text, "utf-8"
	}
	if in.charset.Flaw != "" {
		in.deviate(in.charset.Flaw)
	}
	return nil
}

func (in *incoming) envelope() Envelope {
	if in.unreadable == nil {
		if version, known := versionOf(envelope.RootOf(in.xml).Space); known {
			in.version = version
		}
	}
	return Envelope{XML: in.xml, Attachments: in.attachments, Version: in.version, IsRequest: in.isRequest}
}

func (in *incoming) replace(e *Envelope) {
	if in.unreadable != nil && utf8.Valid(e.XML) {
		in.unreadable, in.Charset = nil, "utf-8" // a hook has converted it
	}
	in.xml, in.attachments = e.XML, e.Attachments
}

func (in *incoming) runHooks(ctx context.Context, hooks []Hook) error {
	if len(hooks) == 0 || len(in.xml) == 0 {
		return nil
	}
	e := in.envelope()
	err := runHooks(ctx, hooks, &e)
	in.replace(&e)
	return err
}
