package header

import (
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

const (
	saml11Space = "urn:oasis:names:tc:SAML:1.0:assertion"
	saml20Space = "urn:oasis:names:tc:SAML:2.0:assertion"
)

// Assertion is a SAML assertion that the user has obtained.
type Assertion struct {
	// XML is its element, byte for byte.
	XML string
	// ID is empty for an EncryptedAssertion.
	ID      string
	Version protection.SAML
}

// IsAssertion reports whether an element is a SAML assertion, which may be encrypted.
func IsAssertion(name xmlio.Name) bool {
	return (name.Space == saml11Space || name.Space == saml20Space) && (name.Local == "Assertion" || name.Local == "EncryptedAssertion")
}

// ParseAssertion reads a document whose root is an assertion.
func ParseAssertion(document []byte) (*Assertion, error) {
	document, err := xmlio.ToUTF8(document, "")
	if err != nil {
		return nil, fmt.Errorf("the assertion cannot be read: %w", err)
	}
	parsed, err := dsig.Parse(document, dsig.Limits{}, func(c dsig.Candidate) bool { return c.Depth == 0 })
	if err != nil {
		return nil, fmt.Errorf("the assertion is not well-formed XML with all its prefixes declared: %w", err)
	}
	root := parsed.Kept[0]
	if !IsAssertion(root.Name) {
		return nil, fmt.Errorf("found the element %.200q, want an Assertion of SAML 1.1 or 2.0", root.Name)
	}
	a := &Assertion{XML: string(document[root.Start:root.End]), Version: protection.SAML20}
	a.ID, _ = root.Attr("", "ID")
	if root.Name.Space == saml11Space {
		a.Version = protection.SAML11
		a.ID, _ = root.Attr("", "AssertionID")
	}
	return a, nil
}

// ErrNoID is the error for an assertion that a signature must refer to, and cannot.
var ErrNoID = errors.New("the assertion shows no ID, so a signature can neither cover it nor name it")

// Reference returns the reference by which a signature says that the assertion holds its key.
func (a *Assertion) Reference() string {
	valueType, tokenType := oasis11+"saml-token-profile-1.1#SAMLID", oasis11+"saml-token-profile-1.1#SAMLV2.0"
	if a.Version == protection.SAML11 {
		valueType, tokenType = oasis11+"saml-token-profile-1.0#SAMLAssertionID", oasis11+"saml-token-profile-1.1#SAMLV1.1"
	}
	return Reference(`<wsse:KeyIdentifier ValueType="`+valueType+`">`+dsig.Escape(a.ID)+"</wsse:KeyIdentifier>", tokenType)
}
