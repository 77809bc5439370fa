package ntlm_test

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

const large = 4 << 20

// iis challenges before it reads a body, and notes each request as its message's type and its length.
type iis struct {
	offer       string // empty if it lets anybody in
	forgetful   bool
	onNegotiate func() // if not nil, it runs before the challenge is sent

	mutex sync.Mutex
	legs  []string
}

func (s *iis) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	kind := 0
	if message, _ := base64.StdEncoding.DecodeString(token); len(message) > 8 {
		kind = int(message[8])
	}
	s.mutex.Lock()
	s.legs = append(s.legs, fmt.Sprintf("%d:%d", kind, r.ContentLength))
	s.mutex.Unlock()

	switch stage := r.Context().Value(stageKey{}).(*int); {
	case kind == 1:
		if *stage = 2; s.onNegotiate != nil {
			s.onNegotiate()
		}
		w.Header().Set("WWW-Authenticate", scheme+strings.TrimPrefix(challenge(), "NTLM")+`, Basic realm="r"`)
	case s.offer == "" || (kind == 3 && *stage == 2) || (*stage == 3 && !s.forgetful):
		*stage = 3
		_, _ = io.Copy(io.Discard, r.Body)
		w.WriteHeader(http.StatusAccepted)
		return
	default:
		w.Header().Set("WWW-Authenticate", s.offer)
	}
	http.Error(w, strings.Repeat("Who are you? ", 1000), http.StatusUnauthorized)
}

func (s *iis) start(t *testing.T) (string, *http.Client) {
	server := httptest.NewUnstartedServer(s)
	server.Config.ConnContext = func(ctx context.Context, _ net.Conn) context.Context {
		return context.WithValue(ctx, stageKey{}, new(int))
	}
	server.Start()
	t.Cleanup(server.Close)
	return server.URL, &http.Client{Transport: ntlm.NewTransport("me", "secret", nil)}
}

func (s *iis) seen() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return strings.Join(s.legs, " ")
}

func post(t *testing.T, client *http.Client, url string, body io.Reader) int {
	t.Helper()
	response, err := client.Post(url, "text/xml", body)
	check.OK(t, err)
	check.OK(t, response.Body.Close())
	return response.StatusCode
}

func TestLegsOfThreeCalls(t *testing.T) {
	for _, c := range []struct {
		name   string
		server *iis
		size   int
		want   string // N is the size
	}{
		{"small", &iis{offer: "NTLM"}, 9, "0:N 1:0 3:N 0:N 0:N"},
		{"large", &iis{offer: "NTLM"}, large, "0:0 1:0 3:N 0:N 0:N"},
		{"two schemes on one line", &iis{offer: "Negotiate, NTLM"}, 9, "0:N 1:0 3:N 0:N 0:N"},
		{"only Negotiate", &iis{offer: `Basic realm="NTLM", negotiate`}, 9, "0:N 1:0 3:N 0:N 0:N"},
		{"a handshake for each request", &iis{offer: "NTLM", forgetful: true}, 9, "0:N 1:0 3:N 0:N 1:0 3:N 1:0 3:N"},
		{"no authentication", &iis{}, large, "0:0 0:N 0:N 0:N"},
	} {
		t.Run(c.name, func(t *testing.T) {
			url, client := c.server.start(t)
			for range 3 {
				check.Equal(t, post(t, client, url, bytes.NewReader(make([]byte, c.size))), http.StatusAccepted)
			}
			check.Equal(t, c.server.seen(), strings.ReplaceAll(c.want, "N", fmt.Sprint(c.size)))
		})
	}
}

func TestNewConnectionStartsWithTheHandshake(t *testing.T) {
	server := &iis{offer: "NTLM"}
	url, client := server.start(t)
	for range 2 {
		onlyOnce := io.LimitReader(bytes.NewReader(make([]byte, large)), large)
		check.Equal(t, post(t, client, url, onlyOnce), http.StatusAccepted)
		client.CloseIdleConnections()
	}
	check.Equal(t, server.seen(), "0:0 1:0 3:4194304 1:0 3:4194304")
}

func TestAnotherServerGetsNoHandshake(t *testing.T) {
	other := &iis{offer: "NTLM"}
	url, client := other.start(t)
	first := httptest.NewServer(http.RedirectHandler(url, http.StatusTemporaryRedirect))
	defer first.Close()
	check.Equal(t, post(t, client, first.URL, strings.NewReader("x")), http.StatusUnauthorized)
	check.Equal(t, other.seen(), "0:1")
}
