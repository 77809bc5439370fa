package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Method is a method of a server, as [Serve] adapts it.
type Method func(ctx context.Context, request bind.Ref) (response bind.Ref, err error)

// Serve is called by generated code, with a pointer or an interface for each type.
func Serve[Req, Res comparable](method func(context.Context, Req) (Res, error)) Method {
	return func(ctx context.Context, body bind.Ref) (bind.Ref, error) {
		request, _ := body.(Req) // a nil element has no value
		response, err := method(ctx, request)
		return refOf(response), err
	}
}

// Unimplemented gives the fault of a generated Unimplemented server. It is not inlined, since a
// large contract would then hold thousands of copies.
//
//go:noinline
func Unimplemented(method string) error {
	fault := ReceiverFault("the operation " + method + " is not implemented")
	fault.unimplemented = true
	return fault
}

type handler struct {
	handlerSettings
	routes   router
	methods  map[string]Method
	invoke   Invoker
	memory   *quota.Pool
	declares func(xsd.QName) bool // for the guard
}

// NewHandler is called by generated code. It panics if [WithBinding] names a binding of another port
// type, or if [WithEndpoint] names no URL or one with a password or a query.
func NewHandler(bindings []*Binding, methods map[string]Method, options ...HandlerOption) http.Handler {
	h := &handler{methods: methods}
	h.settings = settings{mode: xsd.Strict}
	HandlerOptions(options).applyToHandler(&h.handlerSettings)
	if h.binding != nil {
		if !slices.Contains(bindings, h.binding) {
			panic("soap: the binding " + h.binding.Name.Local + " is not one of this handler's")
		}
		bindings = []*Binding{h.binding}
	}
	if err := h.endpoint.CheckPublic(); err != nil {
		panic("soap: " + err.Error())
	}
	for _, name := range h.streamed {
		if !slices.ContainsFunc(bindings, func(b *Binding) bool { return b.Operation(name) != nil }) {
			panic("soap: WithStreams names " + name + ", which is not an operation of this handler")
		}
	}
	h.routes, h.invoke = newRouter(bindings), chain(h.callMethod, h.interceptors)
	if h.guard.Open != nil {
		h.declares = declaredHeaders(bindings)
	}
	h.memory = quota.NewPool(h.limits.inFlight())
	return h
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if h.contract.serve(w, r, h.endpoint.URL) {
		return
	}
	x := &exchange{handler: h, w: w, r: r, ctx: h.guard.begin(r.Context()), share: h.memory.Share(r.Context())}
	defer x.share.Release()
	defer x.call.closeSources()
	request, err := x.receive()
	var response *Response
	if err == nil {
		response, err = x.serve(request)
	}
	x.reply(x.guarded(response, err, request != nil))
}

// exchange is one request and its reply.
type exchange struct {
	*handler
	w     http.ResponseWriter
	r     *http.Request
	ctx   context.Context
	share quota.Share
	call  serverCall

	version    Version
	verified   bool       // by the guard
	operation  *Operation // nil until it is known
	addressing wsa.Headers
	replyForm  packaging
	headers    []Header // that explain a refusal

	guardAnswer  *Message // these two are as in Arrival
	guardRefusal *Fault
}

func (x *exchange) serve(request *Request) (response *Response, err error) {
	x.call.httpRequest, x.call.request = x.r, request
	response, err = x.callInterceptors(request)
	x.headers = x.call.takeHeaders()
	x.call.mutex.Lock()
	if response != nil && response.Message != nil {
		x.call.closeLater(response.Attachments...)
	}
	streams := x.call.streams
	x.call.mutex.Unlock()
	if broken := streams.finish(err == nil); broken != nil {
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

func (h *handler) callMethod(ctx context.Context, request *Request) (*Response, error) {
	if err := h.checkRequest(ctx, request); err != nil {
		return nil, err
	}
	var body bind.Ref
	if request.Body != nil {
		body = request.Body.Value()
	}
	call := serverCallOf(ctx)
	if call == nil {
		return nil, errors.New("an interceptor passed on a context that does not derive from the one it was given")
	}
	call.request = request
	result, err := h.methods[request.Operation.Method](ctx, body)
	layout := cmp.Or(request.Operation.Response, &emptyLayout)
	message := &Message{Version: request.Version, Headers: call.takeHeaders(), Attachments: call.takeAttachments(), layout: layout}
	if err == nil && layout.hasBody() {
		message.Body = layout.Body.Wrap(result)
	}
	return &Response{Message: message, HTTPHeader: http.Header{}}, err
}

func (h *handler) checkRequest(ctx context.Context, request *Request) error {
	err := request.Validate()
	if err == nil {
		return nil
	}
	if invalid, ok := errors.AsType[*xsd.ValidationError](err); ok && h.onViolations != nil {
		return h.onViolations(ctx, request, invalid.Violations)
	}
	fault := SenderFault(fmt.Sprintf("the request is not valid: %.4000s", remedy.Text(ctx, err)))
	fault.quotesRequest = true
	return fault
}
