package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// DefaultTimeout bounds an attempt that nothing else bounds.
const DefaultTimeout = 2 * time.Minute

var (
	// reusingClient keeps more than net/http's two idle connections, since a client talks to one host.
	reusingClient = standardClient(func(t *http.Transport) { t.MaxIdleConns, t.MaxIdleConnsPerHost = 256, 256 })
	closingClient = standardClient(func(t *http.Transport) { t.DisableKeepAlives = true })
)

func standardClient(adjust func(*http.Transport)) func() *http.Client {
	return sync.OnceValue(func() *http.Client {
		standard, ok := http.DefaultTransport.(*http.Transport)
		if !ok {
			return http.DefaultClient
		}
		transport := standard.Clone()
		adjust(transport)
		return &http.Client{Transport: transport}
	})
}

func (s *clientSettings) chosenClient() *http.Client {
	switch {
	case s.httpClient != nil:
		return s.httpClient
	case s.noKeepAlive:
		return closingClient()
	}
	return reusingClient()
}

func (s *clientSettings) client() *http.Client {
	chosen := s.chosenClient()
	client := *chosen
	client.Jar = cmp.Or(client.Jar, s.jar)
	client.CheckRedirect = func(next *http.Request, via []*http.Request) error {
		// The envelope and the transport can both hold credentials, so another host gets nothing at all.
		if next.Method != http.MethodPost || !httpauth.SameServer(via[len(via)-1].URL, next.URL) || len(via) >= 10 {
			return http.ErrUseLastResponse
		}
		keepAuthorization(next, via[0])
		if chosen.CheckRedirect != nil {
			return chosen.CheckRedirect(next, via)
		}
		return nil
	}
	return &client
}

// keepAuthorization carries a password in the endpoint over to a Location, which has none.
func keepAuthorization(next, first *http.Request) {
	if next.URL.User == nil {
		next.URL.User = first.URL.User
	}
}

func (s *clientSettings) attemptTimeout(ctx context.Context, client *http.Client) time.Duration {
	if s.timeout != nil {
		return *s.timeout
	}
	if _, bounded := ctx.Deadline(); bounded || client.Timeout > 0 {
		return 0
	}
	return DefaultTimeout
}

// standardTransport gives nil if the client's transport is of another type.
func standardTransport(client *http.Client) *http.Transport {
	transport, _ := cmp.Or(client.Transport, http.DefaultTransport).(*http.Transport)
	return transport
}

// post gives a *connectionError that holds no credential.
func post(client *http.Client, request *http.Request) (response *http.Response, err error) {
	if standardTransport(client) != nil {
		response, err = client.Do(request)
	} else {
		response, err = doUntilDone(*client, request)
	}
	if err != nil {
		return nil, &connectionError{withContextError(request.Context(), redact.Error(err))}
	}
	return response, nil
}

// doUntilDone holds a transport to the request's context. That of OAuth 2, for one, fetches its
// token with no regard for it. A transport that does mind the context has returned when this does.
func doUntilDone(client http.Client, request *http.Request) (*http.Response, error) {
	type outcome struct {
		response *http.Response
		err      error
		panicked any
	}
	ctx, done, abandoned := request.Context(), make(chan outcome), make(chan struct{})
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

// withContextError lets errors.Is find why a context has ended, whatever the transport made of that.
func withContextError(ctx context.Context, err error) error {
	if ended := ctx.Err(); ended != nil && !errors.Is(err, ended) {
		return fmt.Errorf("%w: %w", err, ended)
	}
	return err
}
