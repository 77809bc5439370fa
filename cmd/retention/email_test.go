package main

import (
	"context"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
)

// routes maps a host and port to the loopback address that stands in for it.
var routes sync.Map

// TestMain keeps the tests from the network: DNS fails, and every other host lies behind a proxy that knows only routes.
func TestMain(m *testing.M) {
	net.DefaultResolver = &net.Resolver{PreferGo: true, Dial: func(context.Context, string, string) (net.Conn, error) {
		return nil, errors.New("no DNS in tests")
	}}
	proxy := httptest.NewServer(http.HandlerFunc(tunnel))
	defer proxy.Close()
	variables := map[string]string{"HTTP_PROXY": proxy.URL, "HTTPS_PROXY": proxy.URL, "NO_PROXY": "localhost"}
	for name, value := range variables {
		_ = os.Setenv(name, value)
	}
	_, _ = http.ProxyFromEnvironment(&http.Request{URL: new(url.URL)}) // it reads them once, and the peers need not see them
	for name := range variables {
		_ = os.Unsetenv(name)
	}
	m.Run()
}

// tunnel also stands in for every server of plain HTTP, which redirects to another domain.
func tunnel(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodConnect {
		http.Redirect(w, r, "https://cloud.test/autodiscover/autodiscover.xml", http.StatusFound)
		return
	}
	address, known := routes.Load(r.Host)
	if !known {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	server := check.Must(new(net.Dialer).DialContext(r.Context(), "tcp", address.(string)))
	defer server.Close()
	client, _, _ := http.NewResponseController(w).Hijack()
	defer client.Close()
	_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
	go func() { _, _ = io.Copy(server, client) }()
	_, _ = io.Copy(client, server)
}

func file(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	check.OK(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestKerberosWithNoTickets(t *testing.T) {
	t.Setenv("KRB5_CONFIG", file(t, "[libdefaults]\ndns_lookup_kdc = false"))
	t.Setenv("KRB5CCNAME", filepath.Join(t.TempDir(), "none"))
	url := replaying(t, http.StatusUnauthorized, "", nil)
	_, _, err := run(t, "tags", "--url", url, "--auth", "kerberos", "--user", "me@CORP.TEST")
	check.Fails(t, err, "reading the ticket cache", "run kinit", "set "+passwordVariable)

	// With a password, the address is the user, so the cache is not read.
	t.Setenv(passwordVariable, "secret")
	_, _, err = run(t, "tags", "--url", url, "--auth", "kerberos", "--email", "me@corp.test")
	check.Fails(t, err, "HTTP 401")
}

func TestTagsByAddress(t *testing.T) {
	certificate := pki.Issue(new(pki.Root()), "exchange", pki.ECDSAKey(), func(c *x509.Certificate) { c.DNSNames = []string{"autodiscover.corp.test"} })
	identity, authority := file(t, string(pki.CertificatePEM(certificate))+string(pki.KeyPEM(certificate))), file(t, string(pki.CertificatePEM(pki.Root())))
	direct := serving(t, "--cert", identity, file(t, `version: 1
tags: [{name: Mine, type: Personal, action: PermanentlyDelete, days: 1}]
mailboxes: [{name: me@corp.test, password: secret, opted-in: [Mine]}]`))
	routes.Store("autodiscover.corp.test:443", check.Must(url.Parse(direct)).Host)

	t.Setenv(passwordVariable, "secret")
	stdout, stderr, err := run(t, "tags", "--email", "me@corp.test", "--ca", authority)
	check.OK(t, err)
	check.Contains(t, stdout, "Mine")
	check.Equal(t, stderr, "Autodiscover found https://autodiscover.corp.test/EWS/Exchange.asmx\n")

	_, _, err = run(t, "tags", "--email", "me@corp.test", "--ca", authority, "--auth", "ntlm")
	check.Fails(t, err, "https://corp.test/", "http://autodiscover.corp.test/", "SRV _autodiscover._tcp.corp.test", "does not offer ntlm; use --auth basic")
	check.Contains(t, advice.Error(err), "cloud.test is outside corp.test; if you trust it with the credentials, name it with --allow-host")

	_, _, err = run(t, "tags", "--url", direct, "--email", "me@corp.test", "--ca", authority)
	check.Fails(t, err, "--server-cert to trust it whatever host it names")
	check.Contains(t, output(t, "tags", "--url", direct, "--email", "me@corp.test", "--server-cert", identity), "Mine")
	_, _, err = run(t, "tags")
	check.Fails(t, err, "--email", "--url")
}
