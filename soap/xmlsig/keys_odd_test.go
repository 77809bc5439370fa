package xmlsig_test

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/pem"
	"math/big"
	"slices"
	"testing"

	"software.sslmate.com/src/go-pkcs12"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

// inBER gives each compound value an indefinite length, and cuts each long string in two.
func inBER(der []byte) (ber []byte) {
	for len(der) > 0 {
		var value asn1.RawValue
		der = check.Must(asn1.Unmarshal(der, &value))
		switch {
		case value.IsCompound:
			ber = slices.Concat(ber, []byte{value.FullBytes[0], 0x80}, inBER(value.Bytes), []byte{0, 0})
		case len(value.Bytes) > 500:
			pieces := slices.Concat(check.Must(asn1.Marshal(value.Bytes[:9])), check.Must(asn1.Marshal(value.Bytes[9:])))
			ber = slices.Concat(ber, []byte{value.FullBytes[0] | 0x20, 0x80}, pieces, []byte{0, 0})
		default:
			ber = append(ber, value.FullBytes...)
		}
	}
	return ber
}

func TestPKCS12InBER(t *testing.T) {
	client := pki.Client()
	data := inBER(check.Must(pkcs12.Modern2023.Encode(client.PrivateKey, client.Leaf, nil, "secret")))
	isClient(t, data, "secret")
	_, err := xmlsig.ParseKey(data, "wrong")
	check.Fails(t, err, "the password is wrong")
	_, err = xmlsig.ParseKey(inBER(check.Must(pkcs12.LegacyRC2.Encode(client.PrivateKey, client.Leaf, nil, "secret"))), "secret")
	check.Fails(t, err, "openssl pkcs12 -legacy")
}

// altered returns a certificate whose bytes have been changed into what package x509 would not write.
func altered(c tls.Certificate, from, to string) *x509.Certificate {
	return &x509.Certificate{Raw: bytes.Replace(c.Leaf.Raw, []byte(from), []byte(to), 1)}
}

func inPEM(c *x509.Certificate) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Raw})
}

func TestANegativeSerialNumber(t *testing.T) {
	own := pki.Issue(nil, "own", pki.ECDSAKey(), func(c *x509.Certificate) { c.SerialNumber = big.NewInt(0x7f01) })
	negative := altered(own, "\x02\x02\x7f\x01", "\x02\x02\xff\x01")
	key, err := xmlsig.ParseKey(slices.Concat(pki.KeyPEM(own), inPEM(negative)), "")
	check.OK(t, err)
	check.Equal(t, key.Leaf.SerialNumber.Int64(), -255)
	check.Equal(t, key.Certificate, [][]byte{negative.Raw})
	_, err = xmlsig.Verify(check.Must(xmlsig.Sign([]byte("<a/>"), key, xmlsig.SignOptions{})), xmlsig.VerifyOptions{Pinned: []*x509.Certificate{key.Leaf}})
	check.OK(t, err)
}

func TestAuthoritiesThatGoCannotParse(t *testing.T) {
	critical := pki.Issue(nil, "odd", pki.ECDSAKey(), func(c *x509.Certificate) {
		c.ExtraExtensions = []pkix.Extension{{Id: asn1.ObjectIdentifier{2, 5, 29, 99}, Critical: true, Value: []byte("\x04\x01x")}}
		c.SubjectKeyId = nil
	})
	odd, broken := altered(critical, "\x55\x1d\x63", "\x55\x1d\x0e"), altered(critical, "\x55\x1d\x63", "\x55\x1d\x13")
	client := pki.Client()
	for _, encoder := range []*pkcs12.Encoder{pkcs12.Modern2023, pkcs12.LegacyRC2} {
		data := check.Must(encoder.Encode(client.PrivateKey, client.Leaf, []*x509.Certificate{odd, broken}, "secret"))
		check.Equal(t, isClient(t, data, "secret").Certificate[1:], [][]byte{odd.Raw})
	}
	_, err := xmlsig.ParseKey(slices.Concat(pki.KeyPEM(critical), inPEM(broken), pki.CertificatePEM(client)), "")
	check.Fails(t, err, "a certificate cannot be read", "its issuer can replace it")
}

func FuzzParseKey(f *testing.F) {
	key := pki.Issue(nil, "own", pki.ECDSAKey())
	f.Add(inBER(check.Must(pkcs12.Passwordless.Encode(key.PrivateKey, key.Leaf, nil, ""))))
	f.Fuzz(func(t *testing.T, data []byte) {
		if parsed, err := xmlsig.ParseKey(data, ""); err == nil && parsed.Leaf == nil {
			t.Error("a key has no certificate")
		}
	})
}
