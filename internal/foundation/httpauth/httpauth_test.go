package httpauth_test

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestChallengesOnOneLineOrSeveral(t *testing.T) {
	response := &http.Response{StatusCode: http.StatusUnauthorized, Header: http.Header{"Www-Authenticate": {
		`Negotiate, NTLM TlRMTQ==, Basic realm="a, NTLM \"b\""`,
		`,DIGEST Realm = "r",qop="auth,auth-int" , stale=TRUE, nonce="open`,
	}}}
	check.Equal(t, httpauth.Challenges(response), []httpauth.Challenge{
		{Scheme: "negotiate", Parameters: map[string]string{}},
		{Scheme: "ntlm", Token: "TlRMTQ==", Parameters: map[string]string{}},
		{Scheme: "basic", Parameters: map[string]string{"realm": `a, NTLM "b"`}},
		{Scheme: "digest", Parameters: map[string]string{"realm": "r", "qop": "auth,auth-int", "stale": "TRUE", "nonce": "open"}},
	})
}

func TestSameServer(t *testing.T) {
	for _, c := range []struct {
		from, to string
		want     bool
	}{
		{"http://host/a", "http://HOST:80/b", true},
		{"https://host:443", "https://host", true},
		{"http://host:80", "https://host", true},
		{"http://host:8080", "https://host:8080", true},
		{"http://[::1]", "http://[::1]:80", true},
		{"https://host", "http://host", false},
		{"https://host", "http://host:443", false},
		{"http://host", "http://host:8080", false},
		{"http://host", "https://host:8443", false},
		{"http://host", "https://sub.host", false},
	} {
		if got := httpauth.SameServer(check.Must(url.Parse(c.from)), check.Must(url.Parse(c.to))); got != c.want {
			t.Errorf("from %s to %s: got %t", c.from, c.to, got)
		}
	}
}
