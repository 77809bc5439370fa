package xmlsig

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// VerifyOptions say who must have signed what. Without ID or Element, that is the whole document.
type VerifyOptions struct {
	// Roots are the authorities that vouch for signers. Nil means none, and not the system's.
	Roots *x509.CertPool
	// Pinned are signers who are trusted whoever issued their certificates.
	Pinned []*x509.Certificate
	// ID chooses the element that must be signed, by its attribute Id, ID or id.
	ID string
	// Element chooses it by its local name, which no other element may have.
	Element string
	// AllowWeak accepts SHA-1, RSA keys of 1024 bits or more, and the curve P-224.
	AllowWeak bool
	// Time is when the certificates must be valid. The default is now.
	Time time.Time
	// Policy, if not nil, demands a XAdES-EPES signature that names a policy with this ID and, if
	// Digest is set, with this digest. Its URL is not compared.
	Policy *Policy
}

// Signed is what a signature vouches for.
type Signed struct {
	// XML is the document or the element in canonical form, without the signature and without
	// comments. Read this, and not the original, which may hold more than was signed.
	XML    []byte
	Signer *x509.Certificate
	// XAdES is the signed properties, or nil if the signature has none.
	XAdES *XAdES
}

// ErrUnsigned matches, with [errors.Is], the error for a document that has no signature at all,
// or only a placeholder.
var ErrUnsigned = errors.New("the document is not signed")

// mostAttempts bounds how many signatures over the same content are checked.
const mostAttempts = 8

// Verify checks the signature of a document, and returns what was signed. Of several signatures
// over that content, the first that holds and is trusted counts.
//
// If the signature has XAdES properties, of version 1.3.2 or 1.2.2, it must cover them. They must
// name the signer's certificate, and a signing time must lie within its validity and not in the
// future. Unsigned properties, such as time stamps, are not checked, and neither is revocation.
//
// The only XPath transforms that it accepts are those that leave out signatures, with any prefix:
// not(ancestor-or-self::ds:Signature), a Filter 2.0 that subtracts /descendant::ds:Signature or
// //ds:Signature, and the forms with here() that the two standards give for an enveloped signature.
func Verify(document []byte, options VerifyOptions) (*Signed, error) {
	document, err := xmlio.ToUTF8(document, "")
	if err != nil {
		return nil, err
	}
	parsed, err := dsig.Parse(document, dsig.Limits{}, func(e dsig.Candidate) bool { return belongsToSignature(e) || e.Name.Local == options.Element })
	if err != nil {
		return nil, err
	}
	wanted, err := options.wantedIn(parsed)
	if err != nil {
		return nil, err
	}
	signatures, refusal := signaturesOver(wanted, parsed)
	for i, signature := range signatures[:min(len(signatures), mostAttempts)] {
		signed, err := options.verify(signature, wanted, parsed)
		if err == nil {
			return signed, nil
		}
		if i == 0 {
			refusal = err
		}
	}
	return nil, refusal
}

func (o VerifyOptions) wantedIn(document *dsig.Document) (dsig.Span, error) {
	wanted, err := elementOrRoot(document, o.ID)
	if err != nil || o.Element == "" {
		return wanted, err
	}
	var named []dsig.Span
	for _, e := range document.Kept {
		if e.Name.Local == o.Element && (o.ID == "" || e.Span == wanted) {
			named = append(named, e.Span)
		}
	}
	if len(named) != 1 {
		return wanted, fmt.Errorf("%d elements fit the name %q, want one; VerifyOptions.ID chooses among several", len(named), o.Element)
	}
	return named[0], nil
}

// signaturesOver returns those that claim to cover an element or, if there are none, the reason.
func signaturesOver(wanted dsig.Span, document *dsig.Document) (found []*dsig.Signature, reason error) {
	var anyRead bool
	for _, e := range document.Kept {
		if !e.Is(dsig.Space, "Signature") || isPlaceholder(e) {
			continue
		}
		signature, err := document.ReadDocumentSignature(e)
		reason = cmp.Or(reason, err)
		if err != nil {
			continue
		}
		anyRead = true
		if referenceTo(wanted, signature) >= 0 {
			found = append(found, signature)
		}
	}
	switch {
	case len(found) > 0 || reason != nil:
		return found, reason
	case anyRead:
		return nil, fmt.Errorf("no signature is over %s; VerifyOptions.ID or Element chooses another", document.Describe(wanted))
	}
	return nil, ErrUnsigned
}

func referenceTo(element dsig.Span, signature *dsig.Signature) int {
	return slices.IndexFunc(signature.References, func(r dsig.Reference) bool { return r.Element == element })
}

func (o VerifyOptions) verify(signature *dsig.Signature, wanted dsig.Span, document *dsig.Document) (*Signed, error) {
	verified, xades, err := o.check(signature)
	if err != nil {
		return nil, err
	}
	if o.Policy != nil {
		if err := o.Policy.checkFollowedBy(xades); err != nil {
			return nil, err
		}
	}
	reference := signature.References[referenceTo(wanted, signature)]
	if _, doubtful := verified.Usage.Doubtful(); !doubtful {
		// Without their declarations, values such as xsi:type could not be read.
		reference.Form.Prefixes = slices.Concat(reference.Form.Prefixes, verified.Usage.Prefixes())
	}
	content := bytes.NewBuffer(make([]byte, 0, wanted.End-wanted.Start))
	if err := document.Canonicalize(content, reference.Selection, reference.Form, nil); err != nil {
		return nil, err
	}
	return &Signed{XML: content.Bytes(), Signer: verified.Signer, XAdES: xades}, nil
}

// check verifies a signature, and then its properties if it has any.
func (o VerifyOptions) check(signature *dsig.Signature) (*dsig.Verified, *XAdES, error) {
	var claim dsig.Claim
	if err := claim.ReadX509Data(signature.KeyInfo); err != nil {
		return nil, nil, err
	}
	properties, err := readProperties(signature)
	if err != nil {
		return nil, nil, fmt.Errorf("XAdES: %w", err)
	}
	if properties != nil {
		// A renewed certificate can have the key of the old one, and both can be pinned.
		claim.Prefers = func(c *x509.Certificate) bool { return properties.idOf(c) != nil }
	}
	now := time.Now()
	trust := dsig.Trust{
		Roots: o.Roots, Pinned: o.Pinned, AllowWeak: o.AllowWeak, Now: o.Time,
		PinRemedy: remedy.PinDocumentSigner, WeakRemedy: remedy.AllowWeakDocument,
	}
	if trust.Now.IsZero() {
		trust.Now = now
	}
	verified, err := signature.Verify(claim, trust)
	if err != nil || properties == nil {
		return verified, nil, err
	}
	if trust.Now.After(now) {
		now = trust.Now
	}
	signedKeyInfo := claim.Carries(verified.Signer) && referenceTo(signature.KeyInfo.Span, signature) >= 0
	if err := properties.check(verified.Signer, signedKeyInfo, now); err != nil {
		return nil, nil, fmt.Errorf("XAdES: %w", err)
	}
	return verified, &properties.XAdES, nil
}
