package pemcert_test

import (
	"encoding/pem"
	"os"
	"path/filepath"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/pemcert"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestTrustedCertificates(t *testing.T) {
	const certificate, serverAuth = "\x30\x03\x02\x01\x07", "\x06\x08\x2b\x06\x01\x05\x05\x07\x03\x01"
	for settings, usable := range map[string]bool{
		"":                              true,
		"\x30\x0c\x30\x0a" + serverAuth: true,
		"\x30\x03\x0c\x01a":             true, // an alias
		"\x30\x0c\xa0\x0a" + serverAuth: false,
		"\x30\x7f":                      false,
	} {
		path := filepath.Join(t.TempDir(), "c.pem")
		want := pem.EncodeToMemory(&pem.Block{Type: "TRUSTED CERTIFICATE", Bytes: []byte(certificate + settings)})
		check.OK(t, os.WriteFile(path, want, 0o600))
		if usable {
			want = pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: []byte(certificate)})
		}
		check.Equal(t, string(check.Must(pemcert.ReadFile(path))), string(want))
	}
}
