package mock

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// SourceHeader is the HTTP header that says where a reply came from: "sample", or the name of a file.
const SourceHeader = "Mock-Reply"

// WithSamples answers each operation that the server leaves unimplemented with the response of a
// zero [Sampler].
func WithSamples() soap.HandlerOption { return soap.WithInterceptors(new(answerer).intercept) }

// WithReplies is like [WithSamples], but prefers the files in a folder. The bindings are those
// that a generated package's Bindings gives. A file is named for its operation:
//
//	PlaceOrder.xml          the body's element, or a whole envelope, which may hold a fault
//	PlaceOrder.json         the body
//	PlaceOrder.fault.xml    the element of a declared fault, or an envelope that holds a fault
//	PlaceOrder.fault.json   {"Code": "Sender", "Reason": "…", "Detail": [{"OutOfStock": {…}}]}
//
// The files are read and checked now, and the error lists all that is wrong with them. Files that
// are neither XML nor JSON by name are left alone.
func WithReplies(folder fs.FS, bindings []*soap.Binding) (soap.HandlerOption, error) {
	files, err := loadReplies(folder, bindings)
	if err != nil {
		return nil, err
	}
	return soap.WithInterceptors((&answerer{files: files}).intercept), nil
}

// answerer keeps replies as text and decodes one for each request, so that calls share no value.
type answerer struct {
	files   map[*soap.Operation]replyFile
	sampler Sampler
	samples sync.Map // the envelope for each *soap.Operation that has been called
}

func (a *answerer) intercept(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		response, err := next(ctx, request)
		if !isUnimplemented(err) {
			return response, err
		}
		message, source, err := a.answer(request.Operation)
		if err != nil {
			return nil, soap.ReceiverFault(fmt.Sprintf("the mock has no reply for %s: %v", request.Operation.Name, err))
		}
		return &soap.Response{Message: message, HTTPHeader: http.Header{SourceHeader: {url.PathEscape(source)}}}, nil
	}
}

// isUnimplemented reports whether err holds the fault of [soap.Unimplemented].
func isUnimplemented(err error) bool {
	fault, ok := errors.AsType[*soap.Fault](err)
	return ok && fault != nil && errors.Is(fault, errors.ErrUnsupported)
}

func (a *answerer) answer(operation *soap.Operation) (message *soap.Message, source string, err error) {
	if file, found := a.files[operation]; found {
		message, err = file.read(operation)
		return message, file.name, err
	}
	message, err = a.sample(operation)
	return message, "sample", err
}

func (a *answerer) sample(operation *soap.Operation) (*soap.Message, error) {
	if operation.Response == nil {
		return &soap.Message{Version: operation.Version}, nil
	}
	envelope, known := a.samples.Load(operation)
	if !known {
		made, err := a.sampler.Response(operation)
		if err != nil {
			return nil, err
		}
		envelope = made
		a.samples.Store(operation, made)
	}
	message, err := operation.DecodeResponse(envelope.([]byte), xsd.Strict)
	if err != nil {
		return nil, err
	}
	message.Headers = slices.DeleteFunc(message.Headers, func(h soap.Header) bool { return ns.IsAddressing(h.Element.Name().Space) }) // the handler writes the true ones
	return message, nil
}
