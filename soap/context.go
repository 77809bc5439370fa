package soap

import (
	"context"
	"net/http"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// serverCall is what a method reaches through its context.
type serverCall struct {
	httpRequest *http.Request
	streams     *Streams // nil if the request is in memory
	request     *Request

	mutex       sync.Mutex
	share       *quota.Share // nil once the request has been answered
	headers     []Header
	attachments Attachments
	inMemory    *Streams       // made when it is first asked for
	sources     []*body.Source // of the response
}

type serverCallKey struct{}

func serverCallOf(ctx context.Context) *serverCall {
	call, _ := ctx.Value(serverCallKey{}).(*serverCall)
	return call
}

// RequestHeader returns a SOAP header of the request that a method is serving, as [FindHeader] does. It
// returns nil if there is no such header, and outside a handler, as when a test calls the method.
func RequestHeader[T any](ctx context.Context, element xsd.Element[T]) (*T, error) {
	call := serverCallOf(ctx)
	if call == nil {
		return nil, nil
	}
	if call.request.withheld[element.Name] {
		return nil, SenderFault(errWithheld(element.Name).Error())
	}
	return FindHeader(call.request.Message, element)
}

// AddResponseHeader adds a SOAP header to the response, or the fault, that a method is about to return.
// Outside a handler it does nothing.
func AddResponseHeader[T any](ctx context.Context, element xsd.Element[T], value *T) {
	if call := serverCallOf(ctx); call != nil {
		call.mutex.Lock()
		defer call.mutex.Unlock()
		call.headers = append(call.headers, Header{Element: xsd.Wrap(element, value)})
	}
}

// takeAdded returns what was added for the response since it was last called.
func (call *serverCall) takeAdded() (headers []Header, attachments Attachments) {
	call.mutex.Lock()
	defer call.mutex.Unlock()
	headers, attachments = call.headers, call.attachments
	call.headers, call.attachments = nil, nil
	return headers, attachments
}

// closeLater notes the streams that [serverCall.end] closes.
func (call *serverCall) closeLater(attachments ...Attachment) {
	call.mutex.Lock()
	defer call.mutex.Unlock()
	for _, a := range attachments {
		if source := a.source(); source != nil && !slices.Contains(call.sources, source) {
			call.sources = append(call.sources, source)
		}
	}
}

// interruptStreams closes the streams of the response that can stall, which ends a read that is waiting.
func (call *serverCall) interruptStreams() {
	call.mutex.Lock()
	defer call.mutex.Unlock()
	for _, source := range call.sources {
		if source.Length() < 0 {
			source.Close()
		}
	}
}

// validator returns one whose memory counts as the request's.
func (call *serverCall) validator(limits Limits) xsd.Validator {
	return xsd.Validator{Memory: limits.memory(), Reserve: call.reserve}
}

// reserve takes memory for the request. An interceptor may run the method in another goroutine, and
// even leave it behind.
func (call *serverCall) reserve(bytes int) error {
	call.mutex.Lock()
	defer call.mutex.Unlock()
	return call.share.Take(bytes)
}

// end gives back the request's memory, and closes every stream that was meant for the response,
// whether or not it was sent.
func (call *serverCall) end() {
	call.mutex.Lock()
	defer call.mutex.Unlock()
	call.share.Release()
	call.share = nil
	for _, source := range call.sources {
		source.Close()
	}
}

// HTTPRequest returns the HTTP request that a method or an interceptor is serving, or nil outside
// a handler. Do not read its body.
func HTTPRequest(ctx context.Context) *http.Request {
	if call := serverCallOf(ctx); call != nil {
		return call.httpRequest
	}
	return nil
}
