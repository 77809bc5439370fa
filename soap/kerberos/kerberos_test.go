package kerberos_test

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/kerberos"
)

// The tests that need a KDC are in lab/interop/logins.

func file(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	check.OK(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

const (
	noDNS = "[libdefaults]\ndns_lookup_kdc = false\n"
	// emptyCache has the owner me@R and no ticket.
	emptyCache = "\x05\x04\x00\x00" + "\x00\x00\x00\x01\x00\x00\x00\x01" + "\x00\x00\x00\x01R" + "\x00\x00\x00\x02me"
)

func TestLoginsThatCannotServe(t *testing.T) {
	t.Setenv("KRB5_CONFIG", file(t, noDNS))
	loop := file(t, "")
	check.OK(t, os.WriteFile(loop, []byte("include "+loop), 0o600))
	for want, login := range map[string]kerberos.Login{
		"only one of":               {User: "me@R", Password: "secret", Keytab: "k"},
		"the form name@REALM":       {User: `CORP\me`, Password: "secret"},
		"needs a user":              {Password: "secret"},
		"no default_realm":          {User: "me", Password: "secret"},
		"is not a keytab":           {Keytab: file(t, "\x05\x02\x00\x00\x10\x00secret")},
		"reading the keytab":        {Keytab: filepath.Join(t.TempDir(), "none")},
		"run kinit, or set":         {Cache: filepath.Join(t.TempDir(), "none")},
		"not a ticket cache":        {Cache: file(t, "")},
		"cache is damaged":          {Cache: file(t, emptyCache+"\x00\x00\x00\x01\x7f\xff\xff\xff")},
		"another user, me@R":        {User: "you", Cache: "FILE:" + file(t, emptyCache)},
		"type KEYRING cannot":       {Cache: "KEYRING:persistent:1"},
		"includes nest":             {Config: loop},
		"reading the configuration": {Config: file(t, "[realms]\n}\n")},
	} {
		_, err := kerberos.NewTransport(login, nil)
		check.Fails(t, err, want)
		check.Lacks(t, err.Error(), "secret")
	}
}

func get(ctx context.Context, t *testing.T, login kerberos.Login, url string) (status int, err error) {
	t.Helper()
	transport, err := kerberos.NewTransport(login, &http.Transport{})
	check.OK(t, err)
	defer transport.CloseIdleConnections()
	response, err := (&http.Client{Transport: transport}).Do(check.Must(http.NewRequestWithContext(ctx, http.MethodGet, url, nil)))
	if err != nil {
		return 0, err
	}
	return response.StatusCode, response.Body.Close()
}

func offering(t *testing.T, scheme string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("WWW-Authenticate", scheme)
		w.WriteHeader(http.StatusUnauthorized)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestTicketIsSoughtOnlyForTheChosenServer(t *testing.T) {
	login := kerberos.Login{Cache: file(t, emptyCache), Config: file(t, noDNS)}
	_, err := get(t.Context(), t, login, offering(t, "Negotiate"))
	check.Fails(t, err, "tickets of me@R", "expired", "run kinit")

	elsewhere := httptest.NewServer(http.RedirectHandler(offering(t, "Negotiate"), http.StatusFound))
	defer elsewhere.Close()
	for _, url := range []string{offering(t, "NTLM"), elsewhere.URL} {
		check.Equal(t, check.Must(get(t.Context(), t, login, url)), http.StatusUnauthorized)
	}
}

func TestCallDoesNotWaitForASilentKDC(t *testing.T) {
	kdc := check.Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	defer kdc.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		connection, err := kdc.Accept()
		if cancel(); err == nil {
			<-t.Context().Done()
			_ = connection.Close()
		}
	}()
	// The realm comes from an included file, and a value that gokrb5 cannot read does no harm.
	realms := file(t, fmt.Sprintf("[realms]\nR = {\nkdc = %s\n}\n", kdc.Addr()))
	config := file(t, "include "+realms+"\n"+noDNS+"udp_preference_limit = 1\ndns_canonicalize_hostname = fallback\n")
	_, err := get(ctx, t, kerberos.Login{User: "me@r", Password: "secret", Config: config}, offering(t, "Negotiate"))
	check.Fails(t, err, "waiting for the KDC", "canceled")
}
