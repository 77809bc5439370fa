package download_test

import (
	"cmp"
	"encoding/base64"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// ntlmChallenge is a CHALLENGE_MESSAGE that asks for Unicode and has no target.
var ntlmChallenge = "NTLM " + base64.StdEncoding.EncodeToString(
	[]byte("NTLMSSP\x00\x02"+strings.Repeat("\x00", 11)+"\x01\x02"+strings.Repeat("\x00", 26)))

// guarded offers some schemes, lets in whoever completes one, and notes the scheme of each request.
func guarded(t *testing.T, offer string) (url string, schemes *[]string) {
	schemes = new([]string)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		*schemes = append(*schemes, cmp.Or(scheme, "-"))
		_, password, _ := r.BasicAuth()
		switch {
		case strings.HasPrefix(token, "TlRMTVNTUAAB"): // NTLM's first message
			w.Header().Set("WWW-Authenticate", ntlmChallenge)
		case scheme == "" || !strings.Contains(offer, scheme) || (scheme == "Basic" && password != "secret"):
			w.Header().Set("WWW-Authenticate", offer)
		default:
			return
		}
		w.WriteHeader(http.StatusUnauthorized)
	}))
	t.Cleanup(server.Close)
	return server.URL, schemes
}

func get(t *testing.T, client *http.Client, url string) (status int, body string) {
	t.Helper()
	response, err := client.Get(url)
	check.OK(t, err)
	defer response.Body.Close()
	return response.StatusCode, string(check.Must(io.ReadAll(response.Body)))
}

func failure(client *http.Client, url string) error {
	response, err := client.Get(url)
	if err == nil {
		return response.Body.Close()
	}
	return err
}

func TestEachScheme(t *testing.T) {
	for _, c := range []struct {
		name, offer string
		settings    download.Settings
		password    string
		want        string
		refusal     string
	}{
		{"NTLM", "Negotiate, NTLM", download.Settings{Auth: "ntlm", User: "me"}, "secret", "- NTLM NTLM", ""},
		{"Digest", `Digest nonce="n"`, download.Settings{Auth: "digest", User: "me"}, "secret", "- Digest", ""},
		{"NTLM in place of Basic", "NTLM", download.Settings{User: "me"}, "secret", "Basic - NTLM NTLM", ""},
		{"Digest in place of Basic", `Negotiate, Digest nonce="n"`, download.Settings{User: "me"}, "secret", "Basic - Digest", ""},
		{"only Basic", "NTLM", download.Settings{Auth: "basic", User: "me"}, "secret", "Basic", "does not offer basic; use --auth ntlm"},
		{"NTLM where there is only Basic", "Basic", download.Settings{Auth: "ntlm", User: "me"}, "secret", "-", "does not offer ntlm; use --auth basic"},
		{"unknown scheme", "Other", download.Settings{User: "me"}, "secret", "Basic", "no scheme that --auth has"},
		{"wrong password", "Basic, NTLM", download.Settings{User: "me"}, "wrong", "Basic", "the password (WSDLC_PASSWORD)"},
		{"token", "Bearer", download.Settings{}, "", "Bearer", ""},
		{"header", "Key", download.Settings{User: "me", Headers: []string{"Authorization: Key k"}}, "secret", "Key", ""},
		{"none", "Basic", download.Settings{Auth: "none", User: "me"}, "secret", "-", "wants credentials; set WSDLC_USER"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Setenv("WSDLC_PASSWORD", c.password)
			t.Setenv("WSDLC_TOKEN", "token")
			url, schemes := guarded(t, c.offer)
			other, otherSchemes := guarded(t, c.offer)
			client, _, err := c.settings.Client([]string{url, other})
			check.OK(t, err)
			if c.refusal == "" {
				status, _ := get(t, client, url)
				check.Equal(t, status, http.StatusOK)
			} else {
				check.Fails(t, failure(client, url), "401 Unauthorized", c.refusal)
			}
			check.Equal(t, strings.Join(*schemes, " "), c.want)
			get(t, client, other)
			check.Equal(t, *otherSchemes, []string{"-"})
		})
	}
}

func TestErrorsShowNoSecret(t *testing.T) {
	const url = "http://127.0.0.1/"
	for _, c := range []struct {
		settings  download.Settings
		url, want string
	}{
		{download.Settings{}, "http://me:secret#@127.0.0.1/", "WSDLC_PASSWORD"},
		{download.Settings{}, "http://me:secret%@127.0.0.1/", "WSDLC_PASSWORD"},
		{download.Settings{}, "http://me:1#secret@127.0.0.1/", "WSDLC_PASSWORD"},
		{download.Settings{Headers: []string{"Bearer secret:1"}}, url, "Name: value"},
		{download.Settings{Auth: "saml"}, url, "want basic, ntlm"},
		{download.Settings{Auth: "basic", User: "me", Keytab: "k"}, url, "--keytab is for --auth kerberos"},
		{download.Settings{Auth: "ntlm"}, url, "needs --user or WSDLC_USER"},
		{download.Settings{Auth: "digest", User: "me"}, url, "set WSDLC_PASSWORD"},
		{download.Settings{Auth: "bearer"}, url, "set WSDLC_TOKEN"},
	} {
		_, _, err := c.settings.Client([]string{c.url})
		check.Fails(t, err, c.want)
		check.Lacks(t, err.Error(), "secret")
	}
}
