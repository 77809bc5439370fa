package receiver

import (
	"encoding/asn1"
	"errors"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// readClaim gathers the certificates that a message carries, and how its KeyInfo names the signer's.
func readClaim(e *header.Envelope, keyInfo *dsig.Element) (dsig.Claim, error) {
	var claim dsig.Claim
	reference, err := keyInfo.Optional(header.Space, "SecurityTokenReference")
	if err != nil {
		return claim, err
	}
	named, err := namedToken(e, reference)
	if err != nil {
		return claim, err
	}
	for _, token := range e.Security.All(header.Space, "BinarySecurityToken") {
		if err := readBinaryToken(&claim, token, token.Span == named); err != nil {
			return claim, err
		}
	}
	for _, embedded := range reference.All(header.Space, "Embedded") {
		for _, token := range embedded.All(header.Space, "BinarySecurityToken") {
			if err := readBinaryToken(&claim, token, true); err != nil {
				return claim, err
			}
		}
	}
	if named != (dsig.Span{}) && claim.Thumbprint == nil {
		return claim, fmt.Errorf("the KeyInfo refers to %s, which is not an X.509 token of the Security header", e.Describe(named))
	}
	return claim, errors.Join(claim.ReadX509Data(keyInfo), claim.ReadX509Data(reference), readKeyIdentifier(&claim, reference))
}

// namedToken returns the element that a SecurityTokenReference points to, or the zero Span.
func namedToken(e *header.Envelope, reference *dsig.Element) (dsig.Span, error) {
	direct, err := reference.Optional(header.Space, "Reference")
	if direct == nil {
		return dsig.Span{}, err
	}
	uri, _ := direct.Attr("", "URI")
	id, isLocal := strings.CutPrefix(uri, "#")
	if !isLocal {
		return dsig.Span{}, fmt.Errorf("the reference %.100q to the key leads outside the message", uri)
	}
	return e.Find(id)
}

// readBinaryToken passes over a token that is not X.509.
func readBinaryToken(claim *dsig.Claim, token *dsig.Element, isSigners bool) error {
	valueType, _ := token.Attr("", "ValueType")
	if valueType != header.CertificateType && valueType != header.PathType {
		return nil
	}
	data, err := token.Binary()
	if err != nil {
		return err
	}
	if valueType == header.PathType {
		var path asn1.RawValue
		if _, err := asn1.Unmarshal(data, &path); err != nil {
			return fmt.Errorf("the certificate path cannot be read: %w", err)
		}
		data = path.Bytes
	}
	// A path ends with the signer.
	for len(data) > 0 {
		var certificate asn1.RawValue
		if data, err = asn1.Unmarshal(data, &certificate); err != nil {
			return fmt.Errorf("a certificate that was sent cannot be read: %w", err)
		}
		if err := claim.Carry(certificate.FullBytes); err != nil {
			return err
		}
		if isSigners {
			claim.Thumbprint = dsig.Thumbprint(certificate.FullBytes)
		}
	}
	return nil
}

func readKeyIdentifier(claim *dsig.Claim, reference *dsig.Element) error {
	identifier, err := reference.Optional(header.Space, "KeyIdentifier")
	if identifier == nil {
		return err
	}
	valueType, _ := identifier.Attr("", "ValueType")
	if strings.Contains(valueType, "saml-token-profile") {
		return nil // assertions are not evaluated, so the signer must be one of those that are pinned
	}
	value, err := identifier.Binary()
	if err != nil {
		return err
	}
	switch valueType {
	case header.SubjectKeyIDType:
		claim.SubjectKeyID = value
	case header.ThumbprintType:
		claim.Thumbprint = value
	case header.CertificateType:
		return claim.Carry(value)
	default:
		return fmt.Errorf("a KeyIdentifier of the type %.200q is not supported", valueType)
	}
	return nil
}
