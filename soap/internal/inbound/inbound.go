// Package inbound takes the body of an HTTP message as far as an envelope that can be decoded. It
// reads, decompresses, splits MIME parts, converts to UTF-8 and, if it must and may, repairs the XML.
// It knows nothing of operations.
package inbound

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Options say how a body is read.
type Options struct {
	Mode   xsd.Mode
	Mender xsd.Mender
	// Exact rules out repairs and the Mender, for a message whose signature is checked.
	Exact bool

	// MaxSize, MaxStream and MaxParts are Size, Stream and Parts of soap.Limits.
	MaxSize   int
	MaxStream int64
	MaxParts  int
	Limits    xmlio.Limits
	// Share is charged for all memory. It is nil on a client.
	Share *quota.Share
}

// Budget returns the bound on the bytes that are held in memory.
func (o *Options) Budget() body.Budget { return body.Budget{Size: o.MaxSize, Share: o.Share} }

// Body is the body of an HTTP message. Set its Options, and then call Read or set XML.
type Body struct {
	Options
	related.ContentType
	// Received is the envelope as it came, or as much of the body as could be read.
	Received []byte
	// XML is the envelope as it is to be decoded.
	XML []byte
	// Parts are the other MIME parts, unless they are still to be read from Stream.
	Parts  []related.Part
	Stream *related.Stream
	// Source is the character set that XML was converted from.
	Source charset.Choice
	// Unreadable is why XML could not be converted to UTF-8, or nil.
	Unreadable error
	Deviations []xsd.Problem
	// Disposable lets the decoder overwrite XML. Clear it if the bytes are needed after decoding.
	Disposable bool

	header      http.Header
	buffer      body.Buffer
	label       string // the character set that the Content-Type named
	wellFormed  bool   // Read has checked XML, which the decoder may since have overwritten
	triedRepair bool
}

// Read reads a body whose length is -1 if it is not known. Once the envelope of a multipart message has
// arrived, mayStream, unless it is nil, decides whether the rest is left to Stream. The caller must
// call Release, even after an error.
func (b *Body) Read(r io.Reader, length int64, header http.Header, mayStream func(*Body) bool) (err error) {
	b.header, b.ContentType = header, related.ParseContentType(header.Get("Content-Type"))
	if b.Multipart && mayStream != nil {
		recorder, trial := body.NewRecorder(r, b.Budget()), *b
		if trial.readFirstPart(recorder) && mayStream(&trial) {
			recorder.Stop()
			*b = trial
			return nil
		}
		r = recorder.Replay() // reading it whole reports whatever is wrong
	}
	if b.buffer, err = body.Read(r, length, b.Budget()); err == nil && len(b.buffer.Bytes) > 0 {
		err = b.decompress()
	}
	b.Received, b.XML = b.buffer.Bytes, b.buffer.Bytes
	if err != nil || len(b.XML) == 0 {
		return err
	}
	if b.Multipart || (b.Mode == xsd.Lenient && related.LooksMultipart(b.XML)) {
		if err := b.split(); err != nil {
			return err
		}
	}
	if err := b.convert(); err != nil {
		return err
	}
	// A body that was joined from pieces has already taken twice its size, so it is worth the slower
	// decoding of base64 in place. That leaves no text to repair, so the XML must be sound.
	b.wellFormed = b.buffer.Joined && !b.Multipart && isSoundAroundLongText(b.XML, b.Limits)
	b.Disposable = b.wellFormed
	return nil
}

// Release lets another message use the memory, unless Keep was called.
func (b *Body) Release() { b.buffer.Release() }

// Keep must be called before XML is handed to code that may keep it or replace it.
func (b *Body) Keep() {
	b.buffer.Keep()
	b.Disposable, b.wellFormed = false, false
}

// Replace takes the envelope that a hook or a guard has left.
func (b *Body) Replace(xml []byte) {
	if b.Unreadable != nil && utf8.Valid(xml) {
		b.Unreadable, b.Charset = nil, "utf-8" // a hook has converted it
	}
	b.XML = xml
}

// Deviate records a departure that has no place in the XML.
func (b *Body) Deviate(reason string) {
	b.Deviations = append(b.Deviations, xsd.Problem{Path: "/", Reason: reason})
}

// HTTPAction returns the action of a request, from where its media type has it. In lenient mode
// it looks in both places.
func (b *Body) HTTPAction() string {
	own, other := strings.Trim(b.header.Get("Soapaction"), `" `), b.Action
	if b.MediaType == related.SOAP12 {
		own, other = other, own
	}
	if b.Mode == xsd.Lenient {
		return cmp.Or(own, other)
	}
	return own
}

func (b *Body) encoding() string { return body.Encoding(b.header.Get("Content-Encoding")) }

func (b *Body) decompress() error {
	encoding := b.encoding()
	if b.Mode == xsd.Lenient {
		stated := encoding
		if encoding = body.Guess(b.buffer.Bytes, stated); encoding != stated {
			b.Deviate(fmt.Sprintf("the Content-Encoding is %.40q, but that of the body is %q", stated, encoding))
		}
	}
	if encoding == "" {
		return nil
	}
	return b.buffer.Decompress(encoding, b.Budget())
}

// convert brings the envelope to UTF-8 once, for all who read it. If that fails, the decoder will say why.
func (b *Body) convert() error {
	const negligible = 4 << 10
	label := charset.Label{Name: b.Charset, Lenient: b.Mode == xsd.Lenient}
	if b.Share != nil && len(b.XML) > negligible && label.MayCopy(b.XML) {
		if err := b.Share.Take(charset.Growth * len(b.XML)); err != nil {
			return err
		}
	}
	b.label = b.Charset
	var text []byte
	if text, b.Source, b.Unreadable = label.ToUTF8(b.XML); b.Unreadable == nil {
		b.XML, b.Charset = text, "utf-8"
	}
	if b.Source.Flaw != "" {
		b.Deviate(b.Source.Flaw)
	}
	return nil
}

// AsLabelled returns the envelope in the character set of its label, if lenient reading has
// overruled that by a guess. Otherwise, or if it cannot be read so, it returns nil.
func (b *Body) AsLabelled(spend func(bytes int) error) []byte {
	if b.Source.Flaw == "" || spend(charset.Growth*len(b.Received)) != nil {
		return nil
	}
	text, _, err := charset.Label{Name: b.label}.ToUTF8(b.Received)
	if err != nil {
		return nil
	}
	return text
}

// AcceptLabel withdraws the deviation that says the label is wrong.
func (b *Body) AcceptLabel() {
	b.Deviations = slices.DeleteFunc(b.Deviations, func(p xsd.Problem) bool { return p.Reason == b.Source.Flaw })
}
