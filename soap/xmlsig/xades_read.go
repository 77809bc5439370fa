package xmlsig

import (
	"cmp"
	"crypto"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// properties are the signed properties of a signature that has not been verified yet.
type properties struct {
	XAdES
	// hasTime tells a SigningTime of the year 1, which some signers write for one never set, from none.
	hasTime bool
	// zoneDoubt is how far SigningTime can be from the truth, if it was written without a zone.
	zoneDoubt time.Duration
	// certificates are the signer's and perhaps others of its chain.
	certificates []certificateID
}

// findProperties returns the SignedProperties of a signature, or nil if it is not XAdES. They must
// be its own: inside it, aimed at it, and covered by one of its references.
func findProperties(signature *dsig.Signature) (*dsig.Element, error) {
	var found []*dsig.Element
	for _, object := range signature.Element.All(dsig.Space, "Object") {
		for _, child := range object.Children {
			if isXAdES(child.Name.Space) && child.Name.Local == "QualifyingProperties" {
				found = append(found, child.All(child.Name.Space, "SignedProperties")...)
			}
		}
	}
	// Nothing signs the elements around the properties, so anyone can rename those. The name of what
	// a reference covers is signed, and unlike its Type it is spelled the same by every signer.
	refersToSome := slices.ContainsFunc(signature.References, func(r dsig.Reference) bool {
		return isXAdES(r.Name.Space) && r.Name.Local == "SignedProperties"
	})
	switch {
	case len(found) > 1:
		return nil, errors.New("the signature has more than one SignedProperties")
	case len(found) == 0 && refersToSome:
		return nil, errors.New("the SignedProperties are not among the QualifyingProperties of their signature")
	case len(found) == 0:
		return nil, nil
	case referenceTo(found[0].Span, signature) < 0:
		return nil, errors.New("no reference of the signature covers its SignedProperties")
	}
	id, hasID := signature.Element.Attr("", "Id")
	if target, _ := found[0].Parent.Attr("", "Target"); hasID && target != "#"+id && target != id {
		return nil, fmt.Errorf("the QualifyingProperties have the target %.80q, but are in the signature %.80q", target, id)
	}
	return found[0], nil
}

// readProperties returns nil if a signature is not XAdES.
func readProperties(signature *dsig.Signature) (*properties, error) {
	signed, err := findProperties(signature)
	if signed == nil {
		return nil, err
	}
	var r propertyReader
	var p properties
	all := r.at(signed, "SignedSignatureProperties")
	if at := r.at(all, "SigningTime"); at != nil {
		p.hasTime = true
		p.SigningTime, p.zoneDoubt = r.time(at)
	}
	for _, cert := range slices.Concat(childrenOf(r.at(all, "SigningCertificate"), "Cert"), childrenOf(r.at(all, "SigningCertificateV2"), "Cert")) {
		p.certificates = append(p.certificates, r.certificateID(cert))
	}
	if len(p.certificates) > mostNamedCertificates {
		return nil, fmt.Errorf("the properties name more than %d certificates", mostNamedCertificates)
	}
	if identifier := r.at(all, "SignaturePolicyIdentifier"); identifier != nil {
		p.Policy = r.policy(identifier)
	}
	for _, role := range childrenOf(r.at(cmp.Or(r.at(all, "SignerRole"), r.at(all, "SignerRoleV2")), "ClaimedRoles"), "ClaimedRole") {
		p.Roles = append(p.Roles, role.Text())
	}
	return &p, r.err
}

// propertyReader reads the parts of properties, and keeps its first error.
type propertyReader struct{ err error }

func (r *propertyReader) fail(err error) { r.err = cmp.Or(r.err, err) }

// at returns the descendant at a path, or nil if a step is missing. A step that repeats is an error.
func (r *propertyReader) at(e *dsig.Element, path ...string) *dsig.Element {
	for _, local := range path {
		if e == nil {
			break
		}
		child, err := e.Optional(e.Name.Space, local)
		r.fail(err)
		e = child
	}
	return e
}

// required returns a child that must be there once. If it is not, it returns an empty element.
func (r *propertyReader) required(parent *dsig.Element, space, local string) *dsig.Element {
	child, err := parent.Only(space, local)
	r.fail(err)
	return cmp.Or(child, new(dsig.Element))
}

func childrenOf(parent *dsig.Element, local string) []*dsig.Element {
	if parent == nil {
		return nil
	}
	return parent.All(parent.Name.Space, local)
}

func (r *propertyReader) binary(e *dsig.Element) []byte {
	data, err := e.Binary()
	r.fail(err)
	return data
}

func (r *propertyReader) time(e *dsig.Element) (at time.Time, zoneDoubt time.Duration) {
	const widestZone = 14 * time.Hour
	if at, err := time.Parse(time.RFC3339, e.Text()); err == nil {
		return at, 0
	}
	at, err := time.Parse("2006-01-02T15:04:05", e.Text())
	if err != nil {
		r.fail(fmt.Errorf("the SigningTime %.80q is not a date and time", e.Text()))
	}
	return at, widestZone
}

// digest reads a DigestMethod and a DigestValue. It returns the error for a hash that is not supported.
func (r *propertyReader) digest(parent *dsig.Element) (crypto.Hash, []byte, error) {
	hash, err := dsig.ReadDigestMethod(r.required(parent, dsig.Space, "DigestMethod"))
	if err != nil {
		return 0, nil, err
	}
	return hash, r.binary(r.required(parent, dsig.Space, "DigestValue")), nil
}

func (r *propertyReader) policy(identifier *dsig.Element) *Policy {
	policy, space := new(Policy), identifier.Name.Space
	if r.at(identifier, "SignaturePolicyImplied") != nil {
		return policy
	}
	explicit := r.required(identifier, space, "SignaturePolicyId")
	policy.ID = r.required(r.required(explicit, space, "SigPolicyId"), space, "Identifier").Text()
	policy.Hash, policy.Digest, _ = r.digest(r.required(explicit, space, "SigPolicyHash")) // its hash matters only to one who demands the policy
	for _, qualifier := range childrenOf(r.at(explicit, "SigPolicyQualifiers"), "SigPolicyQualifier") {
		for _, url := range childrenOf(qualifier, "SPURI") {
			policy.URL = cmp.Or(policy.URL, url.Text())
		}
	}
	return policy
}

func (r *propertyReader) certificateID(cert *dsig.Element) (id certificateID) {
	var err error
	id.hash, id.digest, err = r.digest(r.required(cert, cert.Name.Space, "CertDigest"))
	r.fail(err)
	if written := r.at(cert, "IssuerSerial"); written != nil {
		id.issuer = r.required(written, dsig.Space, "X509IssuerName")
		id.serial = r.required(written, dsig.Space, "X509SerialNumber")
	}
	if written := r.at(cert, "IssuerSerialV2"); written != nil {
		id.encodedIssuerSerial = r.binary(written)
	}
	return id
}
