package soap

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// WithObserver is plumbing for package otelsoap, whose option is what a program uses.
func WithObserver(observer observe.Observer) Option {
	return option(func(s *settings) { s.observer = observer })
}

func outcomeOf(fault *Fault) observe.Outcome {
	if fault == nil {
		return observe.Outcome{}
	}
	return observe.Outcome{Fault: slices.Concat([]xsd.QName{fault.Code}, fault.Subcodes), BlamesSender: fault.BlamesSender()}
}

func (s *clientSettings) outcome(operation *Operation, response *Response, err error) observe.Outcome {
	fault, _ := errors.AsType[*Fault](err)
	outcome := outcomeOf(fault)
	outcome.Method, outcome.Err = observe.Method{Binding: s.binding.Name.Local, Operation: operation.Name}, err
	if response != nil {
		outcome.Status = response.StatusCode
	}
	return outcome
}

// observeCall makes a call, and tells the observer.
func (s *clientSettings) observeCall(ctx context.Context, operation *Operation, body bind.Ref) (response *Response, err error) {
	ctx, end := s.observer.Call(ctx, observe.Method{Binding: s.binding.Name.Local, Operation: operation.Name}, s.endpoint.URL)
	defer func() { end(s.outcome(operation, response, err)) }()
	return s.complete(ctx, operation, body)
}

// observeAttempt makes an attempt, and tells the observer.
func (s *clientSettings) observeAttempt(ctx context.Context, request Request) (response *Response, err error) {
	header := http.Header{}
	maps.Copy(header, request.HTTPHeader)
	request.HTTPHeader = header
	var sizes observe.Sizes
	ctx, end := s.observer.Attempt(ctx, s.endpoint.URL, header)
	defer func() {
		outcome := s.outcome(request.Operation, response, err)
		outcome.RequestSize, outcome.ResponseSize = sizes.Request.Load(), sizes.Response.Load()
		end(outcome)
	}()
	return s.attempt(ctx, &request, &sizes)
}

// observeExchange answers a request, and tells the observer.
func (x *exchange) observeExchange() {
	ctx, end := x.observer.Serve(x.r)
	var received atomic.Int64
	w := &observe.Writer{ResponseWriter: x.w}
	x.w, x.r = w, x.r.WithContext(ctx)
	x.r.Body = observe.Count(x.r.Body, &received)
	aborted := http.ErrAbortHandler
	defer func() {
		outcome := outcomeOf(x.fault)
		if x.fault != nil {
			outcome.Fault = x.fault.toWire().Codes(envelope.Version(x.version)) // as they were sent
		}
		outcome.Status, outcome.Err, outcome.RequestSize, outcome.ResponseSize = w.Status, aborted, received.Load(), w.Size
		if x.operation != nil {
			outcome.Method = observe.Method{Binding: x.chosenBinding.Name.Local, Operation: x.operation.Name}
		}
		end(outcome)
	}()
	x.answer()
	aborted = nil
}
