package header

import (
	"crypto/x509"
	"encoding/asn1"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// BinaryTokens returns the tokens for a chain, of which the first certificate has the ID: one for
// each certificate, or one for the whole path.
func BinaryTokens(chain []*x509.Certificate, id string, asPath bool) string {
	attrs := DeclareWSSE + DeclareWSU + ` wsu:Id="` + id + `"`
	if asPath {
		var path []asn1.RawValue
		for _, certificate := range slices.Backward(chain) {
			path = append(path, asn1.RawValue{FullBytes: certificate.Raw})
		}
		der, _ := asn1.Marshal(path) // raw values are only framed, which cannot fail
		return binaryElement("BinarySecurityToken", attrs, PathType, der)
	}
	var tokens string
	for _, certificate := range chain {
		tokens += binaryElement("BinarySecurityToken", attrs, CertificateType, certificate.Raw)
		attrs = DeclareWSSE
	}
	return tokens
}

// CertificateReference returns the reference to a certificate, which uses the prefix ds. If the
// certificate is named by its token, tokenID is the ID of that.
func CertificateReference(certificate *x509.Certificate, name protection.KeyName, tokenID string) string {
	switch name {
	case protection.IssuerSerial:
		return Reference("<ds:X509Data><ds:X509IssuerSerial>"+dsig.IssuerSerial(certificate)+"</ds:X509IssuerSerial></ds:X509Data>", "")
	case protection.KeyIdentifier:
		return Reference(binaryElement("KeyIdentifier", "", SubjectKeyIDType, dsig.SubjectKeyID(certificate)), "")
	case protection.Thumbprint:
		return Reference(binaryElement("KeyIdentifier", "", ThumbprintType, dsig.Thumbprint(certificate.Raw)), "")
	case protection.CertificatePath:
		return Reference(Pointer("#"+tokenID, PathType), PathType)
	}
	return Reference(Pointer("#"+tokenID, CertificateType), "")
}
