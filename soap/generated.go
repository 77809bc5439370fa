package soap

import (
	"context"
	"fmt"
	"reflect"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// CallMethod is plumbing for generated clients. It calls the operation whose Go name is method. The request
// and the response are nil where the body is empty.
//
//go:noinline
func CallMethod(ctx context.Context, c *Client, method string, request bind.Ref, options []CallOption) (response bind.Ref, err error) {
	if bind.Absent(request) {
		request = nil
	}
	call, err := c.newCall(method, options)
	if err != nil {
		return nil, err
	}
	reply, err := call.run(ctx, request)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", call.operation.Name, err)
	case reply.Body == nil:
		return nil, nil
	}
	return reply.Body.Value(), nil
}

// Method is plumbing: a method of a server, as [ServeMethods] adapts it.
type Method func(ctx context.Context, request bind.Ref) (response bind.Ref, err error)

// ServeMethods is plumbing for generated handlers. It adapts the methods of the interface S for
// [NewHandler], and panics if server is nil.
func ServeMethods[S any](server S, methods []bind.Method) map[string]Method {
	return ServeInterface(&server, methods)
}

// ServeInterface is plumbing like [ServeMethods], but takes a pointer to the interface. Very large
// packages use it, since a type argument makes the Go compiler add a function for each method.
func ServeInterface(server bind.Ref, methods []bind.Method) map[string]Method {
	receiver := reflect.ValueOf(server).Elem()
	if receiver.IsNil() {
		panic("soap: the server is nil")
	}
	served := make(map[string]Method, len(methods))
	for _, m := range methods {
		served[m.Name] = serveMethod(receiver, reflect.ValueOf(m.Func))
	}
	return served
}

// serveMethod takes a func(S, context.Context, Request) (Response, error), which lacks Request or
// Response where that body is empty.
func serveMethod(receiver, method reflect.Value) Method {
	const request = 2
	return func(ctx context.Context, body bind.Ref) (response bind.Ref, err error) {
		arguments := append(make([]reflect.Value, 0, request+1), receiver, reflect.ValueOf(&ctx).Elem())
		if signature := method.Type(); signature.NumIn() > request {
			arguments = append(arguments, asArgument(body, signature.In(request)))
		}
		results := method.Call(arguments)
		err, _ = results[len(results)-1].Interface().(error) // nil is no error
		if len(results) == 1 || results[0].IsNil() {
			return nil, err
		}
		return results[0].Interface(), err
	}
}

// asArgument returns nil for a nil element, which has no value.
func asArgument(body bind.Ref, parameter reflect.Type) reflect.Value {
	if value := reflect.ValueOf(body); value.IsValid() && value.Type().AssignableTo(parameter) {
		return value
	}
	return reflect.Zero(parameter)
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

// NoBody stands for an empty body in [Call] and [Serve].
//
// Deprecated: [CallMethod] and [ServeMethods] need no type for it.
type NoBody struct{}

// Call is plumbing for code that the first release generated.
//
// Deprecated: Generate the code again, so that it uses [CallMethod].
func Call[Res, Req comparable](ctx context.Context, c *Client, method string, request Req, options []CallOption) (response Res, err error) {
	body, err := CallMethod(ctx, c, method, refOf(request), options)
	response, _ = body.(Res) // a nil element has no value
	return response, err
}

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

// refOf turns a nil pointer into untyped nil.
func refOf[T comparable](value T) bind.Ref {
	var zero T
	if value == zero {
		return nil
	}
	return value
}
