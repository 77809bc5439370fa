package exchange

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// resultDepth is the deepest below a body that EWS puts a ResponseClass.
const resultDepth = 3

func reportErrors(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		response, err := next(ctx, request)
		if fault, ok := errors.AsType[*soap.Fault](err); ok {
			return response, fromFault(fault)
		}
		if failure, ok := errors.AsType[*soap.HTTPError](err); ok && strings.Contains(strings.ToLower(failure.Header.Get("Location")), "genericerrorpage.htm") {
			return response, transient{err}
		}
		if err == nil && response != nil && response.Body != nil {
			err = fromBody(response.Body)
		}
		return response, err
	}
}

// transient is how IIS says that Exchange is not there for the moment.
type transient struct{ error }

func (t transient) Unwrap() error                   { return t.error }
func (transient) RetryAfter() (time.Duration, bool) { return 0, true }

func fromFault(fault *soap.Fault) *Error {
	e := &Error{Fault: fault, Message: strings.TrimSpace(fault.Reason)}
	unread := map[string]bool{"ResponseCode": true, "MessageXml": true}
	for _, entry := range fault.Detail {
		// Only the first of each name is read, since a scan has a cost of its own.
		if name := entry.Name().Local; unread[name] {
			delete(unread, name)
			_ = scan(entry, 0, e.readField) // the fault is the error, whatever its detail holds
		}
	}
	if fault.Code.Space == typesSpace {
		e.ResponseCode = cmp.Or(e.ResponseCode, fault.Code.Local)
	}
	return e
}

// fromBody returns nil unless every result failed. Most succeed, which the top of the body is enough to show.
func fromBody(body *xsd.Document) error {
	if failure, err := readResults(body, resultDepth); failure == nil {
		return err
	}
	failure, err := readResults(body, 0)
	if failure == nil {
		return err
	}
	failure.Body = body
	return failure
}
