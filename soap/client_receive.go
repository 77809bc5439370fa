package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func succeeded(response *http.Response) bool { return response.StatusCode/100 == 2 }

// readReply returns a message only if it is whole.
func (s *clientSettings) readReply(ctx context.Context, operation *Operation, response *http.Response) (*Message, error) {
	if s.canStream(operation, response) {
		return s.streamReply(ctx, operation, response)
	}
	return s.readWholeReply(ctx, operation, response, response.Body)
}

func (s *clientSettings) readWholeReply(ctx context.Context, operation *Operation, response *http.Response, body io.Reader) (*Message, error) {
	in := incoming{version: operation.Version}
	if s.readStreams != nil && s.guard.Open == nil && succeeded(response) {
		in.mayStream = func(in *incoming) bool {
			o, _ := in.outline(&s.settings)
			return o.Child.Local != "Fault" // whose attachments go to ReadAttachments
		}
	}
	err := in.read(body, response.ContentLength, response.Header, &s.settings)
	defer in.buffer.Release()
	s.wireLog.Response(ctx, response.StatusCode, response.Header, in.xml)
	if err != nil {
		return nil, unreadReply(response, in.received, transport.WithContextError(ctx, err))
	}
	if len(xmlchar.Trim(in.xml)) == 0 {
		return nil, s.checkEmptyReply(operation, response, in.received)
	}
	if err := s.records.checkCharset(in.charset); err != nil {
		return nil, err
	}
	if s.guard.Open != nil {
		if _, err := in.verify(ctx, &s.settings, "", cmp.Or(operation.Response, &emptyLayout).declaresHeader); err != nil {
			return s.refusedReply(&in, operation, response, err)
		}
	}
	if err := in.runHooks(ctx, s.receiveHooks); err != nil {
		return nil, err
	}
	if succeeded(response) {
		in.records = s.records
	} else {
		in.disposable = false // an HTTPError quotes the envelope
	}
	message, err := in.decode(operation, &s.settings)
	if message, err = s.judgeReply(&in, response, message, err); err != nil {
		return message, err
	}
	return whole(message, s.handOverStreams(ctx, message, in.streams))
}

// handOverStreams calls the function of [ReadStreams], if there is one. Streams is nil if the response is in memory.
func (s *clientSettings) handOverStreams(ctx context.Context, m *Message, streams *Streams) error {
	if s.readStreams == nil {
		return nil
	}
	if streams == nil {
		streams = streamsInMemory(m.Attachments)
	}
	err := s.readStreams(m.Body, streams)
	if broken := streams.finish(err == nil); broken != nil && (err == nil || errors.Is(err, broken)) {
		return fmt.Errorf("reading the response: %w", transport.WithContextError(ctx, cmp.Or(err, broken)))
	}
	return err
}

func unreadReply(response *http.Response, start []byte, cause error) error {
	switch {
	case !succeeded(response):
		return fmt.Errorf("%w; reading the rest: %w", newHTTPError(response, start), cause)
	case errors.Is(cause, ErrLimit):
		return cause
	}
	return &transport.ConnectionError{Err: fmt.Errorf("reading the response: %w", cause)}
}

func (s *clientSettings) checkEmptyReply(operation *Operation, response *http.Response, body []byte) error {
	switch {
	case !succeeded(response) || (operation.Response != nil && operation.Response.hasBody()):
		return newHTTPError(response, body)
	case operation.Response != nil && s.guard.Open != nil:
		return fmt.Errorf("%w: the response is empty", ErrUnsigned)
	}
	return nil
}

// refusedReply lets through, of what the guard has refused, only an unsigned fault.
func (s *clientSettings) refusedReply(in *incoming, operation *Operation, response *http.Response, refusal error) (*Message, error) {
	if envelope.RootOf(in.xml).Local != "Envelope" && (!succeeded(response) || !strings.Contains(in.MediaType, "xml")) {
		return nil, newHTTPError(response, in.received)
	}
	if !errors.Is(refusal, ErrUnsigned) {
		return nil, refusal
	}
	message, err := in.decode(operation, &s.settings)
	switch {
	case err == nil && message.Fault != nil:
		fault := message.Fault
		fault.StatusCode, fault.Unsigned = response.StatusCode, true
		return &Message{Version: message.Version, Fault: fault, Unsigned: true}, fault
	case operation.Response == nil && succeeded(response):
		return nil, nil
	}
	return nil, refusal
}

// judgeReply weighs what was decoded against the status.
func (s *clientSettings) judgeReply(in *incoming, response *http.Response, message *Message, err error) (*Message, error) {
	if message != nil {
		message.withhold(in.arrival.Withheld)
	}
	switch {
	case err == nil && message.Fault != nil:
		message.Fault.StatusCode, message.Fault.Unsigned = response.StatusCode, message.Unsigned
		return message, message.Fault
	case err != nil && message != nil && message.Fault != nil:
		return nil, errors.Join(err, newHTTPError(response, in.received))
	case !succeeded(response) || (message == nil && !strings.Contains(in.MediaType, "xml")):
		return nil, newHTTPError(response, in.received)
	case err != nil:
		return nil, err
	}
	s.noteUnreadAttachments(message)
	return whole(message, s.checkUnderstood(message))
}

func (s *clientSettings) noteUnreadAttachments(m *Message) {
	for _, a := range m.Attachments {
		if !s.takesAttachments && a.Part == "" {
			reason := fmt.Sprintf("no field holds the attachment %.200q; get it with soap.ReadAttachments", a.ID)
			m.Deviations = append(m.Deviations, xsd.Problem{Path: "/", Reason: reason})
		}
	}
}

func (s *clientSettings) checkUnderstood(m *Message) error {
	for _, name := range m.notUnderstood(s.understood) {
		problem := xsd.Problem{Path: envelope.Within("Header", name.Local, ""), Reason: "the header " + name.String() + " must be understood, and is not"}
		if s.mode == xsd.Strict {
			return &xsd.DecodeError{Problem: problem}
		}
		m.Deviations = append(m.Deviations, problem)
	}
	return nil
}
