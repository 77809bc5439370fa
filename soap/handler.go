package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Method is plumbing: a method of a server, as [ServeMethods] adapts it.
type Method func(ctx context.Context, request bind.Ref) (response bind.Ref, err error)

// Serve is plumbing for code that the first release generated.
//
// Deprecated: Generate the code again, so that it uses [ServeMethods].
func Serve[Req, Res comparable](method func(context.Context, Req) (Res, error)) Method {
	return func(ctx context.Context, body bind.Ref) (bind.Ref, error) {
		request, _ := body.(Req) // a nil element has no value
		response, err := method(ctx, request)
		return refOf(response), err
	}
}

// Unimplemented is plumbing. It returns the fault of a generated Unimplemented server, which matches
// [errors.ErrUnsupported]. It is not inlined, since a large contract would then hold thousands of copies.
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
	x := &exchange{handler: h, w: w, r: r}
	if h.observer != nil {
		x.observeExchange()
	} else {
		x.answer()
	}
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
	if err := h.checkRequest(ctx, call, request); err != nil {
		return nil, err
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

func (h *handler) validator(call *serverCall) xsd.Validator {
	return xsd.Validator{Memory: h.limits.memory(), Reserve: call.reserve}
}

func (h *handler) checkRequest(ctx context.Context, call *serverCall, request *Request) error {
	err := request.validate(h.validator(call))
	if err == nil {
		return nil
	}
	invalid, isInvalid := errors.AsType[*xsd.ValidationError](err)
	switch {
	case errors.Is(err, quota.ErrBusy):
		return errBusy
	case errors.Is(err, ErrLimit):
		return &refusal{http.StatusBadRequest, err}
	case isInvalid && h.onViolations != nil:
		return h.onViolations(ctx, request, invalid.Violations)
	}
	fault := SenderFault(fmt.Sprintf("the request is not valid: %.4000s", remedy.Text(ctx, err)))
	fault.quotesRequest = true
	return fault
}
