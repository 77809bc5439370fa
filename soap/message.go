package soap

import (
	"crypto/x509"
	"io"
	"iter"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Message is the content of an envelope, as generated types.
type Message struct {
	Version Version
	Headers []Header
	// Body is nil in a fault, and where the operation has no parts.
	Body  *xsd.Document
	Fault *Fault
	// Attachments are the MIME parts that no field holds.
	Attachments Attachments
	// Signer is who signed a message that was received, if a signature was required.
	Signer *x509.Certificate
	// Unsigned marks a reply that has no signature, and that wsse.AllowUnsignedReplies let in.
	Unsigned bool
	// Deviations are what lenient decoding passed over.
	Deviations []xsd.Problem

	layout   *Layout
	frame    *frame // nil if it has no attributes
	withheld map[xsd.QName]bool
}

// Validate checks the headers, the body and the detail of a fault against the schema. The error
// is an *[xsd.ValidationError] that lists every violation.
func (m *Message) Validate() error {
	var details []*xsd.Document
	if m.Fault != nil {
		details = m.Fault.Detail
	}
	if m.Body != nil && len(m.Headers) == 0 && len(details) == 0 {
		return m.Body.Validate() // the usual case, which then allocates less
	}
	return xsd.ValidateTogether(placed(m.Headers, m.Body, details))
}

// placed gives each element of a message, after the path that leads to it.
func placed(headers []Header, body *xsd.Document, details []*xsd.Document) iter.Seq2[string, *xsd.Document] {
	return func(yield func(string, *xsd.Document) bool) {
		for _, h := range headers {
			if h.Element != nil && !yield(within("Header", h.Element.Name().Local, ""), h.Element) {
				return
			}
		}
		if !yield("", body) {
			return
		}
		for _, detail := range details {
			if detail != nil && !yield(within("Detail", detail.Name().Local, ""), detail) {
				return
			}
		}
	}
}

// longestInPath keeps a huge name from being copied for each of its problems.
const longestInPath = 200

// within gives the path of something outside the body, whose own paths start at its element.
func within(place, element, path string) string {
	if path == "/" {
		path = ""
	}
	if len(element) > longestInPath {
		element = strings.ToValidUTF8(element[:longestInPath], "") + "..."
	}
	return "/" + place + "/" + element + path
}

// Encode writes the envelope as UTF-8, without the attachments. It does not validate.
func (m *Message) Encode() ([]byte, error) { return m.encode(nil, encodeStyle{}) }

// EncodeTo is like [Message.Encode], in a chosen format. It writes nothing if encoding fails.
func (m *Message) EncodeTo(w io.Writer, format xsd.Format) error {
	envelope, err := m.encode(nil, encodeStyle{format: format})
	if err == nil {
		_, err = w.Write(envelope)
	}
	return err
}
