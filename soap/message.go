package soap

import (
	"cmp"
	"crypto/x509"
	"io"
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Message is the content of an envelope, as values of generated types.
type Message struct {
	Version Version
	Headers []Header
	// Body is nil in a fault, and where the operation has no parts.
	Body  *xsd.Document
	Fault *Fault
	// Attachments are the MIME parts, other than those that went into binary fields.
	Attachments Attachments
	// Signer is the certificate that a received message was signed with, if a signature was required.
	Signer *x509.Certificate
	// Unsigned marks a reply that has no signature, and that wsse.AllowUnsignedReplies let in.
	Unsigned bool
	// Deviations are the departures from the contract that lenient decoding accepted.
	Deviations []xsd.Problem

	layout   *Layout
	frame    *envelope.Frame // nil if it has no attributes
	withheld map[xsd.QName]bool
}

// Validate checks the headers, the body and the detail of a fault against the schema. The error
// is an *[xsd.ValidationError] that lists every violation.
func (m *Message) Validate() error { return m.validate(xsd.Validator{}) }

func (m *Message) validate(validator xsd.Validator) error {
	var details []*xsd.Document
	if m.Fault != nil {
		details = m.Fault.Detail
	}
	if m.Body != nil && len(m.Headers) == 0 && len(details) == 0 {
		return validator.Validate(m.Body) // the usual case, which then allocates less
	}
	return validator.ValidateTogether(placed(m.Headers, m.Body, details))
}

// placed returns each element of a message, after the path that leads to it.
func placed(headers []Header, body *xsd.Document, details []*xsd.Document) iter.Seq2[string, *xsd.Document] {
	return func(yield func(string, *xsd.Document) bool) {
		for _, h := range headers {
			if h.Element != nil && !yield(envelope.Within("Header", h.Element.Name().Local, ""), h.Element) {
				return
			}
		}
		if !yield("", body) {
			return
		}
		for _, detail := range details {
			if detail != nil && !yield(envelope.Within("Detail", detail.Name().Local, ""), detail) {
				return
			}
		}
	}
}

// Encode writes the envelope as UTF-8, without the attachments. It does not validate.
func (m *Message) Encode() ([]byte, error) { return m.encode(nil, envelope.Style{}) }

// EncodeTo is like [Message.Encode], in a chosen format. It writes nothing if encoding fails.
func (m *Message) EncodeTo(w io.Writer, format xsd.Format) error {
	xml, err := m.encode(nil, envelope.Style{Format: format})
	if err == nil {
		_, err = w.Write(xml)
	}
	return err
}

// encode returns the envelope, in buffer if it fits there.
func (m *Message) encode(buffer []byte, style envelope.Style) ([]byte, error) {
	content := envelope.Content{Version: envelope.Version(m.Version), Body: m.Body, Fault: m.Fault.toWire(), Frame: m.frame}
	headers := make([]envelope.Header, 0, 8) // which stays on the stack
	for _, h := range m.Headers {
		headers = append(headers, envelope.Header(h))
	}
	return content.Encode(buffer, headers, cmp.Or(m.layout, &emptyLayout).toWire(), style)
}

func messageFromWire(content *envelope.Content, headers []envelope.Header, layout *Layout) *Message {
	// Most messages have one header at most, so this saves an allocation.
	together := new(struct {
		Message
		room [1]Header
	})
	m := &together.Message
	m.Version, m.Body, m.Fault, m.frame, m.layout = Version(content.Version), content.Body, faultFromWire(content.Fault), content.Frame, layout
	if len(headers) > 0 {
		m.Headers = slices.Grow(together.room[:0], len(headers))
	}
	for _, h := range headers {
		m.Headers = append(m.Headers, Header(h))
	}
	return m
}
