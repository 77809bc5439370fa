package httpauth

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
)

// smallBody fits in a socket's buffer, so it is written before a server can refuse it.
const smallBody = 32 << 10

// Request can be sent any number of times, with its body or without.
type Request struct{ *http.Request }

// Resendable takes over a request, and closes its body. That is read into memory only if GetBody cannot give it again.
func Resendable(request *http.Request) (Request, error) {
	request = request.Clone(request.Context())
	if request.Body == nil || request.Body == http.NoBody {
		request.GetBody = nil
		return Request{request}, nil
	}
	defer request.Body.Close()
	if request.GetBody == nil {
		body, err := io.ReadAll(request.Body)
		if err != nil {
			return Request{}, fmt.Errorf("reading the request's body: %w", err)
		}
		request.ContentLength = int64(len(body))
		request.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(body)), nil }
	}
	return Request{request}, nil
}

// HasBody reports whether [Request.Empty] leaves anything out.
func (r Request) HasBody() bool { return r.GetBody != nil }

// IsLarge reports whether the body had better wait until the server is known to take it.
// A server that answers before it has read a large body breaks the connection.
func (r Request) IsLarge() bool {
	return r.HasBody() && (r.ContentLength <= 0 || r.ContentLength > smallBody)
}

// Empty returns a copy that has no body, to draw a challenge.
func (r Request) Empty() Request {
	empty := r.Clone(r.Context())
	empty.Body, empty.GetBody, empty.ContentLength, empty.TransferEncoding = nil, nil, 0, nil
	empty.Header.Del("Content-Encoding")
	empty.Header.Del("Expect")
	return Request{empty}
}

// Send sends a copy with the given Authorization header, or with none if that is empty.
func (r Request) Send(transport http.RoundTripper, authorization string) (*http.Response, error) {
	request := r.Clone(r.Context())
	request.Header.Del("Authorization")
	if authorization != "" {
		request.Header.Set("Authorization", authorization)
	}
	if r.HasBody() {
		var err error
		if request.Body, err = r.GetBody(); err != nil {
			return nil, fmt.Errorf("reading the request's body again: %w", err)
		}
	}
	return transport.RoundTrip(request)
}

// Open sends the request with no credentials. A large body is held back until the server
// has answered an empty request with something other than a challenge.
func (r Request) Open(transport http.RoundTripper) (*http.Response, error) {
	if r.IsLarge() {
		response, err := r.Empty().Send(transport, "")
		if err != nil || !WantsBody(response) {
			return response, err
		}
		Discard(response)
	}
	return r.Send(transport, "")
}

// WantsBody reports whether the answer to an empty request came from the service itself, which missed
// the body. Any other answer, such as a challenge or a gateway's refusal, holds for the whole request too.
func WantsBody(response *http.Response) bool {
	switch response.StatusCode {
	case http.StatusUnauthorized, http.StatusProxyAuthRequired, http.StatusTooManyRequests, http.StatusServiceUnavailable:
		return false
	}
	return response.StatusCode/100 != 3
}

// Discard reads a response that nobody will see, so that its connection can carry the next request.
func Discard(response *http.Response) {
	const longest = 1 << 20
	_, _ = io.CopyN(io.Discard, response.Body, longest) // a failure only costs the connection
	_ = response.Body.Close()
}
