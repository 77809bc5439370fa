package wsse

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// binaryTokens gives the certificate, with an ID, and then any that a receiver needs to reach a root.
func (s *signer) binaryTokens(id string) string {
	var tokens string
	for i, certificate := range s.key.Chain {
		attrs := declareWSSE
		if i == 0 {
			attrs += declareWSU + ` wsu:Id="` + id + `"`
		}
		tokens += binaryElement("BinarySecurityToken", attrs, certificateType, certificate.Raw)
	}
	return tokens
}

func binaryElement(local, attrs, valueType string, value []byte) string {
	return fmt.Sprintf(`<wsse:%s%s EncodingType="%s" ValueType="%s">%s</wsse:%[1]s>`,
		local, attrs, base64Encoding, valueType, base64.StdEncoding.EncodeToString(value))
}

func (s *signer) keyInfo(tokenID string) string {
	var name string
	switch certificate := s.key.Chain[0]; s.keyName {
	case BinaryToken:
		name = `<wsse:Reference URI="#` + tokenID + `" ValueType="` + certificateType + `"/>`
	case IssuerSerial:
		name = "<ds:X509Data><ds:X509IssuerSerial><ds:X509IssuerName>" + dsig.Escape(issuerName(certificate)) + "</ds:X509IssuerName>" +
			"<ds:X509SerialNumber>" + certificate.SerialNumber.String() + "</ds:X509SerialNumber></ds:X509IssuerSerial></ds:X509Data>"
	case KeyIdentifier:
		name = binaryElement("KeyIdentifier", "", subjectKeyIDType, dsig.SubjectKeyID(certificate))
	case Thumbprint:
		name = binaryElement("KeyIdentifier", "", thumbprintType, dsig.Thumbprint(certificate.Raw))
	}
	return "<wsse:SecurityTokenReference" + declareWSSE + ">" + name + "</wsse:SecurityTokenReference>"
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
