// Package digest authenticates HTTP requests with Digest (RFC 7616), as cameras and other devices ask.
//
// It imports no other package of the runtime.
package digest

import (
	"crypto/rand"
	"net/http"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

const (
	// maxAnswers bounds the challenges that one request answers, when each is stale by the time it is used.
	maxAnswers = 3
	// maxRemembered bounds the servers and the nonces that are kept. Forgetting one costs a challenge.
	maxRemembered = 4096
)

// Transport is an [http.RoundTripper] that answers Digest challenges, with MD5, SHA-256 or SHA-512/256.
// It keeps each server's nonce, so that later requests need no challenge, and never falls back on Basic.
// It is safe for concurrent use.
type Transport struct {
	user, password string
	base           http.RoundTripper

	mutex    sync.Mutex
	accepted map[string]challenge // by origin: the latest whose answer the server took
	uses     map[string]use       // by nonce
	rekeys   map[string]bool      // by origin: against the RFC, the server makes a -sess key of each new nonce
}

// use is the client's side of one request with a nonce.
type use struct {
	count       uint32
	clientNonce string // stays the same, since the -sess algorithms make a key of the first
}

// NewTransport returns a transport that logs in as user. It sends its requests through base, or
// through [http.DefaultTransport] if that is nil.
func NewTransport(user, password string, base http.RoundTripper) *Transport {
	if base == nil {
		base = http.DefaultTransport
	}
	return &Transport{
		user: user, password: password, base: base,
		accepted: map[string]challenge{}, uses: map[string]use{}, rekeys: map[string]bool{},
	}
}

// RoundTrip sends the request, and again with credentials if the server asks for them.
// A server that a redirect leads to gets no credentials unless it is the same one.
func (t *Transport) RoundTrip(original *http.Request) (*http.Response, error) {
	request, err := httpauth.Resendable(original)
	if err != nil {
		return nil, err
	}
	if httpauth.Strayed(original) {
		return request.Send(t.base, "")
	}
	response, err := t.sendFirst(request)
	for answers := 0; err == nil && answers < maxAnswers; answers++ {
		// After an answer, only a stale nonce is worth another: the password is wrong, and more tries could lock the account.
		next, found := strongestChallenge(response)
		if !found || (answers > 0 && !next.stale) {
			break
		}
		httpauth.Discard(response)
		response, err = t.answer(request, next)
	}
	return response, err
}

// CloseIdleConnections closes the connections that no request is using.
func (t *Transport) CloseIdleConnections() {
	(&http.Client{Transport: t.base}).CloseIdleConnections()
}

// sendFirst uses the nonce that the server last took. A large body does not risk it: if it had
// expired, the server would break the connection.
func (t *Transport) sendFirst(request httpauth.Request) (*http.Response, error) {
	t.mutex.Lock()
	known, found := t.accepted[httpauth.Origin(request.URL)]
	t.mutex.Unlock()
	if !found || request.IsLarge() {
		return request.Open(t.base)
	}
	return t.answer(request, known)
}

func (t *Transport) answer(request httpauth.Request, c challenge) (*http.Response, error) {
	origin, u := httpauth.Origin(request.URL), t.nextUse(c.nonce)
	t.mutex.Lock()
	rekeys := t.rekeys[origin]
	t.mutex.Unlock()
	sent := c
	if rekeys {
		sent.opening = nil
	}
	authorization, err := sent.authorization(t.user, t.password, request.Request, u)
	if err != nil {
		return nil, err
	}
	response, err := request.Send(t.base, authorization)
	if err != nil {
		return nil, err
	}

	t.mutex.Lock()
	defer t.mutex.Unlock()
	if response.StatusCode != http.StatusUnauthorized {
		keep(t.accepted, origin, c.after(response, u))
		return response, nil
	}
	delete(t.accepted, origin)
	if next, _ := strongestChallenge(response); c.session && c.opening != nil && u.count == 1 && !next.stale {
		keep(t.rekeys, origin, !rekeys) // the server refused its own new nonce, so it derives the key the other way
	}
	return response, nil
}

func (t *Transport) nextUse(nonce string) use {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	u, found := t.uses[nonce]
	if !found {
		u.clientNonce = rand.Text()
	}
	u.count++
	keep(t.uses, nonce, u)
	return u
}

// keep stores a value. If the map is full, some other entry makes room.
func keep[V any](m map[string]V, key string, value V) {
	m[key] = value
	for other := range m {
		if len(m) <= maxRemembered {
			return
		}
		if other != key {
			delete(m, other)
		}
	}
}
