package soap

import (
	"context"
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
	body, err := c.call(ctx, method, request, options)
	if body == nil {
		return nil, err
	}
	return body.Value(), err
}

// ServeMethods is plumbing for generated handlers. It adapts the methods of the interface S for
// [NewHandler], and panics if server is nil.
func ServeMethods[S any](server S, methods []bind.Method) map[string]Method {
	receiver := reflect.ValueOf(&server).Elem()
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
