package transport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// ConnectionError is a failure to exchange the bytes, after which a retry might do better.
type ConnectionError struct{ Err error }

func (e *ConnectionError) Error() string { return e.Err.Error() }
func (e *ConnectionError) Unwrap() error { return e.Err }

// Answer is a response that must be closed once it has been read.
type Answer struct {
	*http.Response
	askedForGzip bool
}

// Close closes the body. If Post has asked for gzip, it removes the headers that describe the compressed
// body, as net/http would have.
func (a Answer) Close() {
	a.Body.Close()
	if a.askedForGzip && strings.EqualFold(a.Header.Get("Content-Encoding"), "gzip") {
		a.Header.Del("Content-Encoding")
		a.Header.Del("Content-Length")
	}
}

// Post sends a request. Its error is a *[ConnectionError] that holds no credential. With leaveGzip, a body
// that net/http would decompress is left to the caller.
func (s *Settings) Post(request *http.Request, leaveGzip bool) (answer Answer, err error) {
	client := s.client()
	standard, _ := cmp.Or(client.Transport, http.DefaultTransport).(*http.Transport)
	if leaveGzip && standard != nil && !standard.DisableCompression && request.Header["Accept-Encoding"] == nil {
		request.Header["Accept-Encoding"], answer.askedForGzip = []string{"gzip"}, true
	}
	_, prompt := client.Transport.(httpauth.Prompt)
	// A body of unknown length comes from a reader that can stall, and net/http waits for that even after a timeout.
	if mayStall := request.ContentLength < 0; !mayStall && (prompt || standard != nil) {
		answer.Response, err = client.Do(request) //nolint:bodyclose // Answer.Close does
	} else {
		answer.Response, err = doUntilDone(*client, request) //nolint:bodyclose // Answer.Close does
	}
	if err != nil {
		return Answer{}, &ConnectionError{WithContextError(request.Context(), redact.Error(err))}
	}
	return answer, nil
}

// doUntilDone holds a transport to the request's context and the client's timeout. That of OAuth 2, for one,
// fetches its token with no regard for them. A transport that does mind them has returned when this does.
func doUntilDone(client http.Client, request *http.Request) (*http.Response, error) {
	type outcome struct {
		response *http.Response
		err      error
		panicked any
	}
	ctx, done, abandoned := request.Context(), make(chan outcome), make(chan struct{})
	if client.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, client.Timeout)
		defer cancel()
	}
	go func() {
		o := outcome{err: errors.New("the transport ended its goroutine")}
		defer func() {
			o.panicked = recover()
			select {
			case done <- o:
			case <-abandoned:
				if o.response != nil {
					o.response.Body.Close()
				}
			}
		}()
		o.response, o.err = client.Do(request) //nolint:bodyclose // whoever takes the outcome closes it
	}()
	var o outcome
	select {
	case o = <-done:
	case <-ctx.Done():
		const grace = 50 * time.Millisecond
		select {
		case o = <-done:
		case <-time.After(grace):
			close(abandoned)
			return nil, &url.Error{Op: "Post", URL: request.URL.String(), Err: context.Cause(ctx)}
		}
	}
	if o.panicked != nil {
		panic(o.panicked)
	}
	return o.response, o.err
}

// WithContextError lets errors.Is find why a context has ended, whatever the transport made of that.
func WithContextError(ctx context.Context, err error) error {
	if ended := ctx.Err(); ended != nil && !errors.Is(err, ended) {
		return fmt.Errorf("%w: %w", err, ended)
	}
	return err
}
