// Package signatures_test exchanges signed messages and documents with stacks that others wrote, on loopback.
package signatures_test

import (
	"bufio"
	"crypto"
	"crypto/tls"
	"log/slog"
	"net/http/httptest"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

const peers = "../../../testdata/peers/"

var curve = sync.OnceValue(func() tls.Certificate { return pki.Issue(new(pki.Root()), "curve", pki.ECDSAKey()) })

func keyFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	check.OK(t, pki.WriteFiles(dir))
	check.OK(t, pki.Write(dir, "curve", curve()))
	return dir
}

func ourServer(t *testing.T, options ...wsse.VerifyOption) string {
	t.Helper()
	server := httptest.NewServer(shop.NewShopHandler(shop.Store{}, wsse.WithSignature(pki.Server()), wsse.RequireSignature(pki.Roots(), options...),
		soap.WithContract(shop.Contract), soap.WithErrorLog(slog.New(slog.NewTextHandler(t.Output(), nil)))))
	t.Cleanup(server.Close)
	return server.URL
}

// start runs a peer that reports on its own calls, and then prints the URL of its server.
func start(t *testing.T, cmd *exec.Cmd) (report, url string) {
	t.Helper()
	cmd.Stderr, cmd.Env = t.Output(), append(cmd.Environ(), "no_proxy=127.0.0.1")
	check.Must(cmd.StdinPipe()) // it serves while this is open
	lines := bufio.NewScanner(check.Must(cmd.StdoutPipe()))
	check.OK(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test has killed it
	for lines.Scan() {
		if strings.HasPrefix(lines.Text(), "http://127.0.0.1:") {
			return report, lines.Text()
		}
		report += lines.Text() + "\n"
	}
	t.Fatalf("the peer ended after:\n%s", report)
	return "", ""
}

func newOrder() *shop.Order {
	return &shop.Order{Customer: "Zoë <&>", Line: []shop.Line{{Sku: "ABC-1", Quantity: 2}}, Payment: &shop.Card{Holder: "h"}}
}

// verdict gives what a peer's server has found to be signed. It says so in a reply that it signs itself.
func verdict(t *testing.T, url string, options ...soap.CallOption) string {
	t.Helper()
	// A client for each call, since node-soap's replies within one second can be the same to the byte.
	client := shop.NewShopClient(url, wsse.WithSignature(pki.Client()), wsse.RequireSignature(pki.Roots()))
	receipt, err := client.PlaceOrder(t.Context(), newOrder(), options...)
	if err != nil {
		return err.Error()
	}
	return receipt.Customer
}

func signing(options ...wsse.SignOption) soap.Option {
	return wsse.WithSignature(pki.Client(), options...)
}

var session = soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s"})

func TestZeep(t *testing.T) {
	check.Equal(t, peer.Output(t, peer.SigningZeep(t, peers+"zeep_signed.py", ourServer(t), keyFolder(t))), `binary token: Zoë <&>
X509Data, SOAP 1.2: Zoë <&>
too many: signed fault: out of stock
SHA-1: refused: the security of the message could not be verified
no timestamp: refused: the security of the message could not be verified
`)
}

func TestNodeSOAP(t *testing.T) {
	report, url := start(t, peer.Node(t, "soap", peers+"node_signed.js", ourServer(t), keyFolder(t)))
	check.Equal(t, report, "Zoë <&>, signed Timestamp Body\nSHA-512, signed Timestamp Body\n")
	check.Equal(t, verdict(t, url), "Timestamp Body")
	check.Equal(t, verdict(t, url, session, soap.WithAddressing()), "Timestamp Body Session Action MessageID ReplyTo To")
	check.Equal(t, verdict(t, url, signing(wsse.Hash(crypto.SHA512), wsse.InclusivePrefixes("soap", "xsi"), wsse.SignTokens())), "Timestamp Body BinarySecurityToken")
}

func TestWSS4J(t *testing.T) {
	report, url := start(t, peer.WSS4J(t, peers+"SignedShop.java", ourServer(t, wsse.Pin(pki.Client().Leaf)), keyFolder(t)))
	check.Equal(t, report, strings.Repeat("200 CN=server Timestamp Body\n", 7))
	for _, name := range []wsse.KeyName{wsse.BinaryToken, wsse.IssuerSerial, wsse.KeyIdentifier, wsse.Thumbprint} {
		check.Equal(t, verdict(t, url, signing(wsse.NameKeyBy(name))), "CN=client Timestamp Body")
	}
	check.Equal(t, verdict(t, url, wsse.WithSignature(curve())), "CN=curve Timestamp Body")
	check.Equal(t, verdict(t, url, signing(wsse.Hash(crypto.SHA1)), soap.WithBinding(shop.Shop12Binding)), "CN=client Timestamp Body")
	check.Equal(t,
		verdict(t, url, session, soap.WithAddressing(), wsse.WithPasswordDigest("me", "secret"),
			signing(wsse.SignTokens(), wsse.Hash(crypto.SHA512), wsse.InclusivePrefixes("soap", "#default"))),
		"CN=client Timestamp Body Session Action MessageID ReplyTo To BinarySecurityToken UsernameToken")
}
