package digest_test

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/digest"
)

// camera wants SHA-256 with auth-int, and refuses a count that it has seen. It notes each request as nonce/count.
type camera struct {
	lifetime  int  // how many requests a nonce serves, or 0 for any number
	announces bool // it gives the next nonce when one is used up

	mutex       sync.Mutex
	nonce, used int
	seen        []string
}

func sum(parts ...string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(parts, ":"))))
}

func (c *camera) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body := check.Must(io.ReadAll(r.Body))
	r.Body = io.NopCloser(bytes.NewReader(body))
	p := httpauth.Parameters([]string{strings.TrimPrefix(r.Header.Get("Authorization"), "Digest ")})
	proved := p["response"] == sum(sum("me", "r", "secret"), p["nonce"], p["nc"], p["cnonce"], "auth-int", sum(r.Method, r.RequestURI, sum(string(body))))
	note := p["nonce"] + "/" + strings.TrimLeft(p["nc"], "0")
	if len(body) == 0 {
		note = "empty"
	}

	c.mutex.Lock()
	defer c.mutex.Unlock()
	replayed := slices.Contains(c.seen, note)
	c.seen = append(c.seen, note)
	if !proved || replayed || p["nonce"] != fmt.Sprint(c.nonce) {
		w.Header().Set("WWW-Authenticate", fmt.Sprintf(`Digest realm="r", nonce="%d", algorithm=SHA-256, qop="auth-int", stale=%t`, c.nonce, proved && !replayed))
		http.Error(w, "Who are you?", http.StatusUnauthorized)
		return
	}
	if c.used++; c.used == c.lifetime {
		c.nonce, c.used = c.nonce+1, 0
	}
	if c.announces {
		w.Header().Set("Authentication-Info", fmt.Sprintf(`qop=auth-int, nextnonce="%d"`, c.nonce))
	}
	shop.NewShopHandler(shop.Store{}).ServeHTTP(w, r)
}

func serve(t *testing.T, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL + "/onvif?a=b"
}

func clientOf(url, password string) shop.ShopClient {
	return shop.NewShopClient(url, soap.WithHTTPClient(&http.Client{Transport: digest.NewTransport("me", password, nil)}))
}

func TestRequestsOfThreeCalls(t *testing.T) {
	for _, c := range []struct {
		name   string
		camera *camera
		size   int
		want   string
	}{
		{"one nonce", &camera{}, 1, "/ 0/1 0/2 0/3"},
		{"stale nonce", &camera{lifetime: 2}, 1, "/ 0/1 0/2 0/3 1/1"},
		{"next nonce", &camera{lifetime: 1, announces: true}, 1, "/ 0/1 1/1 2/1"},
		{"large body", &camera{}, 100 << 10, "empty 0/1 empty 0/2 empty 0/3"},
	} {
		t.Run(c.name, func(t *testing.T) {
			client, file := clientOf(serve(t, c.camera), "secret"), &shop.File{Name: "n", Data: [][]byte{make([]byte, c.size)}}
			for range 3 {
				echoed, err := client.Echo(t.Context(), file)
				check.OK(t, err)
				check.Equal(t, len(echoed.Data[0]), c.size)
			}
			check.Equal(t, strings.Join(c.camera.seen, " "), c.want)
		})
	}
}

func TestWrongPasswordIsTriedOnce(t *testing.T) {
	c := &camera{}
	check.Equal(t, check.As[*soap.HTTPError](t, clientOf(serve(t, c), "wrong").Ping(t.Context())).StatusCode, http.StatusUnauthorized)
	check.Equal(t, c.seen, []string{"/", "0/1"})
}

func TestEndlesslyStaleNonceEnds(t *testing.T) {
	requests := 0
	url := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests++
		w.Header().Set("WWW-Authenticate", `Digest nonce="n", stale=true`)
		w.WriteHeader(http.StatusUnauthorized)
	}))
	check.Fails(t, clientOf(url, "secret").Ping(t.Context()), "401")
	check.Equal(t, requests, 4)
}

func TestConcurrentCallsNeverRepeatACount(t *testing.T) {
	client := clientOf(serve(t, &camera{}), "secret")
	var group sync.WaitGroup
	for range 32 {
		group.Go(func() {
			if err := cmp.Or(client.Ping(t.Context()), client.Ping(t.Context())); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func TestAnotherServerGetsNoCredentials(t *testing.T) {
	other := &camera{}
	first := serve(t, http.RedirectHandler(serve(t, other), http.StatusTemporaryRedirect))
	client := &http.Client{Transport: digest.NewTransport("me", "secret", nil)}
	response, err := client.Post(first, "text/xml", strings.NewReader("x"))
	check.OK(t, err)
	defer response.Body.Close()
	check.Equal(t, other.seen, []string{"/"})
}
