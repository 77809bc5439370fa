package gateway_test

import (
	"context"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestToken(t *testing.T) {
	f := start(t, store(), gateway.Options{Token: "sesame"})
	for _, wrong := range []string{"", "sesame", "Bearer ", "Bearer sesam", "Basic sesame"} {
		got := f.post("/Shop/Ping", `{}`, "Authorization", wrong)
		got.wantProblem(t, 401)
		check.Equal(t, got.header.Get("WWW-Authenticate"), "Bearer")
	}
	check.Equal(t, f.post("/Shop/Ping", `{}`, "Authorization", "bearer sesame").status, 200)
	check.Equal(t, f.get("/healthz").status, 200)
	check.Contains(t, f.get("/openapi.json").body, `"scheme": "bearer"`)
	check.Lacks(t, f.log.String(), "sesam")
}

func TestOtherSitesAreRefused(t *testing.T) {
	f := start(t, store(), gateway.Options{})
	f.post("/Shop/Ping", `{}`, "Sec-Fetch-Site", "cross-site").wantProblem(t, 403)
	f.post("/Shop/Ping", `{}`, "Origin", "https://site.example").wantProblem(t, 403)
	check.Equal(t, f.post("/Shop/Ping", `{}`, "Origin", "http://localhost").status, 200)
}

func TestHostNames(t *testing.T) {
	f := start(t, store(), gateway.Options{AllowedHosts: []string{"API.example"}})
	for _, c := range []struct {
		host, listening string
		fromBrowser     bool
		status          int
	}{
		{"site.example:8080", "127.0.0.1", false, 403},
		{"site.example:8080", "192.0.2.1", true, 403},
		{"gateway.cluster", "192.0.2.1", false, 200},
		{"api.example:8080", "127.0.0.1", true, 200},
		{"localhost:8080", "127.0.0.1", true, 200},
		{"[::1]:8080", "::1", true, 200},
	} {
		r := newRequest("http://"+c.host+"/Shop/Ping", strings.NewReader(`{}`))
		if c.fromBrowser {
			r.Header.Set("Origin", "http://"+c.host)
		}
		got := f.send(r.WithContext(context.WithValue(r.Context(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.ParseIP(c.listening)})))
		if got.status != c.status {
			t.Errorf("%+v: got %d: %s", c, got.status, got.body)
		}
	}
}
