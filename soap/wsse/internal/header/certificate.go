package header

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"slices"
	"strings"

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
		return Reference("<ds:X509Data><ds:X509IssuerSerial><ds:X509IssuerName>"+dsig.Escape(issuerName(certificate))+"</ds:X509IssuerName>"+
			"<ds:X509SerialNumber>"+certificate.SerialNumber.String()+"</ds:X509SerialNumber></ds:X509IssuerSerial></ds:X509Data>", "")
	case protection.KeyIdentifier:
		return Reference(binaryElement("KeyIdentifier", "", SubjectKeyIDType, dsig.SubjectKeyID(certificate)), "")
	case protection.Thumbprint:
		return Reference(binaryElement("KeyIdentifier", "", ThumbprintType, dsig.Thumbprint(certificate.Raw)), "")
	case protection.CertificatePath:
		return Reference(Pointer("#"+tokenID, PathType), PathType)
	}
	return Reference(Pointer("#"+tokenID, CertificateType), "")
}

// attributeSET is one level of a distinguished name. Package asn1 goes by the suffix.
type attributeSET []attribute

type attribute struct {
	Type  asn1.ObjectIdentifier
	Value asn1.RawValue
}

// issuerName writes a name as RFC 4514 does. Go's own form reorders it, uses keywords that other
// stacks do not know, and encodes an e-mail address anew, so that they would not find the certificate.
func issuerName(certificate *x509.Certificate) string {
	var sets []attributeSET
	_, _ = asn1.Unmarshal(certificate.RawIssuer, &sets) // x509 has parsed it
	var levels []string
	for _, set := range slices.Backward(sets) {
		var parts []string
		for _, a := range set {
			parts = append(parts, a.String())
		}
		levels = append(levels, strings.Join(parts, "+"))
	}
	return strings.Join(levels, ",")
}

// keywordTypes are CN, C, L, ST, STREET, O and OU.
var keywordTypes = []string{"2.5.4.3", "2.5.4.6", "2.5.4.7", "2.5.4.8", "2.5.4.9", "2.5.4.10", "2.5.4.11"}

func (a attribute) String() string {
	var text string
	if _, err := asn1.Unmarshal(a.Value.FullBytes, &text); err == nil && slices.Contains(keywordTypes, a.Type.String()) {
		return pkix.RDNSequence{{{Type: a.Type, Value: text}}}.String()
	}
	return fmt.Sprintf("%s=#%x", a.Type, a.Value.FullBytes)
}
