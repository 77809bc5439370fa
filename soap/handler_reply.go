package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (x *exchange) reply(response *Response, err error) {
	if refused, ok := errors.AsType[*refusal](err); ok {
		x.refuse(refused)
		return
	}
	if response != nil {
		maps.Copy(x.w.Header(), response.HTTPHeader)
	}
	message := x.replyMessage(response, err)
	x.fault = message.Fault
	switch {
	case x.addressing.Space != "" && x.addressing.Discards(message.Fault != nil):
		x.acknowledge(nil)
	case x.operation != nil && x.operation.Response == nil:
		x.acknowledge(message.Fault)
	default:
		if err := x.send(&message, x.statusOf(&message)); err != nil {
			x.sendInternalError(fmt.Errorf("the reply cannot be sent: %w", err))
		}
	}
}

func (x *exchange) replyMessage(response *Response, err error) Message {
	message := Message{Version: x.version, Headers: x.headers, layout: &emptyLayout}
	if x.operation != nil {
		message.layout = cmp.Or(x.operation.Response, &emptyLayout)
	}
	if response != nil && response.Message != nil {
		message.Headers, message.Body, message.Fault = slices.Concat(response.Headers, x.headers), response.Body, response.Fault
		message.Attachments = response.Attachments
	}
	message.Attachments = append(slices.Clip(message.Attachments), x.call.takeAttachments()...)
	if err == nil && message.Fault == nil && message.Body == nil && message.layout.hasBody() {
		err = errors.New("an interceptor gave neither a body nor an error")
	}
	if err != nil {
		message.Body, message.Fault = nil, faultToPassOn(err)
		if message.Fault == nil {
			message.Fault, message.Attachments = x.hide(err), nil
		}
	}
	return message
}

// faultToPassOn takes a fault that came from another server only if the method returned that very value.
func faultToPassOn(err error) *Fault {
	if fault, ok := errors.AsType[*Fault](err); ok && fault != nil && (fault.StatusCode == 0 || err == error(fault)) { //nolint:errorlint // identity is meant
		return fault
	}
	return nil
}

func (x *exchange) logger() *slog.Logger { return cmp.Or(x.errorLog, slog.Default()) }

// hide logs an error, and returns the fault that the caller gets in its place.
func (x *exchange) hide(err error) *Fault {
	x.logFailure(err)
	return ReceiverFault("internal error")
}

func (x *exchange) logFailure(err error) {
	var operation string
	if x.operation != nil {
		operation = x.operation.Name
	}
	x.logger().ErrorContext(x.ctx, "SOAP operation failed", "operation", operation, "error", err)
}

// sendInternalError falls back on plain text if the format, a hook or the guard is what fails.
func (x *exchange) sendInternalError(cause error) {
	fault := x.hide(cause)
	if x.send(&Message{Version: x.version, Fault: fault, layout: &emptyLayout}, cmp.Or(x.faultStatus, http.StatusInternalServerError)) != nil {
		http.Error(x.w, fault.Reason, http.StatusInternalServerError)
	}
}

// acknowledge answers a one-way request, for which WS-I Basic Profile wants an empty body.
func (x *exchange) acknowledge(fault *Fault) {
	switch {
	case fault == nil:
		x.w.WriteHeader(http.StatusAccepted)
	case fault.BlamesSender():
		x.w.WriteHeader(http.StatusBadRequest)
	default:
		x.w.WriteHeader(http.StatusInternalServerError)
	}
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

func (x *exchange) statusOf(reply *Message) int {
	switch {
	case reply.Fault == nil:
		return http.StatusOK
	case x.faultStatus != 0:
		return x.faultStatus
	case reply.Version == Version12 && reply.Fault.BlamesSender():
		return http.StatusBadRequest
	}
	return http.StatusInternalServerError
}

// send writes nothing if it returns an error.
func (x *exchange) send(message *Message, status int) (err error) {
	defer catch(&err) // a mapped type's MarshalText is the user's code
	if x.validate {
		if err := message.validate(x.validator(&x.call)); err != nil {
			return err
		}
	}
	x.addressReply(message)
	out := outgoing{Message: message, packaging: x.replyForm, unsealed: x.guard.Open != nil && !x.verified}
	if message.Fault != nil {
		message.Fault, out.packaging = withDetail(message.Fault, x.version), packaging{}
	}
	buffer := body.Borrow()
	defer buffer.Release()
	if x.handsOutSentBytes() {
		buffer.Keep()
	}
	packed, err := out.pack(x.ctx, &x.settings, buffer.Bytes)
	buffer.Bytes = packed.envelope
	if err != nil {
		return err
	}
	header := x.w.Header()
	header["Content-Type"] = []string{packed.contentType}
	if length := packed.length(); length >= 0 {
		header["Content-Length"] = []string{strconv.FormatInt(length, 10)}
	}
	x.wireLog.Response(x.ctx, status, header, packed.envelope)
	x.fault = message.Fault
	x.w.WriteHeader(status)
	if packed.length() < 0 {
		stop := context.AfterFunc(x.r.Context(), x.call.interruptStreams)
		defer stop()
	}
	if err := packed.writeTo(x.w); err != nil {
		// It is too late for a fault. Breaking the connection shows the caller that the reply is not whole.
		x.logFailure(err)
		panic(http.ErrAbortHandler)
	}
	return nil
}
