package digest_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
)

// sessionServer wants SHA-256-sess, and sends a new nonce with each reply.
type sessionServer struct {
	rekeys bool // it makes the key of the current nonce, and not of the first

	nonce, refusals int
	key             string
}

func (s *sessionServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	p := httpauth.Parameters([]string{strings.TrimPrefix(r.Header.Get("Authorization"), "Digest ")})
	if s.key == "" || s.rekeys {
		s.key = sum(sum("me", "r", "secret"), p["nonce"], p["cnonce"])
	}
	proved := p["response"] == sum(s.key, fmt.Sprint(s.nonce), p["nc"], p["cnonce"], "auth", sum(r.Method, r.RequestURI))
	s.nonce++
	if !proved {
		s.key, s.refusals = "", s.refusals+1
		w.Header().Set("WWW-Authenticate", fmt.Sprintf(`Digest realm="r", nonce="%d", algorithm=SHA-256-sess, qop="auth"`, s.nonce))
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	w.Header().Set("Authentication-Info", fmt.Sprintf(`nextnonce="%d"`, s.nonce))
	shop.NewShopHandler(shop.Store{}).ServeHTTP(w, r)
}

func TestSessionKeyOutlivesItsNonce(t *testing.T) {
	// The first refusal is the challenge. A server that departs from the RFC costs one more.
	for server, want := range map[*sessionServer]int{{}: 1, {rekeys: true}: 2} {
		client := clientOf(serve(t, server), "secret")
		for range 6 {
			check.OK(t, client.Ping(t.Context()))
		}
		check.Equal(t, server.refusals, want)
	}
}
