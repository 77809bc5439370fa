package download_test

import (
	"bufio"
	"crypto/x509"
	"encoding/pem"
	"io"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
)

// loopbackCertificate writes a certificate for 127.0.0.1 that is its own authority, with its key.
func loopbackCertificate(t *testing.T) string {
	server := httptest.NewTLSServer(nil)
	server.Close()
	key := check.Must(x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey))
	content := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	path := filepath.Join(t.TempDir(), "both.pem")
	check.OK(t, os.WriteFile(path, content, 0o600))
	return path
}

// TestServerThatRenegotiates has OpenSSL do as IIS does: read the request, and only then ask for a certificate.
func TestServerThatRenegotiates(t *testing.T) {
	certificate := loopbackCertificate(t)
	server := peer.Program(t, "openssl", "s_server", "-tls1_2", "-accept", "127.0.0.1:0", "-cert", certificate, "-CAfile", certificate, "-state")
	commands := check.Must(server.StdinPipe())
	log := bufio.NewScanner(check.Must(server.StdoutPipe()))
	server.Stderr = server.Stdout
	check.OK(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the end of the test has killed it
	await := func(text string) string {
		for log.Scan() {
			if _, rest, found := strings.Cut(log.Text(), text); found {
				return rest
			}
		}
		return ""
	}

	url := "https://" + await("ACCEPT ") + "/service?wsdl"
	go func() {
		await("GET /service")
		_, _ = io.WriteString(commands, "R\n") // a failure shows as the client's
		await("read certificate verify")
		await("write finished")
		_, _ = io.WriteString(commands, "HTTP/1.1 200 OK\r\nContent-Length: 8\r\n\r\ncontract")
	}()
	client, _, err := download.Settings{CA: certificate, Cert: certificate}.Client([]string{url})
	check.OK(t, err)
	_, body := get(t, client, url)
	check.Equal(t, body, "contract")
}
