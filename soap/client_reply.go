package soap

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/inbound"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// replyReader turns an HTTP response into a message or an error.
type replyReader struct {
	*clientSettings
	operation *Operation
	response  *http.Response
}

func (r replyReader) succeeded() bool { return r.response.StatusCode/100 == 2 }

// read returns a message only if it is whole. With a fault, it returns both.
func (r replyReader) read(ctx context.Context) (*Message, error) {
	layout := r.operation.Response
	if r.records != nil && r.succeeded() && r.guard.Open == nil && len(r.receiveHooks) == 0 && !layout.Encoded &&
		len(layout.Attachments) == 0 && !related.ParseContentType(r.response.Header.Get("Content-Type")).Multipart {
		return r.records.stream(ctx, r)
	}
	return r.readWhole(ctx, r.response.Body)
}

// readWhole reads at least the envelope into memory before it decodes.
func (r replyReader) readWhole(ctx context.Context, body io.Reader) (_ *Message, err error) {
	var mayStream func(*inbound.Body) bool
	if r.readStreams != nil && r.guard.Open == nil && r.succeeded() {
		mayStream = isNotFault // the attachments of a fault go to ReadAttachments
	}
	in := r.newIncoming(nil)
	in.version = r.operation.Version
	err = in.read(body, r.response.ContentLength, r.response.Header, mayStream)
	defer in.Release()
	r.wireLog.Response(ctx, r.response.StatusCode, r.response.Header, in.XML)
	if err != nil {
		return nil, r.unreadable(in.Received, transport.WithContextError(ctx, err))
	}
	if len(xmlchar.Trim(in.XML)) == 0 {
		return nil, r.checkEmpty(in.Received)
	}
	if err := r.records.checkCharset(in.Source); err != nil {
		return nil, err
	}
	if r.guard.Open != nil {
		if _, err := in.open(ctx, &r.settings, r.operation.layout(false).declaresHeader); err != nil {
			return r.unverified(&in, err)
		}
	}
	if err := in.runHooks(ctx, r.receiveHooks); err != nil {
		return nil, err
	}
	if !r.succeeded() {
		in.Disposable = false // an HTTPError quotes the envelope
	} else if r.records != nil {
		in.divert = r.records.divert
	}
	message, err := in.decode(r.operation)
	switch {
	case err == nil && (r.succeeded() || message.Fault != nil):
		return r.accept(ctx, &in, message)
	case message != nil && message.Fault != nil:
		return nil, errors.Join(err, newHTTPError(r.response, in.Received))
	case !r.succeeded() || (message == nil && !strings.Contains(in.MediaType, "xml")):
		return nil, newHTTPError(r.response, in.Received)
	}
	return nil, err
}

func isNotFault(b *inbound.Body) bool {
	o, _ := b.Outline() // decoding will report the error
	return o.Child.Local != "Fault"
}

// accept takes the last steps with a message that has been decoded.
func (r replyReader) accept(ctx context.Context, in *incoming, m *Message) (*Message, error) {
	m.withhold(in.arrival.Withheld)
	if m.Fault != nil {
		m.Fault.StatusCode, m.Fault.Unsigned = r.response.StatusCode, m.Unsigned
		return m, m.Fault
	}
	for _, a := range m.Attachments {
		if !r.takesAttachments && a.Part == "" {
			reason := fmt.Sprintf("no field holds the attachment %.200q; get it with soap.ReadAttachments", a.ID)
			m.Deviations = append(m.Deviations, xsd.Problem{Path: "/", Reason: reason})
		}
	}
	for _, name := range m.notUnderstood(r.understood) {
		problem := xsd.Problem{Path: envelope.Within("Header", name.Local, ""), Reason: "the header " + name.String() + " must be understood, and is not"}
		if r.mode == xsd.Strict {
			return nil, &xsd.DecodeError{Problem: problem}
		}
		m.Deviations = append(m.Deviations, problem)
	}
	if err := r.readStreams.call(ctx, m, in.streams); err != nil {
		return nil, err
	}
	return m, nil
}

// unreadable returns the error for a body of which only the start could be read.
func (r replyReader) unreadable(start []byte, cause error) error {
	switch {
	case !r.succeeded():
		return fmt.Errorf("%w; reading the rest: %w", newHTTPError(r.response, start), cause)
	case errors.Is(cause, ErrLimit):
		return cause
	}
	return &transport.ConnectionError{Err: fmt.Errorf("reading the response: %w", cause)}
}

// checkEmpty returns an error unless the reply may be without an envelope.
func (r replyReader) checkEmpty(body []byte) error {
	switch {
	case !r.succeeded() || r.operation.layout(false).hasBody():
		return newHTTPError(r.response, body)
	case r.operation.Response != nil && r.guard.Open != nil:
		return fmt.Errorf("%w: the response is empty", ErrUnsigned)
	}
	return nil
}

// unverified handles a reply that the guard has refused. Only an unsigned fault gets through.
func (r replyReader) unverified(in *incoming, refusal error) (*Message, error) {
	if envelope.RootOf(in.XML).Local != "Envelope" && (!r.succeeded() || !strings.Contains(in.MediaType, "xml")) {
		return nil, newHTTPError(r.response, in.Received)
	}
	if !errors.Is(refusal, ErrUnsigned) {
		return nil, refusal
	}
	message, err := in.decode(r.operation)
	switch {
	case err == nil && message.Fault != nil:
		fault := message.Fault
		fault.StatusCode, fault.Unsigned = r.response.StatusCode, true
		return &Message{Version: message.Version, Fault: fault, Unsigned: true}, fault
	case r.operation.Response == nil && r.succeeded():
		return nil, nil
	}
	return nil, refusal
}
