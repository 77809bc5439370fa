package soap

import (
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// WithObserver is plumbing for package otelsoap, whose option is what a program uses.
func WithObserver(observer observe.Observer) Option {
	return option(func(s *settings) { s.observer = observer })
}

// methodOf returns the zero method if the operation is nil.
func methodOf(binding *Binding, operation *Operation) observe.Method {
	if operation == nil {
		return observe.Method{}
	}
	return observe.Method{Binding: binding.Name.Local, Operation: operation.Name}
}

func clientOutcome(method observe.Method, response *Response, err error) observe.Outcome {
	outcome := observe.Outcome{Method: method, Err: err}
	if fault, _ := errors.AsType[*Fault](err); fault != nil {
		outcome.Fault, outcome.BlamesSender = slices.Concat([]xsd.QName{fault.Code}, fault.Subcodes), fault.BlamesSender()
	}
	if response != nil {
		outcome.Status = response.StatusCode
	}
	return outcome
}

func serverOutcome(x *exchange, err error) observe.Outcome {
	outcome := observe.Outcome{Method: methodOf(x.route.binding, x.route.Operation), Err: err}
	if x.sent != nil {
		outcome.Fault, outcome.BlamesSender = x.sent.toWire().Codes(envelope.Version(x.version)), x.sent.BlamesSender()
	}
	return outcome
}
