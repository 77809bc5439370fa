package soap

import (
	"context"
	"net/http"
	"slices"
)

// Request is a call as an [Interceptor] sees it: about to be sent by a client, or just decoded by a handler.
type Request struct {
	*Message
	Operation  *Operation
	HTTPHeader http.Header
}

// Response is the answer to a call.
type Response struct {
	// Message has no Body for a one-way operation, or if no envelope came.
	*Message
	HTTPHeader http.Header
	// StatusCode is set on a client.
	StatusCode int
}

// Invoker makes or serves a call. It can return a Response together with an error. A client does so whenever
// the server has answered, and a handler sends the headers of that Response with its fault.
type Invoker func(ctx context.Context, request *Request) (*Response, error)

// Interceptor wraps each attempt of a client, or each request that a handler has decoded. It can change the
// request and the response, and call next any number of times. See [WithInterceptors].
type Interceptor func(next Invoker) Invoker

func chain(last Invoker, interceptors []Interceptor) Invoker {
	for _, interceptor := range slices.Backward(interceptors) {
		if interceptor != nil {
			last = interceptor(last)
		}
	}
	return last
}
