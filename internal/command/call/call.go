// Package call is wsdlc call: it reads a request as a user wrote it, sends it through the
// runtime's client, and words the reply.
package call

import (
	"context"
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Target is an operation at an endpoint.
type Target struct {
	Endpoint  string
	Binding   *soap.Binding
	Operation *soap.Operation
	// Folder, if set, takes the attachments of the reply as they arrive.
	Folder *Folder
}

// Send makes the call. A fault is a reply too, and no error.
func (t Target) Send(ctx context.Context, request *soap.Message, options ...soap.ClientOption) (*soap.Message, error) {
	// The document itself is sent, since it can hold more than its value does.
	withBody := soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, r *soap.Request) (*soap.Response, error) {
			r.Body = request.Body
			return next(ctx, r)
		}
	})
	client := soap.NewClient(t.Endpoint, []*soap.Binding{t.Binding}, withBody, soap.WithHeaderBlocks(request.Headers...), soap.ClientOptions(options))
	var response soap.Response
	callOptions := []soap.CallOption{soap.WithAttachments(request.Attachments...), soap.ReadResponse(&response), t.Folder.option()}
	_, err := soap.CallMethod(ctx, client, t.Operation.Method, nil, callOptions)
	if needsMemory(err) { // to be signed or encrypted
		loaded := *request
		if loaded.Attachments, err = inMemory(request.Attachments); err != nil {
			return nil, err
		}
		return t.Send(ctx, &loaded, options...)
	}
	if fault, isFault := errors.AsType[*soap.Fault](err); isFault && response.Message != nil {
		response.Fault, err = fault, nil
	}
	if err != nil {
		return nil, err
	}
	return response.Message, nil
}

// WithAdvice adds to the error of a call the flag that may help.
func WithAdvice(err error) error {
	_, isHTTP := errors.AsType[*soap.HTTPError](err)
	_, isUnreadable := errors.AsType[*xsd.DecodeError](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%w; --timeout sets how long to wait", err)
	case isHTTP || isUnreadable:
		return fmt.Errorf("%w; --wire shows what the server sent", err)
	}
	return err
}
