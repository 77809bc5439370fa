package wsse_test

import (
	"crypto/tls"
	"crypto/x509"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// issuedBy returns a key with its issuer in its chain.
func issuedBy(issuer tls.Certificate, changes ...func(*x509.Certificate)) tls.Certificate {
	key := pki.Issue(&issuer, "leaf", pki.ECDSAKey(), changes...)
	key.Certificate = append(key.Certificate, issuer.Leaf.Raw)
	return key
}

func TestAWeakAuthority(t *testing.T) {
	message := signedBy(issuedBy(pki.Issue(new(pki.Root()), "weak", pki.RSAKey(1024), pki.AsAuthority)))
	newReceiver().refuses(t, message, "an authority in its chain has a weak key; wsse.AllowWeakAlgorithms")
	newReceiver(wsse.RequireSignature(pki.Roots(), wsse.AllowWeakAlgorithms())).accepts(t, message)
}

func TestAPinnedCertificateThatMayNotSign(t *testing.T) {
	key := issuedBy(pki.Root(), func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageKeyEncipherment })
	newReceiver(wsse.RequireSignature(nil, wsse.Pin(key.Leaf))).refuses(t, signedBy(key), "does not allow its key to sign")
	newReceiver(wsse.RequireSignature(pki.Pool(key))).accepts(t, signedBy(key))
}

func TestCertificatesSignedWithSHA1(t *testing.T) {
	sha1 := func(c *x509.Certificate) { c.SignatureAlgorithm = x509.ECDSAWithSHA1 }
	weak := func(options ...wsse.VerifyOption) *receiver {
		return newReceiver(wsse.RequireSignature(pki.Roots(), append(options, wsse.AllowWeakAlgorithms())...))
	}
	underMiddle := signedBy(issuedBy(pki.Issue(new(pki.Root()), "middle", pki.ECDSAKey(), pki.AsAuthority), sha1))
	newReceiver().refuses(t, underMiddle, "signed with SHA-1, which is weak; wsse.AllowWeakAlgorithms")
	weak().accepts(t, underMiddle)

	underRoot := signedBy(issuedBy(pki.Root(), sha1))
	weak().refuses(t, underRoot, "the certificate of the authority itself; give it with wsse.Pin")
	weak(wsse.Pin(pki.Root().Leaf)).accepts(t, underRoot)

	noAuthority := pki.Issue(new(pki.Root()), "user", pki.ECDSAKey())
	stranger := pki.Issue(nil, "stranger", pki.ECDSAKey(), pki.AsAuthority)
	for _, issuer := range []tls.Certificate{noAuthority, stranger} {
		weak(wsse.Pin(issuer.Leaf)).refuses(t, signedBy(issuedBy(issuer, sha1)), "its chain uses SHA-1")
	}
}
