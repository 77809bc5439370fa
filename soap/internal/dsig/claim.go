package dsig

import (
	"bytes"
	"crypto/rsa"
	"crypto/sha1"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"math/big"
	"slices"
)

// These bound what a stranger's certificates cost to check.
const (
	mostCertificates   = 10
	largestCertificate = 64 << 10
	largestRSAKey      = 8192
)

// Claim is what a document says of its signer. No signature need cover it, so it only narrows
// which certificates are tried. The zero Claim fits any.
type Claim struct {
	Thumbprint, SubjectKeyID []byte
	// Prefers, if set, chooses the certificates to try before the others.
	Prefers func(*x509.Certificate) bool

	serial  *big.Int
	carried []*x509.Certificate
}

// Fits reports whether the claim can be about a certificate.
func (c *Claim) Fits(certificate *x509.Certificate) bool {
	return (c.Thumbprint == nil || bytes.Equal(c.Thumbprint, Thumbprint(certificate.Raw))) &&
		(c.SubjectKeyID == nil || bytes.Equal(c.SubjectKeyID, SubjectKeyID(certificate))) &&
		(c.serial == nil || c.serial.Cmp(certificate.SerialNumber) == 0)
}

// candidates returns the pinned and the carried certificates that fit, in the order to try them.
func (c *Claim) candidates(pinned []*x509.Certificate) []*x509.Certificate {
	var preferred, others []*x509.Certificate
	for _, certificate := range slices.Concat(pinned, c.carried) {
		switch {
		case certificate == nil || !c.Fits(certificate):
		case c.Prefers != nil && c.Prefers(certificate):
			preferred = append(preferred, certificate)
		default:
			others = append(others, certificate)
		}
	}
	return append(preferred, others...)
}

// Carries reports whether a certificate came with the document.
func (c *Claim) Carries(certificate *x509.Certificate) bool {
	return slices.ContainsFunc(c.carried, certificate.Equal)
}

// Carry adds a certificate that came with the document: the signer's, or one that leads to a root.
func (c *Claim) Carry(der []byte) error {
	if len(c.carried) == mostCertificates || len(der) > largestCertificate {
		return fmt.Errorf("at most %d certificates can be sent, of %d bytes each", mostCertificates, largestCertificate)
	}
	certificate, err := ParseCertificate(der)
	if err != nil {
		return fmt.Errorf("a certificate that was sent cannot be read: %w", err)
	}
	if public, isRSA := certificate.PublicKey.(*rsa.PublicKey); isRSA && public.N.BitLen() > largestRSAKey {
		return fmt.Errorf("a certificate that was sent has a key of more than %d bits", largestRSAKey)
	}
	c.carried = append(c.carried, certificate)
	return nil
}

// ReadX509Data adds what the X509Data children of an element say. The element may be nil.
func (c *Claim) ReadX509Data(parent *Element) error {
	for _, data := range parent.All(Space, "X509Data") {
		for _, written := range data.All(Space, "X509Certificate") {
			der, err := written.Binary()
			if err == nil {
				err = c.Carry(der)
			}
			if err != nil {
				return err
			}
		}
		// Issuers' names are spelled in many ways, and the signature itself will tell them apart.
		for _, issuerSerial := range data.All(Space, "X509IssuerSerial") {
			for _, number := range issuerSerial.All(Space, "X509SerialNumber") {
				const mostDigits = 100
				if digits := number.Text(); len(digits) <= mostDigits && len(c.carried) == 0 {
					c.serial, _ = new(big.Int).SetString(digits, 10)
				}
			}
		}
	}
	return nil
}

// Thumbprint returns the name of a certificate that WS-Security defines, SHA-1 included.
func Thumbprint(der []byte) []byte {
	sum := sha1.Sum(der)
	return sum[:]
}

// SubjectKeyID returns that of a certificate or, if it has none, the one that RFC 5280 suggests.
func SubjectKeyID(certificate *x509.Certificate) []byte {
	if len(certificate.SubjectKeyId) > 0 {
		return certificate.SubjectKeyId
	}
	var info struct {
		Algorithm pkix.AlgorithmIdentifier
		Key       asn1.BitString
	}
	_, _ = asn1.Unmarshal(certificate.RawSubjectPublicKeyInfo, &info) // x509 has parsed it
	sum := sha1.Sum(info.Key.Bytes)
	return sum[:]
}
