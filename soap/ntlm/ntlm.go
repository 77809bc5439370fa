// Package ntlm authenticates HTTP requests with NTLM, as IIS and on-premises Exchange ask.
//
// It imports no other package of the runtime.
package ntlm

import (
	"cmp"
	"crypto/tls"
	"io"
	"net/http"
	"net/url"
	"sync"

	"github.com/Azure/go-ntlmssp"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

// maxIdleLanes bounds the authenticated connections that are kept.
const maxIdleLanes = 64

// Transport is an [http.RoundTripper] that answers NTLM challenges. It speaks only HTTP/1.1,
// since NTLM authenticates a connection, and never falls back on Basic. Each login carries the
// service's name and is bound to the server's certificate, as Extended Protection demands.
//
// It is safe for concurrent use. Set its fields before the first request.
type Transport struct {
	// ServiceName is the name by which the server knows itself. The default is HTTP/ and the URL's host.
	ServiceName string
	// NoChannelBinding leaves out the binding and the service's name. It is for a server that checks
	// them if they are sent, and stands behind a proxy with another certificate or name.
	NoChannelBinding bool

	user, password string
	base           *http.Transport

	mutex sync.Mutex
	idle  []*lane
}

// NewTransport returns a transport that logs in as user, which has the form DOMAIN\name or
// name@domain. It copies the TLS and proxy settings of base, which may be nil.
func NewTransport(user, password string, base *http.Transport) *Transport {
	base = httpauth.PrivateTransport(base)
	base.MaxConnsPerHost, base.MaxIdleConnsPerHost = 0, 1
	return &Transport{user: user, password: password, base: base}
}

// RoundTrip sends the request, with credentials if the server asks for them. The steps of the
// handshake carry no body. A server that a redirect leads to gets no credentials unless it is the same one.
func (t *Transport) RoundTrip(request *http.Request) (*http.Response, error) {
	resendable, err := httpauth.Resendable(request)
	if err != nil {
		return nil, err
	}
	if httpauth.Strayed(request) {
		return resendable.Send(t.base, "")
	}
	l := t.take()
	response, err := l.send(resendable)
	if err != nil {
		// The lane is dropped, since a dial that was abandoned may still be under way.
		l.transport.CloseIdleConnections()
		return nil, err
	}
	response.Body = &body{ReadCloser: response.Body, release: sync.OnceFunc(func() { t.give(l) })}
	return response, nil
}

// CloseIdleConnections closes the connections that no request is using.
func (t *Transport) CloseIdleConnections() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.base.CloseIdleConnections()
	for _, l := range t.idle {
		l.transport.CloseIdleConnections()
	}
}

// answer returns the AUTHENTICATE message for a CHALLENGE message that came over a connection in the given state.
func (t *Transport) answer(challenge []byte, target *url.URL, state *tls.ConnectionState) ([]byte, error) {
	if !t.NoChannelBinding {
		var err error
		challenge, err = bindChallenge(challenge, cmp.Or(t.ServiceName, httpauth.ServiceName(target)), httpauth.ChannelBinding(target, state))
		if err != nil {
			return nil, err
		}
	}
	return ntlmssp.NewAuthenticateMessage(challenge, t.user, t.password, nil)
}

func (t *Transport) take() *lane {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.idle) == 0 {
		return newLane(t.base, t.answer)
	}
	l := t.idle[len(t.idle)-1]
	t.idle = t.idle[:len(t.idle)-1]
	return l
}

func (t *Transport) give(l *lane) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.idle) < maxIdleLanes {
		t.idle = append(t.idle, l)
	} else {
		l.transport.CloseIdleConnections()
	}
}

// body frees its lane when it is closed.
type body struct {
	io.ReadCloser
	release func()
}

func (b *body) Close() error {
	defer b.release()
	return b.ReadCloser.Close()
}
