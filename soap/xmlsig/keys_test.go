package xmlsig_test

import (
	"bytes"
	"crypto/tls"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"software.sslmate.com/src/go-pkcs12"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

func isClient(t *testing.T, data []byte, password string) tls.Certificate {
	t.Helper()
	key, err := xmlsig.ParseKey(data, password)
	check.OK(t, err)
	check.Equal(t, key.Certificate[0], pki.Client().Leaf.Raw)
	check.Equal(t, pki.KeyPEM(key), pki.KeyPEM(pki.Client()))
	return key
}

func TestParseKey(t *testing.T) {
	client := pki.Client()
	bundle := slices.Concat(pki.CertificatePEM(pki.Root()), []byte("Bag Attributes\n"), pki.KeyPEM(client), pki.CertificatePEM(client))
	check.Equal(t, len(isClient(t, bundle, "").Certificate), 2)
	isClient(t, append([]byte("\xef\xbb\xbf"), bytes.ReplaceAll(bundle, []byte("\n"), []byte("\r\n  "))...), "unused")
	isClient(t, slices.Concat(bytes.TrimSpace(pki.KeyPEM(client)), pki.CertificatePEM(client)), "")
	isClient(t, check.Must(pkcs12.LegacyRC2.Encode(client.PrivateKey, client.Leaf, nil, "pö")), "pö")

	for refusal, data := range map[string][]byte{
		"the password is wrong":                   check.Must(os.ReadFile("client.p12")),
		"found 0 private keys and 1 certificates": pki.CertificatePEM(client),
		"none of the certificates belongs":        slices.Concat(pki.KeyPEM(client), pki.CertificatePEM(pki.Server())),
		"cannot read it as PKCS #12":              nil,
	} {
		_, err := xmlsig.ParseKey(data, "wrong")
		check.Fails(t, err, refusal)
	}
}

func TestKeysAsOpenSSLWritesThem(t *testing.T) {
	for _, command := range []string{
		"pkcs8 -topk8 -in client.key", "pkcs8 -topk8 -v2 des3 -v2prf hmacWithSHA1 -in client.key", "pkey -traditional -aes128 -in client.key",
		"pkcs12 -export -inkey client.key -in client.crt -certfile root.crt",
	} {
		data := []byte(peer.Output(t, peer.Program(t, "openssl", strings.Fields(command+" -passout pass:secret")...)))
		if !strings.HasPrefix(command, "pkcs12") {
			data = append(data, pki.CertificatePEM(pki.Client())...)
		}
		isClient(t, data, "secret")
		_, err := xmlsig.ParseKey(data, "wrong")
		check.Fails(t, err, "the password is wrong")
	}
}

func TestLoadCertificates(t *testing.T) {
	der := filepath.Join(t.TempDir(), "root.cer")
	check.OK(t, os.WriteFile(der, pki.Root().Leaf.Raw, 0o600))
	check.Equal(t, check.Must(xmlsig.LoadRoots(der)).Equal(pki.Roots()), true)
	_, err := xmlsig.LoadRoots("root.crt", "root.key")
	check.Fails(t, err, "root.key: found no certificate")
	_, err = xmlsig.LoadCertificates("root.p12")
	check.Fails(t, err, "root.p12: want certificates in PEM or DER")
}
