package wsse

import (
	"encoding/asn1"
	"errors"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// readClaim gathers the certificates that a message carries, and how its KeyInfo names the signer's.
func readClaim(e *envelope, keyInfo *dsig.Element) (dsig.Claim, error) {
	var claim dsig.Claim
	reference, err := keyInfo.Optional(securitySpace, "SecurityTokenReference")
	if err != nil {
		return claim, err
	}
	named, err := namedToken(e, reference)
	if err != nil {
		return claim, err
	}
	for _, token := range e.security.All(securitySpace, "BinarySecurityToken") {
		if err := readBinaryToken(&claim, token, token.Span == named); err != nil {
			return claim, err
		}
	}
	if named != (dsig.Span{}) && claim.Thumbprint == nil {
		return claim, fmt.Errorf("the KeyInfo refers to %s, which is not an X.509 token of the Security header", e.Describe(named))
	}
	return claim, errors.Join(claim.ReadX509Data(keyInfo), claim.ReadX509Data(reference), readKeyIdentifier(&claim, reference))
}

// namedToken gives the element that a SecurityTokenReference points to, or the zero Span.
func namedToken(e *envelope, reference *dsig.Element) (dsig.Span, error) {
	direct, err := reference.Optional(securitySpace, "Reference")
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
	if valueType != certificateType && valueType != pathType {
		return nil
	}
	data, err := token.Binary()
	if err != nil {
		return err
	}
	if valueType == pathType {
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
	identifier, err := reference.Optional(securitySpace, "KeyIdentifier")
	if identifier == nil {
		return err
	}
	value, err := identifier.Binary()
	if err != nil {
		return err
	}
	switch valueType, _ := identifier.Attr("", "ValueType"); valueType {
	case subjectKeyIDType:
		claim.SubjectKeyID = value
	case thumbprintType:
		claim.Thumbprint = value
	case certificateType:
		return claim.Carry(value)
	default:
		return fmt.Errorf("a KeyIdentifier of the type %.200q is not supported", valueType)
	}
	return nil
}
