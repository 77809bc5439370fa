package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

type handler struct {
	handlerSettings
	routes  router
	methods map[string]Method
	invoke  Invoker // the interceptors around callMethod
	memory  *quota.Pool
}

// NewHandler is plumbing for generated constructors. It panics if [WithBinding] names a binding of another
// port type, if [WithStreams] names an unknown operation, or if the address of [WithEndpoint] is not a URL
// or has a password, a query or a fragment.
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
	h.memory = quota.NewPool(h.limits.inFlight())
	return h
}

// exchange is what a handler knows of one request. A [requestReader] fills it in as far as it
// gets, and a [replyWriter] answers accordingly.
type exchange struct {
	ctx        context.Context
	share      quota.Share
	call       serverCall
	version    Version
	route      route // zero until the operation is known
	addressing wsa.Headers
	packaging  packaging // of the reply
	verified   bool      // by the guard
	// standIn replaces any fault that may quote the request. It is nil unless that was encrypted.
	standIn *Fault
	sent    *Fault // for the observer
}

func (h *handler) newExchange(r *http.Request) *exchange {
	x := &exchange{ctx: h.guard.begin(r.Context()), share: h.memory.Share(r.Context())}
	x.call.httpRequest, x.call.share = r, &x.share
	return x
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if h.contract.serve(w, r, h.endpoint.URL) {
		return
	}
	if h.observer == nil {
		h.answer(w, h.newExchange(r))
		return
	}
	w, r, end := observe.Serve(h.observer, w, r)
	x, aborted := h.newExchange(r), http.ErrAbortHandler
	defer func() { end(serverOutcome(x, aborted)) }()
	h.answer(w, x)
	aborted = nil
}

func (h *handler) answer(w http.ResponseWriter, x *exchange) {
	defer x.call.end()
	var response *Response
	request, guardsAnswer, err := readRequest(h, x)
	switch {
	case err != nil:
	case guardsAnswer != nil:
		response = &Response{Message: guardsAnswer}
	default:
		response, err = h.serve(x, request)
	}
	if x.standIn != nil && err != nil && !errors.Is(err, errBusy) && (request == nil || h.mayQuoteRequest(err)) {
		response, err = nil, h.conceal(x)
	}
	replyWriter{h, x, w}.write(response, err)
}

// serve runs the interceptors and the method, and then reads what is left of the request's streams.
func (h *handler) serve(x *exchange, request *Request) (response *Response, err error) {
	x.call.request = request
	func() {
		defer catch(&err)
		response, err = h.invoke(context.WithValue(x.ctx, serverCallKey{}, &x.call), request)
	}()
	if response != nil && response.Message != nil {
		x.call.closeLater(response.Attachments...) // an interceptor may have added some
	}
	if broken := x.call.streams.finish(err == nil); broken != nil {
		return nil, refuseUnreadable(broken)
	}
	return response, err
}

// mayQuoteRequest reports whether an error of the interceptors tells what a decrypted request held.
func (h *handler) mayQuoteRequest(err error) bool {
	fault, _ := errors.AsType[*Fault](err)
	return fault != nil && (fault.quotesRequest || fault == h.guard.Refusal)
}

// conceal returns the fault for a request that was decrypted and is not valid.
func (h *handler) conceal(x *exchange) *Fault {
	h.logRefusal(x, errors.New("what was decrypted is not a valid request"))
	if x.standIn == h.guard.Refusal { // the reply must not differ from that for a failure to decrypt
		x.verified, x.route, x.addressing = false, route{}, wsa.Headers{}
		x.call.takeAdded()
	}
	return x.standIn
}

func (h *handler) logger() *slog.Logger { return cmp.Or(h.errorLog, slog.Default()) }

func (h *handler) logRefusal(x *exchange, cause error) {
	h.logger().WarnContext(x.ctx, "SOAP request refused", "remote", x.call.httpRequest.RemoteAddr, "error", cause)
}

func (h *handler) callMethod(ctx context.Context, request *Request) (*Response, error) {
	var body bind.Ref
	if request.Body != nil {
		body = request.Body.Value()
	}
	call := serverCallOf(ctx)
	if call == nil {
		return nil, errors.New("an interceptor passed on a context that does not derive from the one it was given")
	}
	if err := request.validate(call.validator(h.limits)); err != nil {
		if err := h.judgeInvalid(ctx, request, err); err != nil {
			return nil, err
		}
	}
	call.request = request
	result, err := h.methods[request.Operation.Method](ctx, body)
	message := &Message{Version: request.Version, layout: request.Operation.layout(false)}
	message.Headers, message.Attachments = call.takeAdded()
	if err == nil && message.layout.hasBody() {
		message.Body = message.layout.Body.Wrap(result)
	}
	return &Response{Message: message, HTTPHeader: http.Header{}}, err
}

// judgeInvalid returns the refusal of a request that has failed validation, or nil if [WithViolations] accepts it.
func (h *handler) judgeInvalid(ctx context.Context, request *Request, err error) error {
	if refused := refuseBroken(err); refused != nil {
		return refused
	}
	if invalid, ok := errors.AsType[*xsd.ValidationError](err); ok && h.onViolations != nil {
		return h.onViolations(ctx, request, invalid.Violations)
	}
	fault := SenderFault(fmt.Sprintf("the request is not valid: %.4000s", remedy.Text(ctx, err)))
	fault.quotesRequest = true
	return fault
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
