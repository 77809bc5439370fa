package logins_test

import (
	"bufio"
	"context"
	"crypto/tls"
	"crypto/x509"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/kerberos"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

func signedWith(algorithm x509.SignatureAlgorithm) tls.Certificate {
	return pki.Issue(new(pki.Root()), "acceptor", pki.ECDSAKey(), func(c *x509.Certificate) {
		c.SignatureAlgorithm, c.IPAddresses = algorithm, []net.IP{net.IPv4(127, 0, 0, 1)}
	})
}

// startAcceptor returns the address of a server that shows one certificate, and wants logins bound to another or the same.
func startAcceptor(t *testing.T, scheme string, shown, bound tls.Certificate) string {
	t.Helper()
	file := func(content []byte) string {
		path := filepath.Join(t.TempDir(), "file")
		check.OK(t, os.WriteFile(path, content, 0o600))
		return path
	}
	server := peer.Python(t, "gssapi, cryptography", "testdata/acceptor.py", scheme,
		file(append(pki.CertificatePEM(shown), pki.KeyPEM(shown)...)), file(pki.CertificatePEM(bound)))
	server.Env, server.Stderr = append(os.Environ(), "NTLM_USER_FILE="+file([]byte("CORP:me:secret\n"))), t.Output()
	output := check.Must(server.StdoutPipe())
	check.OK(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the end of the test's context has killed it
	port, err := bufio.NewReader(output).ReadString('\n')
	check.OK(t, err)
	return "127.0.0.1:" + strings.TrimSpace(port)
}

func overTLS(version uint16) *http.Transport {
	return &http.Transport{TLSClientConfig: &tls.Config{RootCAs: pki.Roots(), MaxVersion: version, ClientSessionCache: tls.NewLRUClientSessionCache(1)}}
}

// whoAmI returns the name under which a new connection has logged in, or "refused".
func whoAmI(t *testing.T, transport http.RoundTripper, address string) string {
	t.Helper()
	client := &http.Client{Transport: transport}
	defer client.CloseIdleConnections()
	response, err := client.Get("https://" + address)
	check.OK(t, err)
	defer response.Body.Close()
	body := string(check.Must(io.ReadAll(response.Body)))
	if response.StatusCode != http.StatusOK {
		t.Log(response.Status, body)
		return "refused"
	}
	return body
}

// testBinding takes a function that makes a transport, with or without channel binding.
func testBinding(t *testing.T, scheme, user string, open func(base *http.Transport, unbound bool) http.RoundTripper) {
	for _, algorithm := range []x509.SignatureAlgorithm{x509.ECDSAWithSHA256, x509.ECDSAWithSHA384, x509.ECDSAWithSHA512} {
		certificate := signedWith(algorithm)
		address := startAcceptor(t, scheme, certificate, certificate)
		for _, version := range []uint16{tls.VersionTLS12, tls.VersionTLS13} {
			transport := open(overTLS(version), false)
			check.Equal(t, whoAmI(t, transport, address), user)
			check.Equal(t, whoAmI(t, transport, address), user) // in a resumed session
		}
	}
	proxied := startAcceptor(t, scheme, signedWith(x509.ECDSAWithSHA256), signedWith(x509.ECDSAWithSHA256))
	check.Equal(t, whoAmI(t, open(overTLS(0), false), proxied), "refused")
	check.Equal(t, whoAmI(t, open(overTLS(0), true), proxied), user)
}

func TestNTLMIsBoundToTheChannel(t *testing.T) {
	testBinding(t, "NTLM", `CORP\me`, func(base *http.Transport, unbound bool) http.RoundTripper {
		transport := ntlm.NewTransport(`CORP\me`, "secret", base)
		transport.NoChannelBinding = unbound
		return transport
	})
}

func TestNTLMWithAWrongPassword(t *testing.T) {
	certificate := signedWith(x509.ECDSAWithSHA256)
	check.Equal(t, whoAmI(t, ntlm.NewTransport(`CORP\me`, "wrong", overTLS(0)), startAcceptor(t, "NTLM", certificate, certificate)), "refused")
}

func TestKerberosIsBoundToTheChannel(t *testing.T) {
	const user = "me@EXAMPLE.TEST"
	startRealm(t)
	open := func(base *http.Transport, unbound bool) http.RoundTripper {
		transport := check.Must(kerberos.NewTransport(kerberos.Login{}, base))
		transport.NoChannelBinding = unbound
		return transport
	}
	testBinding(t, "Negotiate", user, open)

	t.Run("each connection has its own binding", func(t *testing.T) {
		first, second := signedWith(x509.ECDSAWithSHA256), signedWith(x509.ECDSAWithSHA256)
		behind := []string{startAcceptor(t, "Negotiate", first, first), startAcceptor(t, "Negotiate", second, second), startAcceptor(t, "Negotiate", second, first)}
		base, dials := overTLS(0), 0
		base.DialContext = func(ctx context.Context, network, _ string) (net.Conn, error) {
			dials++
			return new(net.Dialer).DialContext(ctx, network, behind[min(dials-1, 2)])
		}
		transport := open(base, false)
		for _, want := range []string{user, user, "refused"} {
			check.Equal(t, whoAmI(t, transport, behind[0]), want)
		}
	})
}
