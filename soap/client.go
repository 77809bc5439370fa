package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Client is plumbing: generated clients make their calls through it. It is safe for concurrent use.
type Client struct {
	bindings []*Binding
	methods  map[string]int // the index in every binding's Operations
	settings clientSettings
}

// NewClient is plumbing for generated constructors. The bindings have the same methods in the same order,
// and the first is the default. If the endpoint is not a URL, each call fails.
func NewClient(endpoint string, bindings []*Binding, options ...ClientOption) *Client {
	c := &Client{bindings: bindings, methods: map[string]int{}}
	c.settings.settings = settings{binding: bindings[0], mode: xsd.Lenient, endpoint: transport.ParseEndpoint(endpoint)}
	c.settings.newMessageID = wsa.NewMessageID
	ClientOptions(options).applyToCall(&c.settings)
	for i, o := range bindings[0].Operations {
		c.methods[o.Method] = i
	}
	return c
}

// With is plumbing for generated code. It returns a copy of c with further options.
func (c *Client) With(options ...ClientOption) *Client {
	derived := *c
	ClientOptions(options).applyToCall(&derived.settings)
	return &derived
}

// NoBody stands for an empty body in [Call] and [Serve].
//
// Deprecated: [CallMethod] and [ServeMethods] need no type for it.
type NoBody struct{}

// Call is plumbing for code that the first release generated.
//
// Deprecated: Generate the code again, so that it uses [CallMethod].
func Call[Res, Req comparable](ctx context.Context, c *Client, method string, request Req, options []CallOption) (response Res, err error) {
	body, err := c.call(ctx, method, refOf(request), options)
	if body != nil {
		response, _ = body.Value().(Res) // a nil element has no value
	}
	return response, err
}

// refOf turns a nil pointer into untyped nil.
func refOf[T comparable](value T) bind.Ref {
	var zero T
	if value == zero {
		return nil
	}
	return value
}

func (c *Client) call(ctx context.Context, method string, body bind.Ref, options []CallOption) (*xsd.Document, error) {
	s := &c.settings
	if len(options) > 0 {
		s = new(c.settings)
		s.apply(options)
	}
	index, known := c.methods[method]
	if !known || !slices.Contains(c.bindings, s.binding) {
		return nil, fmt.Errorf("%s: the binding is not one of this client's", method)
	}
	operation := s.binding.Operations[index]
	complete := s.complete
	if s.observer != nil {
		complete = s.observeCall
	}
	response, err := complete(ctx, operation, body)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", operation.Name, err)
	}
	return response.Body, nil
}

// complete makes a call from start to end. Without an error, the response has a message.
func (s *clientSettings) complete(ctx context.Context, operation *Operation, body bind.Ref) (*Response, error) {
	response, err := s.invoke(s.guard.begin(ctx), operation, body)
	if response == nil || response.Message == nil {
		if err == nil {
			err = errors.New("an interceptor gave neither a response nor an error")
		}
		return response, err
	}
	return response, cmp.Or(err, s.deliver(response))
}

// deliver hands a response to the options that read it.
func (s *clientSettings) deliver(response *Response) (err error) {
	s.reportDeviations(response.Message)
	for _, read := range s.readers {
		err = cmp.Or(err, read(response))
	}
	return err
}

func (s *clientSettings) invoke(ctx context.Context, operation *Operation, body bind.Ref) (*Response, error) {
	if s.endpoint.Err != nil {
		return nil, s.endpoint.Err
	}
	message := Message{Version: operation.Version, Headers: s.headers, Attachments: s.attachments, layout: operation.Request}
	if operation.Request.hasBody() {
		message.Body = operation.Request.Body.Wrap(body)
	}
	s.address(&message, operation)
	send := chain(s.guardedSend(), s.interceptors)
	return s.retry.run(ctx, message.Attachments, func() (*Response, error) {
		// Each attempt gets its own copy, for interceptors to change.
		request := &Request{Message: new(message), Operation: operation, HTTPHeader: s.httpHeader.Clone()}
		request.Headers, request.Attachments = slices.Clone(message.Headers), slices.Clone(message.Attachments)
		if request.HTTPHeader == nil {
			request.HTTPHeader = http.Header{}
		}
		return send(ctx, request)
	})
}
