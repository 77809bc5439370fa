package soap

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/internal/outbound"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// DefaultTimeout limits an attempt that has no other deadline. See [WithTimeout].
const DefaultTimeout = 2 * time.Minute

// clientCall is one call of a client. From the outside in, it has retries, the interceptors, the
// guard's Attempt, and an HTTP exchange.
type clientCall struct {
	*clientSettings
	operation *Operation
}

// run makes the call. Without an error, the response has a message.
func (c clientCall) run(ctx context.Context, body bind.Ref) (response *Response, err error) {
	if c.observer != nil {
		var end func(observe.Outcome)
		ctx, end = c.observer.Call(ctx, methodOf(c.binding, c.operation), c.endpoint.URL)
		defer func() { end(clientOutcome(methodOf(c.binding, c.operation), response, err)) }()
	}
	if c.endpoint.Err != nil {
		return nil, c.endpoint.Err
	}
	ctx = c.guard.begin(ctx)
	message, invoke := c.message(body), chain(c.attempt, c.interceptors)
	response, err = c.retry.run(ctx, message.Attachments, func() (*Response, error) {
		// Each attempt gets its own copy, for interceptors to change.
		request := &Request{Message: new(message), Operation: c.operation, HTTPHeader: cloneHeader(c.httpHeader)}
		request.Headers, request.Attachments = slices.Clone(message.Headers), slices.Clone(message.Attachments)
		return invoke(ctx, request)
	})
	switch {
	case response != nil && response.Message != nil:
		err = cmp.Or(err, c.deliver(response))
	case err == nil:
		err = errors.New("an interceptor gave neither a response nor an error")
	}
	return response, err
}

// message returns the request, with WS-Addressing if the binding or an option asks for that.
func (c clientCall) message(body bind.Ref) Message {
	o := c.operation
	m := Message{Version: o.Version, Headers: c.headers, Attachments: c.attachments, layout: o.Request}
	if o.Request.hasBody() {
		m.Body = o.Request.Body.Wrap(body)
	}
	if space := cmp.Or(c.binding.Addressing, c.addressing); space != "" {
		for _, header := range wsa.Request(space, o.Request.Action, c.newMessageID(), *c.endpoint.URL, o.Response != nil) {
			essential := header.Name.Local == "Action" || header.Name.Local == "To"
			c.addressingStyle.add(&m, header, essential && c.binding.Addressing != "")
		}
	}
	return m
}

// attempt leaves the request to the guard, if that wants to send it.
func (c clientCall) attempt(ctx context.Context, request *Request) (*Response, error) {
	if c.guard.Attempt == nil {
		return c.exchange(ctx, request)
	}
	return c.guard.Attempt(ctx, request, c.binding, *c.endpoint.URL, func(ctx context.Context, sent *Request, guard Guard) (*Response, error) {
		guarded := clientCall{new(*c.clientSettings), sent.Operation}
		guarded.guard = c.guard.merge(guard)
		if sent.Operation != request.Operation {
			guarded.records, guarded.readStreams = nil, nil
		}
		return guarded.exchange(ctx, sent)
	})
}

// exchange sends a request once, and reads its reply. It leaves the request as it is, to be sent again.
func (c clientCall) exchange(ctx context.Context, request *Request) (response *Response, err error) {
	header := http.Header{}
	maps.Copy(header, request.HTTPHeader)
	var sizes *observe.Sizes
	if c.observer != nil {
		var end func(observe.Outcome)
		sizes = new(observe.Sizes)
		ctx, end = c.observer.Attempt(ctx, c.endpoint.URL, header)
		defer func() { end(sizes.In(clientOutcome(methodOf(c.binding, request.Operation), response, err))) }()
	}
	if err := c.records.checkAttempt(request.Operation); err != nil {
		return nil, err
	}
	if timeout := c.http.AttemptTimeout(ctx, DefaultTimeout); timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	body, err := c.pack(ctx, request, header)
	if err != nil {
		return nil, err
	}
	defer body.End()
	answer, err := c.post(ctx, header, body, sizes)
	if err != nil {
		return nil, cmp.Or(body.Err(), err)
	}
	defer answer.Close()
	message, err := replyReader{c.clientSettings, request.Operation, answer.Response}.read(ctx)
	if message == nil {
		message = &Message{Version: request.Version}
	}
	return &Response{Message: message, HTTPHeader: answer.Header, StatusCode: answer.StatusCode}, err
}

// pack returns the body of a request, and adds its Content-Type and SOAPAction to header.
func (c clientCall) pack(ctx context.Context, request *Request, header http.Header) (*outbound.Body, error) {
	request.layout = request.Operation.Request // an interceptor may have made a new message
	if c.validate {
		if err := request.validate(xsd.Validator{Memory: c.limits.memory()}); err != nil {
			return nil, err
		}
	}
	out := outgoing{Message: request.Message, packaging: c.packaging, isRequest: true, seal: c.guard.Seal}
	if !c.noAction {
		out.action = cmp.Or(c.addressingStyle.read(request.Message).Action, request.Operation.Action) // the two must agree
	}
	body, err := out.pack(ctx, &c.settings, nil) // no buffer is pooled, since the transport may read it after the call
	if err != nil {
		return nil, err
	}
	if header.Get("Content-Type") == "" {
		header["Content-Type"] = []string{body.ContentType}
	}
	// Some servers mind the spelling of SOAPAction, which net/http would change.
	if chosen, set := header["Soapaction"]; set {
		delete(header, "Soapaction")
		header["SOAPAction"] = chosen
	} else if request.Version == Version11 && !c.noAction {
		header["SOAPAction"] = []string{transport.QuoteAction(out.action)}
	}
	return body, nil
}

// post counts the bytes of both bodies in sizes, unless that is nil.
func (c clientCall) post(ctx context.Context, header http.Header, body *outbound.Body, sizes *observe.Sizes) (transport.Answer, error) {
	content, err := body.Open()
	if err != nil {
		return transport.Answer{}, err
	}
	c.wireLog.Request(ctx, c.endpoint.URL, header, body.Envelope)
	request := (&http.Request{
		Method: http.MethodPost, URL: c.endpoint.URL, Host: header.Get("Host"), Header: header, Close: c.http.NoKeepAlive,
		Body: content, ContentLength: body.Length(), GetBody: body.Open,
	}).WithContext(ctx)
	sizes.CountRequest(request)
	// A lenient client undoes gzip itself, so that it can overlook a wrong label.
	answer, err := c.http.Post(request, c.mode == xsd.Lenient)
	if err == nil {
		sizes.CountResponse(answer.Response)
	}
	return answer, err
}

// cloneHeader never returns nil.
func cloneHeader(header http.Header) http.Header {
	if header == nil {
		return http.Header{}
	}
	return header.Clone()
}
