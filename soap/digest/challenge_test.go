package digest

import (
	"net/http"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func challenged(lines ...string) (challenge, bool) {
	return strongestChallenge(&http.Response{StatusCode: http.StatusUnauthorized, Header: http.Header{"Www-Authenticate": lines}})
}

func answerOf(t *testing.T, line, user, password, path, clientNonce string) string {
	t.Helper()
	c, found := challenged(line)
	if !found {
		t.Fatalf("cannot answer %s", line)
	}
	request := check.Must(http.NewRequest(http.MethodGet, "http://127.0.0.1"+path, nil))
	return check.Must(c.authorization(user, password, request, use{count: 1, clientNonce: clientNonce}))
}

// The examples of RFC 7616 section 3.9. The second is as erratum 4897 corrects it.
func TestExamplesOfTheRFC(t *testing.T) {
	const first = `Digest realm="http-auth@example.org", qop="auth, auth-int", nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v", opaque="o", algorithm=`
	for algorithm, want := range map[string]string{
		"MD5":     "8ca523f5e9506fed4657c9700eebdbec",
		"SHA-256": "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1",
	} {
		got := answerOf(t, first+algorithm, "Mufasa", "Circle of Life", "/dir/index.html", "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ")
		check.Contains(t, got, `Digest username="Mufasa", `, `response="`+want+`"`, "algorithm="+algorithm, "qop=auth,", "nc=00000001", `opaque="o"`)
	}

	const second = `Digest realm="api@example.org", qop="auth", algorithm=SHA-512-256, nonce="5TsQWLVdgBdmrQ0XsxbDODV+57QdFR34I9HAbC/RVvkK", charset=UTF-8, userhash=`
	for hashed, want := range map[string]string{
		"true":  `username="793263caabb707a56211940d90411ea4a575adeccb7e360aeb624ed06ece9b0b"`,
		"false": `username*=UTF-8''J%C3%A4s%C3%B8n%20Doe`,
	} {
		got := answerOf(t, second+hashed, "Jäsøn Doe", "Secret, or not?", "/doe.json", "NTg6RKcb9boFIAS3KrFK9BGeh+iDa/sm6jUMp2wds69v")
		check.Contains(t, got, want, `response="3798d4131c277846293534c3edc11bd8a5e4cdcbff78b05db9d95eeb1cec68a5"`)
	}
}

func TestTakesTheStrongestThatItKnows(t *testing.T) {
	c, _ := challenged(`Basic realm="r", Digest nonce="1", Digest nonce="2", algorithm=SHA-256, Digest nonce="3", algorithm=SHA-3`, `Digest nonce="4", algorithm=sha-256`)
	check.Equal(t, c.nonce, "2")
	_, found := challenged(`Digest nonce="1", qop="auth-conf"`, `Digest realm="r"`, `Other nonce="1"`)
	check.Equal(t, found, false)
}

func TestNamesStayText(t *testing.T) {
	check.Contains(t, answerOf(t, `Digest realm="a\"b", nonce=n`, `CORP\"me"`, "", "/", ""), `username="CORP\\\"me\"", realm="a\"b"`)
	check.Contains(t, answerOf(t, `Digest nonce=n`, "me\r\nX: 1", "", "/", ""), `username*=UTF-8''me%0D%0AX%3A%201,`)
}
