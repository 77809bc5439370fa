package transport

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// ConnectionError is a failure to exchange the bytes, after which a retry might do better.
type ConnectionError struct{ Err error }

func (e *ConnectionError) Error() string { return e.Err.Error() }
func (e *ConnectionError) Unwrap() error { return e.Err }

// Post sends a request. Its error is a *[ConnectionError] that holds no credential.
func Post(client *http.Client, request *http.Request) (response *http.Response, err error) {
	_, prompt := client.Transport.(httpauth.Prompt)
	// A body of unknown length comes from a reader that can stall, and net/http waits for that even after a timeout.
	if mayStall := request.ContentLength < 0; !mayStall && (prompt || standardTransport(client) != nil) {
		response, err = client.Do(request)
	} else {
		response, err = doUntilDone(*client, request)
	}
	if err != nil {
		return nil, &ConnectionError{WithContextError(request.Context(), redact.Error(err))}
	}
	return response, nil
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
