package soap

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
)

// exchange is one request and its reply.
type exchange struct {
	*handler
	w     http.ResponseWriter
	r     *http.Request
	ctx   context.Context
	share quota.Share
	call  serverCall

	version       Version
	verified      bool       // by the guard
	operation     *Operation // nil until it is known
	chosenBinding *Binding   // that of the operation
	addressing    wsa.Headers
	replyForm     packaging
	headers       []Header // that explain a refusal
	fault         *Fault   // that the request has ended in

	guardAnswer  *Message // these two are as in Arrival
	guardRefusal *Fault
}

func (x *exchange) answer() {
	x.ctx, x.share = x.guard.begin(x.r.Context()), x.memory.Share(x.r.Context())
	x.call.share = &x.share
	defer x.call.end()
	request, err := x.receive()
	var response *Response
	if err == nil {
		response, err = x.serve(request)
	}
	x.reply(x.guarded(response, err, request != nil))
}

func (x *exchange) serve(request *Request) (response *Response, err error) {
	x.call.httpRequest, x.call.request = x.r, request
	response, err = x.callInterceptors(request)
	x.headers = x.call.takeHeaders()
	if response != nil && response.Message != nil {
		x.call.closeLater(response.Attachments...) // an interceptor may have added some
	}
	if broken := x.call.streams.finish(err == nil); broken != nil {
		return nil, unreadRequest(broken)
	}
	return response, err
}

func (x *exchange) callInterceptors(request *Request) (response *Response, err error) {
	defer catch(&err)
	return x.invoke(context.WithValue(x.ctx, serverCallKey{}, &x.call), request)
}

// catch turns a panic into an error, when it is deferred.
func catch(err *error) {
	cause := recover()
	if failure, ok := cause.(error); ok && errors.Is(failure, http.ErrAbortHandler) {
		panic(cause)
	}
	if cause != nil {
		*err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}
