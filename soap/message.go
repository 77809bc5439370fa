package soap

import (
	"crypto/x509"
	"io"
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
	// Deviations are what lenient decoding passed over.
	Deviations []xsd.Problem

	layout   *Layout
	frame    *frame // nil if it has no attributes
	withheld map[xsd.QName]bool
}

// Validate checks the headers, the body and the detail of a fault against the schema. The error
// is an *[xsd.ValidationError] that lists every violation.
func (m *Message) Validate() error { return xsd.ValidateTogether(m.documents) }

// documents gives each element of the message, after the path that leads to it.
func (m *Message) documents(yield func(path string, document *xsd.Document) bool) {
	outside := func(place string, document *xsd.Document) bool {
		return document == nil || yield(within(place, document.Name().Local, ""), document)
	}
	for _, header := range m.Headers {
		if !outside("Header", header.Element) {
			return
		}
	}
	if m.Body != nil && !yield("", m.Body) {
		return
	}
	for i := 0; m.Fault != nil && i < len(m.Fault.Detail); i++ {
		if !outside("Detail", m.Fault.Detail[i]) {
			return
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
