package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/outbound"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// replyWriter sends the reply of an exchange.
type replyWriter struct {
	*handler
	x *exchange
	w http.ResponseWriter
}

func (r replyWriter) write(response *Response, err error) {
	if refused, ok := errors.AsType[*refusal](err); ok {
		r.refuse(refused)
		return
	}
	if response != nil {
		maps.Copy(r.w.Header(), response.HTTPHeader)
	}
	x, message := r.x, r.message(response, err)
	x.sent = message.Fault
	switch {
	case x.addressing.Space != "" && x.addressing.Discards(message.Fault != nil):
		r.w.WriteHeader(http.StatusAccepted)
	case x.route.Operation != nil && x.route.Response == nil:
		r.w.WriteHeader(oneWayStatus(message.Fault)) // WS-I Basic Profile wants no body
	default:
		if err := r.send(&message, r.status(message.Fault)); err != nil {
			fault := r.hide(fmt.Errorf("the reply cannot be sent: %w", err))
			if !r.sendFault(fault, r.status(fault)) {
				http.Error(r.w, fault.Reason, http.StatusInternalServerError)
			}
		}
	}
}

// refuse answers with a fault if the status is 400, and otherwise with plain text.
func (r replyWriter) refuse(refused *refusal) {
	reason := fmt.Sprintf("%.4000s", remedy.Text(r.x.ctx, refused.cause))
	switch refused.status {
	case http.StatusMethodNotAllowed:
		r.w.Header().Set("Allow", http.MethodPost)
	case http.StatusServiceUnavailable:
		r.w.Header().Set("Retry-After", "1")
	case http.StatusBadRequest:
		if r.sendFault(SenderFault(reason), refused.status) {
			return
		}
	}
	http.Error(r.w, reason, refused.status)
}

// message returns the reply for what the interceptors have returned.
func (r replyWriter) message(response *Response, err error) Message {
	m := Message{Version: r.x.version, layout: &emptyLayout}
	if r.x.route.Operation != nil {
		m.layout = r.x.route.layout(false)
	}
	if response != nil && response.Message != nil {
		m.Headers, m.Body, m.Fault, m.Attachments = response.Headers, response.Body, response.Fault, response.Attachments
	}
	headers, attachments := r.x.call.takeAdded() // by interceptors, or by a method that has panicked
	m.Headers, m.Attachments = append(slices.Clip(m.Headers), headers...), append(slices.Clip(m.Attachments), attachments...)
	if err == nil && m.Fault == nil && m.Body == nil && m.layout.hasBody() {
		err = errors.New("an interceptor gave neither a body nor an error")
	}
	if err != nil {
		if m.Body, m.Fault = nil, faultToPassOn(err); m.Fault == nil {
			m.Fault, m.Attachments = r.hide(err), nil
		}
		m.Headers = append(m.Headers, m.Fault.headers...)
	}
	return m
}

// faultToPassOn takes a fault that came from another server only if the method returned that very value.
func faultToPassOn(err error) *Fault {
	if fault, ok := errors.AsType[*Fault](err); ok && fault != nil && (fault.StatusCode == 0 || err == error(fault)) { //nolint:errorlint // identity is meant
		return fault
	}
	return nil
}

// hide logs an error, and returns the fault that the caller gets in its place.
func (r replyWriter) hide(err error) *Fault {
	r.logFailure(err)
	return ReceiverFault("internal error")
}

func (r replyWriter) logFailure(err error) {
	r.logger().ErrorContext(r.x.ctx, "SOAP operation failed", "operation", methodOf(r.x.route.binding, r.x.route.Operation).Operation, "error", err)
}

func oneWayStatus(fault *Fault) int {
	switch {
	case fault == nil:
		return http.StatusAccepted
	case fault.BlamesSender():
		return http.StatusBadRequest
	}
	return http.StatusInternalServerError
}

func (r replyWriter) status(fault *Fault) int {
	switch {
	case fault == nil:
		return http.StatusOK
	case r.x.version == Version12 && fault.BlamesSender():
		return cmp.Or(r.faultStatus, http.StatusBadRequest)
	}
	return cmp.Or(r.faultStatus, http.StatusInternalServerError)
}

// sendFault reports whether it could. It cannot if the format, a hook or the guard is what fails.
func (r replyWriter) sendFault(fault *Fault, status int) bool {
	return r.send(&Message{Version: r.x.version, Fault: fault, layout: &emptyLayout}, status) == nil
}

// send writes nothing if it returns an error.
func (r replyWriter) send(m *Message, status int) error {
	buffer := body.Borrow()
	defer buffer.Release()
	if len(r.sendHooks) > 0 || r.guard.Seal != nil {
		buffer.Keep()
	}
	packed, err := r.pack(m, buffer.Bytes)
	if err != nil {
		return err
	}
	buffer.Bytes, r.x.sent = packed.Envelope, m.Fault
	header := r.w.Header()
	header["Content-Type"] = []string{packed.ContentType}
	if length := packed.Length(); length >= 0 {
		header["Content-Length"] = []string{strconv.FormatInt(length, 10)}
	} else {
		stop := context.AfterFunc(r.x.call.httpRequest.Context(), r.x.call.interruptStreams)
		defer stop()
	}
	r.wireLog.Response(r.x.ctx, status, header, packed.Envelope)
	r.w.WriteHeader(status)
	func() {
		defer catch(&err) // a stream is the user's code
		err = packed.Send(r.w)
	}()
	if err != nil {
		// It is too late for a fault. Breaking the connection shows the caller that the reply is not whole.
		r.logFailure(err)
		panic(http.ErrAbortHandler)
	}
	return nil
}

func (r replyWriter) pack(m *Message, buffer []byte) (_ *outbound.Body, err error) {
	defer catch(&err) // hooks and a mapped type's MarshalText are the user's code
	x := r.x
	if r.validate {
		if err := m.validate(x.call.validator(r.limits)); err != nil {
			return nil, err
		}
	}
	if x.addressing.Space != "" {
		r.addressingStyle.answer(m, &x.addressing, x.route.Operation)
	}
	out := outgoing{Message: m, packaging: x.packaging}
	if x.verified || r.guard.Open == nil {
		out.seal = r.guard.Seal
	}
	if m.Fault != nil {
		m.Fault, out.packaging = withDetail(m.Fault, x.version), packaging{}
	}
	return out.pack(x.ctx, &r.settings, buffer)
}

// withDetail adds the detail by which SOAP 1.1 tells that it was the body that failed. The
// faults about headers and versions have subcodes, or codes of their own.
func withDetail(fault *Fault, v Version) *Fault {
	if v == Version12 || fault.Detail != nil || len(fault.Subcodes) > 0 || fault.Code.Local == "MustUnderstand" || fault.Code.Local == "VersionMismatch" {
		return fault
	}
	completed := *fault
	completed.Detail = []*xsd.Document{}
	return &completed
}
