package digest

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
)

// TestAgreesWithCurl covers the forms for which the RFC has no example.
func TestAgreesWithCurl(t *testing.T) {
	for _, form := range []string{
		`opaque="o"`,
		`algorithm=MD5-sess, qop="auth"`,
		`algorithm=SHA-256-sess, qop="auth"`,
		`algorithm=SHA-256, qop="auth-int"`,
		`algorithm=SHA-256, qop="auth", userhash=true`,
	} {
		line := `Digest realm="a \"b\"", nonce="n", ` + form
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("WWW-Authenticate", line)
			authorization := r.Header.Get("Authorization")
			if authorization == "" {
				w.WriteHeader(http.StatusUnauthorized)
			}
			fmt.Fprint(w, cmp.Or(authorization, "Who are you?"))
		}))
		t.Cleanup(server.Close)
		theirs := parametersOf(peer.Output(t, peer.Program(t, "curl", "-sS", "--digest", "--user", "me:secret", server.URL+"/a?b=c")))
		check.Equal(t, parametersOf(answerOf(t, line, "me", "secret", "/a?b=c", theirs["cnonce"])), theirs)
	}
}

func parametersOf(authorization string) map[string]string {
	return httpauth.Parameters([]string{strings.TrimPrefix(authorization, "Digest ")})
}
