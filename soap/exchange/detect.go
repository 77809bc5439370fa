package exchange

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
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
	var detail xsd.Any
	for _, entry := range fault.Detail {
		if raw, err := entry.Any(); err == nil {
			detail.Children = append(detail.Children, *raw)
		}
	}
	e := describe(&detail)
	e.Fault, e.Message = fault, strings.TrimSpace(fault.Reason)
	if fault.Code.Space == typesSpace {
		e.ResponseCode = cmp.Or(e.ResponseCode, fault.Code.Local)
	}
	return e
}

// fromBody gives nil unless every result failed.
func fromBody(body *xsd.Document) error {
	outline, err := body.Outline(resultDepth)
	if err != nil {
		return err
	}
	if found := appendResults(nil, outline); len(found) == 0 || slices.ContainsFunc(found, func(a *xsd.Any) bool { return responseClass(a) != "Error" }) {
		return nil
	}
	whole, err := body.Any()
	if err != nil {
		return err
	}
	failures := appendResults(nil, whole)
	e := describe(failures[0])
	for _, failure := range failures[1:] {
		other := describe(failure)
		e.BackOff = max(e.BackOff, other.BackOff)
		e.mixed = e.mixed || !other.throttled()
	}
	e.Body = body
	return e
}

func responseClass(a *xsd.Any) string {
	class, _ := a.Attr(xsd.QName{Local: "ResponseClass"})
	return class
}

// appendResults adds the outermost elements that have a ResponseClass.
func appendResults(found []*xsd.Any, a *xsd.Any) []*xsd.Any {
	if responseClass(a) != "" {
		return append(found, a)
	}
	for i := range a.Children {
		found = appendResults(found, &a.Children[i])
	}
	return found
}

// describe reads a result, or the detail of a fault.
func describe(a *xsd.Any) *Error {
	e := new(Error)
	for _, child := range a.Children {
		switch child.Name.Local {
		case "ResponseCode":
			e.ResponseCode = strings.TrimSpace(child.Text)
		case "MessageText":
			e.Message = strings.TrimSpace(child.Text)
		case "MessageXml":
			e.readValues(child.Children)
		}
	}
	return e
}

// readValues reads the content of a MessageXml.
func (e *Error) readValues(values []xsd.Any) {
	for _, value := range values {
		switch name, _ := value.Attr(xsd.QName{Local: "Name"}); name {
		case backOffName:
			milliseconds, _ := strconv.ParseUint(strings.TrimSpace(value.Text), 10, 32) // 0 or the largest, if it is not a count
			e.BackOff = time.Duration(milliseconds) * time.Millisecond
		case "InnerErrorResponseCode":
			e.InnerResponseCode = strings.TrimSpace(value.Text)
		}
	}
}
