// Package autodiscover_test has exchangelib find a mailbox at "retention serve".
package autodiscover_test

import (
	"bufio"
	"crypto/x509"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

func TestExchangelibFindsTheServer(t *testing.T) {
	client := peer.Python(t, "exchangelib", "testdata/discover.py")
	folder := scratch.Module(t.TempDir())
	certificate := pki.Issue(new(pki.Root()), "exchange", pki.ECDSAKey(), func(c *x509.Certificate) { c.DNSNames = []string{"autodiscover.corp.test"} })
	check.OK(t, folder.Write("server.pem", append(pki.CertificatePEM(certificate), pki.KeyPEM(certificate)...)))
	check.OK(t, folder.Write("root.pem", pki.CertificatePEM(pki.Root())))
	check.OK(t, folder.Write("policy.yaml", []byte("version: 1\nmailboxes: [{name: me@corp.test, password: secret}]")))
	check.Must(scratch.Module(check.Must(scratch.Root())).Run("go", "build", "-o", folder.Path("retention"), "./cmd/retention"))

	server := exec.CommandContext(t.Context(), folder.Path("retention"), "serve", folder.Path("policy.yaml"), "--listen", "127.0.0.1:0", "--cert", folder.Path("server.pem"))
	server.Stderr = t.Output()
	output := check.Must(server.StdoutPipe())
	check.OK(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the end of the test's context has killed it
	address := check.Must(url.Parse(strings.TrimSpace(check.Must(bufio.NewReader(output).ReadString('\n')))))

	client.Args = append(client.Args, address.Port(), "me@corp.test", "secret", "ME@corp.test", "nobody@corp.test")
	client.Env = []string{"REQUESTS_CA_BUNDLE=" + folder.Path("root.pem"), "TMPDIR=" + t.TempDir(), "PATH=" + os.Getenv("PATH")} // and no proxy
	check.Equal(t, peer.Output(t, client), `SoapAutodiscovery me@corp.test https://autodiscover.corp.test/EWS/Exchange.asmx Exchange2013
SoapAutodiscovery nobody@corp.test has no mailbox
PoxAutodiscovery me@corp.test https://autodiscover.corp.test/EWS/Exchange.asmx Exchange2013
PoxAutodiscovery nobody@corp.test has no mailbox
`)
}
