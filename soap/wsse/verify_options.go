package wsse

import (
	"crypto/x509"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

// VerifyOption adjusts [RequireSignature].
type VerifyOption func(*verifier)

// Pin trusts these signers, whoever issued their certificates, until those expire. It is also how
// the receiver learns a certificate that messages only name.
func Pin(certificates ...*x509.Certificate) VerifyOption {
	return func(v *verifier) { v.trust.Pinned = append(v.trust.Pinned, certificates...) }
}

// AllowWeakAlgorithms accepts SHA-1, RSA keys from 1024 bits, and the curve P-224.
func AllowWeakAlgorithms() VerifyOption { return func(v *verifier) { v.trust.AllowWeak = true } }

// AllowUnsignedHeaders lets these headers reach the program though they are not signed.
func AllowUnsignedHeaders(names ...xsd.QName) VerifyOption {
	return func(v *verifier) { v.unsignedHeaders = append(v.unsignedHeaders, names...) }
}

// AllowUnsignedAttachments lets the MIME parts of SOAP with Attachments reach the program, though
// no signature covers them. MTOM needs no option, since its parts are signed with the body.
func AllowUnsignedAttachments() VerifyOption {
	return func(v *verifier) { v.unsignedAttachments = true }
}

// AllowUnsignedPrefixes accepts a value such as xsi:type="t:Card" whatever t stands for, though
// the sender's signature does not cover that.
func AllowUnsignedPrefixes() VerifyOption { return func(v *verifier) { v.unsignedPrefixes = true } }
