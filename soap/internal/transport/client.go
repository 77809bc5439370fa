// Package transport is the HTTP beneath SOAP: the client that carries a call, its redirects and
// timeouts, addresses, and the wire log. It knows nothing of envelopes.
package transport

import (
	"cmp"
	"context"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

// Settings are a client's options for HTTP. Any can be zero.
type Settings struct {
	HTTPClient  *http.Client
	Jar         http.CookieJar
	Timeout     *time.Duration
	NoKeepAlive bool
	// FollowsMoves posts the request again after a 301 or 302.
	FollowsMoves bool
}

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

func (s *Settings) chosenClient() *http.Client {
	switch {
	case s.HTTPClient != nil:
		return s.HTTPClient
	case s.NoKeepAlive:
		return closingClient()
	}
	return reusingClient()
}

// client returns the HTTP client for one attempt.
func (s *Settings) client() *http.Client {
	chosen := s.chosenClient()
	client := *chosen
	client.Jar = cmp.Or(client.Jar, s.Jar)
	client.CheckRedirect = func(next *http.Request, via []*http.Request) error {
		// The envelope and the transport can both hold credentials, so another host gets nothing at all.
		if !s.follows(next.Response.StatusCode) || !httpauth.SameServer(via[len(via)-1].URL, next.URL) || len(via) >= 10 {
			return http.ErrUseLastResponse
		}
		if err := repeat(next, via[0]); err != nil {
			return err
		}
		if chosen.CheckRedirect != nil {
			return chosen.CheckRedirect(next, via)
		}
		return nil
	}
	return &client
}

func (s *Settings) follows(status int) bool {
	switch status {
	case http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return true
	case http.StatusMovedPermanently, http.StatusFound:
		return s.FollowsMoves
	}
	return false
}

// repeat makes next the same request as first. From a 301 or 302 on, net/http drops the method, the
// body and the headers that describe it. A Location also lacks any password that the endpoint has.
func repeat(next, first *http.Request) (err error) {
	if next.URL.User == nil {
		next.URL.User = first.URL.User
	}
	if next.Body != nil {
		return nil
	}
	for key, values := range first.Header {
		if strings.HasPrefix(key, "Content-") {
			next.Header[key] = values
		}
	}
	next.Method, next.ContentLength, next.GetBody = first.Method, first.ContentLength, first.GetBody
	next.Body, err = first.GetBody()
	return err
}

// AttemptTimeout returns the bound on one attempt, or 0 for none. The fallback is for an attempt that nothing else bounds.
func (s *Settings) AttemptTimeout(ctx context.Context, fallback time.Duration) time.Duration {
	if s.Timeout != nil {
		return *s.Timeout
	}
	if _, bounded := ctx.Deadline(); bounded || s.chosenClient().Timeout > 0 {
		return 0
	}
	return fallback
}
