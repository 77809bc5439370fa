package gateway

import (
	"context"
	"errors"
	"net/url"
	"slices"

	"github.com/wsdlc/wsdlc/internal/command/censor"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// upstream is the client of one port type.
type upstream struct {
	client *soap.Client
	// secrets must show neither in an answer nor in the log.
	secrets censor.List
}

func newUpstream(service *jsonapi.Service, endpoint *url.URL, secrets []string, options ...soap.ClientOption) *upstream {
	bindings := []*soap.Binding{withAddressing(service.Binding)}
	u := &upstream{
		client:  soap.NewClient(endpoint.String(), bindings, soap.WithInterceptors(fillRequest), soap.ClientOptions(options)),
		secrets: censor.URL(endpoint),
	}
	for _, secret := range secrets {
		u.secrets = append(u.secrets, censor.Secret(secret)...)
	}
	return u
}

// withAddressing has the client write the headers of WS-Addressing for a binding that only declares
// them, since callers cannot.
func withAddressing(binding *soap.Binding) *soap.Binding {
	for _, o := range binding.Operations {
		for _, h := range o.Request.Headers {
			if binding.Addressing == "" && ns.IsAddressing(h.Name.Space) {
				addressed := *binding
				addressed.Addressing = h.Name.Space
				return &addressed
			}
		}
	}
	return binding
}

// call is one request on its way through the gateway.
type call struct {
	route   *route
	trace   trace
	request *soap.Message
	// sent is the latest attempt, with what the client's options added. It is nil until there is one.
	sent *soap.Request
	// reply is nil unless HTTP answered.
	reply *soap.Message
}

type callKey struct{}

// headerTaken is the error for a caller's SOAP header that the client's options set too.
type headerTaken struct{ header soap.Header }

func (headerTaken) Error() string { return "the gateway sets this SOAP header itself" }

// fillRequest is the outermost interceptor, so that those of the user see the whole request.
func fillRequest(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		c, _ := ctx.Value(callKey{}).(*call)
		if c == nil || request.Operation != c.route.Operation.Operation {
			return next(ctx, request) // an option has made a call of its own, as for a token
		}
		for _, header := range c.request.Headers {
			if hasHeader(request.Headers, header) {
				return nil, headerTaken{header}
			}
		}
		request.Body, request.Headers = c.request.Body, append(request.Headers, c.request.Headers...)
		c.trace.addTo(request.HTTPHeader)
		c.sent = request
		response, err := next(ctx, request)
		if response != nil {
			c.reply = response.Message
		}
		return response, err
	}
}

// send makes the call. A fault must not show the addresses.
func (c *call) send(ctx context.Context, addresses censor.List) *problem {
	_, err := soap.CallMethod(context.WithValue(ctx, callKey{}, c), c.route.upstream.client, c.route.Method, nil, nil)
	if err == nil {
		return nil
	}
	if taken, ok := errors.AsType[headerTaken](err); ok {
		i := slices.IndexFunc(c.route.RequestHeaders, func(h jsonapi.Header) bool { return h.Declaration.Describes(taken.header.Element) })
		return invalid(violation{Header: c.route.RequestHeaders[i].Name, Detail: taken.Error()})
	}
	if c.reply == nil {
		if _, err := c.route.EncodeRequest(c.request, xsd.Format{}); err != nil {
			return invalid(violation{Detail: remedy.Text(ctx, err)}) // it is valid, but cannot be written as XML
		}
	}
	return c.explain(ctx, err, addresses)
}

// ownHeaders returns the SOAP headers that were sent and are not the caller's. It does not go by
// their names, since an interceptor can add a header with the name of a caller's.
func (c *call) ownHeaders() (own []soap.Header) {
	if c.sent == nil {
		return nil
	}
	for _, header := range c.sent.Headers {
		if !slices.ContainsFunc(c.request.Headers, func(h soap.Header) bool { return h.Element == header.Element }) {
			own = append(own, header)
		}
	}
	return own
}

// secrets returns what the gateway knows or has sent that a caller must not see.
func (c *call) secrets() censor.List {
	secrets := slices.Clip(c.route.upstream.secrets) // other calls share it
	if c.sent == nil {
		return secrets
	}
	for name, values := range c.sent.HTTPHeader {
		if name == "Traceparent" || name == "Tracestate" {
			continue
		}
		for _, value := range values {
			secrets = append(secrets, censor.HTTPHeader(name, value)...)
		}
	}
	for _, header := range c.ownHeaders() {
		if raw, err := header.Element.Any(); err == nil && !ns.IsAddressing(raw.Name.Space) {
			secrets = append(secrets, censor.Element(raw)...)
		}
	}
	return secrets
}
