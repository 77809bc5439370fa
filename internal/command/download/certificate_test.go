package download_test

import (
	"crypto/tls"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
)

func TestOneCertificateIsTrustedWhateverItNames(t *testing.T) {
	device := pki.Issue(nil, "camera", pki.ECDSAKey())
	serve := func() string {
		server := httptest.NewUnstartedServer(http.NotFoundHandler())
		server.TLS, server.Config.ErrorLog = &tls.Config{Certificates: []tls.Certificate{device}}, log.New(io.Discard, "", 0)
		server.StartTLS()
		t.Cleanup(server.Close)
		return server.URL
	}
	file := func(content []byte) string {
		path := filepath.Join(t.TempDir(), "server.crt")
		check.OK(t, os.WriteFile(path, content, 0o666))
		return path
	}
	url, own := serve(), file(pki.CertificatePEM(device))
	fetch := func(settings download.Settings, target string) error {
		client, _, err := settings.Client([]string{url})
		if err != nil {
			return err
		}
		return failure(client, target)
	}

	check.Fails(t, fetch(download.Settings{CA: own}, url), "--server-cert to trust it whatever host it names")
	check.OK(t, fetch(download.Settings{ServerCert: own}, url))
	check.OK(t, fetch(download.Settings{ServerCert: file(device.Certificate[0])}, url))
	check.Fails(t, fetch(download.Settings{ServerCert: file(pki.CertificatePEM(pki.Root()))}, url), "is not the one in")
	check.Fails(t, fetch(download.Settings{ServerCert: file(pki.KeyPEM(device))}, url), "holds no certificate")
	check.Fails(t, fetch(download.Settings{ServerCert: own}, serve()), "x509") // it holds for the first server alone
}
