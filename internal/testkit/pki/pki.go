// Package pki makes keys and certificates for tests and benchmarks, so that none is committed.
package pki

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"software.sslmate.com/src/go-pkcs12"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// Password opens the PKCS #12 files that [WriteFiles] writes.
const Password = "secret"

// Root is the authority that has issued Client and Server, whose keys are RSA.
var (
	Root   = sync.OnceValue(func() tls.Certificate { return Issue(nil, "root", ECDSAKey(), AsAuthority, withAwkwardName) })
	Client = sync.OnceValue(func() tls.Certificate { return Issue(new(Root()), "client", RSAKey(2048), mayDecrypt) })
	Server = sync.OnceValue(func() tls.Certificate { return Issue(new(Root()), "server", RSAKey(2048), mayDecrypt) })
)

// Roots gives a pool that holds Root.
func Roots() *x509.CertPool { return Pool(Root()) }

// Pool gives a pool that holds one certificate.
func Pool(certificate tls.Certificate) *x509.CertPool {
	pool := x509.NewCertPool()
	pool.AddCert(certificate.Leaf)
	return pool
}

// RSAKey makes a key.
func RSAKey(bits int) crypto.Signer { return check.Must(rsa.GenerateKey(rand.Reader, bits)) }

// ECDSAKey makes a key, much sooner than RSAKey.
func ECDSAKey() crypto.Signer { return check.Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)) }

// AsAuthority lets a certificate issue others.
func AsAuthority(c *x509.Certificate) {
	c.IsCA, c.BasicConstraintsValid, c.KeyUsage = true, true, x509.KeyUsageCertSign
}

func mayDecrypt(c *x509.Certificate) { c.KeyUsage |= x509.KeyUsageKeyEncipherment }

// withAwkwardName adds what stacks spell differently: a comma, a letter beyond ASCII and an e-mail address.
func withAwkwardName(c *x509.Certificate) {
	email := asn1.RawValue{Tag: asn1.TagIA5String, Bytes: []byte("ca@shop.example")}
	c.Subject.Organization = []string{"Bäcker & Co, Ltd"}
	c.Subject.ExtraNames = []pkix.AttributeTypeAndValue{{Type: asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 9, 1}, Value: email}}
}

// Issue gives a certificate for a key, self-signed if issuer is nil. It is valid from before the
// year 2000, where the clock of testing/synctest starts.
func Issue(issuer *tls.Certificate, name string, key crypto.Signer, changes ...func(*x509.Certificate)) tls.Certificate {
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, SubjectKeyId: []byte(rand.Text()), KeyUsage: x509.KeyUsageDigitalSignature,
		NotBefore: time.Date(1999, time.January, 1, 0, 0, 0, 0, time.UTC), NotAfter: time.Date(2100, time.January, 1, 0, 0, 0, 0, time.UTC),
	}
	for _, change := range changes {
		change(template)
	}
	if issuer == nil {
		issuer = &tls.Certificate{Leaf: template, PrivateKey: key}
	}
	der := check.Must(x509.CreateCertificate(rand.Reader, template, issuer.Leaf, key.Public(), issuer.PrivateKey))
	return tls.Certificate{Certificate: [][]byte{der}, Leaf: check.Must(x509.ParseCertificate(der)), PrivateKey: key}
}

// CertificatePEM gives the first certificate.
func CertificatePEM(c tls.Certificate) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Certificate[0]})
}

// KeyPEM gives the private key.
func KeyPEM(c tls.Certificate) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: check.Must(x509.MarshalPKCS8PrivateKey(c.PrivateKey))})
}

// WriteFiles writes NAME.crt, NAME.key and NAME.p12 for root, client and server.
func WriteFiles(dir string) error {
	return errors.Join(Write(dir, "root", Root()), Write(dir, "client", Client()), Write(dir, "server", Server()))
}

// Write writes NAME.crt, NAME.key and NAME.p12.
func Write(dir, name string, c tls.Certificate) error {
	bundle, err := pkcs12.Modern2023.Encode(c.PrivateKey, c.Leaf, nil, Password)
	for extension, content := range map[string][]byte{".crt": CertificatePEM(c), ".key": KeyPEM(c), ".p12": bundle} {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name+extension), content, 0o600))
	}
	return err
}

// RunAmongFiles runs a package's tests in a folder that [WriteFiles] has filled, for its examples to load.
func RunAmongFiles(m *testing.M) {
	dir := check.Must(os.MkdirTemp("", "pki"))
	defer os.RemoveAll(dir)
	if err := errors.Join(WriteFiles(dir), os.Chdir(dir)); err != nil {
		panic(err)
	}
	m.Run()
}
