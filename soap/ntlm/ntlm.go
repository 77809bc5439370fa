// Package ntlm authenticates HTTP requests with NTLM, as IIS and on-premises Exchange ask.
//
// It imports no other package of the runtime.
package ntlm

import (
	"io"
	"net/http"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

// maxIdleLanes bounds the authenticated connections that are kept.
const maxIdleLanes = 64

// Transport is an [http.RoundTripper] that answers NTLM challenges. It speaks only HTTP/1.1,
// since NTLM authenticates a connection, and never falls back on Basic. It is safe for concurrent use.
type Transport struct {
	user, password string
	base           *http.Transport

	mutex sync.Mutex
	idle  []*lane
}

// NewTransport takes a user of the form DOMAIN\name or name@domain. It copies the TLS and proxy
// settings of base, which may be nil.
func NewTransport(user, password string, base *http.Transport) *Transport {
	if base == nil {
		base, _ = http.DefaultTransport.(*http.Transport)
	}
	if base == nil {
		base = &http.Transport{Proxy: http.ProxyFromEnvironment}
	}
	base = base.Clone()
	base.DisableKeepAlives = false
	base.MaxConnsPerHost, base.MaxIdleConnsPerHost = 0, 1
	base.Protocols, base.TLSNextProto = new(http.Protocols), nil
	base.Protocols.SetHTTP1(true)
	if base.TLSClientConfig != nil {
		base.TLSClientConfig.NextProtos = nil
	}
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
		t.give(l)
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

func (t *Transport) take() *lane {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.idle) == 0 {
		return &lane{transport: t.base.Clone(), user: t.user, password: t.password}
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

type body struct {
	io.ReadCloser
	release func()
}

func (b *body) Close() error {
	defer b.release()
	return b.ReadCloser.Close()
}
