package soap

import (
	"context"
	"net/http"
	"slices"
)

// Request is a call on its way out of a client, or into a server.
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

// Invoker makes or serves a call. With an error it can give a Response too: a client does
// whenever HTTP answered, and a server sends the headers of one with its fault.
type Invoker func(ctx context.Context, request *Request) (*Response, error)

// Interceptor wraps each attempt of a client, or each call that a server has decoded.
type Interceptor func(next Invoker) Invoker

func chain(last Invoker, interceptors []Interceptor) Invoker {
	for _, interceptor := range slices.Backward(interceptors) {
		if interceptor != nil {
			last = interceptor(last)
		}
	}
	return last
}
