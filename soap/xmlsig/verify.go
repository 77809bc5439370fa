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
}

// Signed is what a signature vouches for.
type Signed struct {
	// XML is the document or the element in canonical form, without the signature and without
	// comments. Read this, and not the original, which may hold more than was signed.
	XML    []byte
	Signer *x509.Certificate
}

// ErrUnsigned matches, with [errors.Is], the error for a document that has no signature at all.
var ErrUnsigned = errors.New("the document is not signed")

// mostAttempts bounds how many signatures over the same content are checked.
const mostAttempts = 8

// Verify checks the signature of a document, and gives what was signed. Of several signatures
// over that content, the first that holds and is trusted counts.
func Verify(document []byte, options VerifyOptions) (*Signed, error) {
	document, err := xmlio.ToUTF8(document, "")
	if err != nil {
		return nil, err
	}
	parsed, err := dsig.Parse(document, dsig.Limits{}, func(e dsig.Candidate) bool {
		inSignature := e.Parent != nil && e.Parent.Name.Space == dsig.Space
		return inSignature || e.Name == xmlio.Name{Space: dsig.Space, Local: "Signature"} || e.Name.Local == options.Element
	})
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

// signaturesOver gives those that claim to cover an element or, if there are none, the reason.
func signaturesOver(wanted dsig.Span, document *dsig.Document) (found []*dsig.Signature, reason error) {
	var anyRead bool
	for _, e := range document.Kept {
		if !e.Is(dsig.Space, "Signature") {
			continue
		}
		signature, err := document.ReadSignature(e)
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
	var claim dsig.Claim
	if err := claim.ReadX509Data(signature.KeyInfo); err != nil {
		return nil, err
	}
	trust := dsig.Trust{
		Roots: o.Roots, Pinned: o.Pinned, AllowWeak: o.AllowWeak, Now: o.Time,
		PinRemedy: remedy.PinDocumentSigner, WeakRemedy: remedy.AllowWeakDocument,
	}
	if trust.Now.IsZero() {
		trust.Now = time.Now()
	}
	verified, err := signature.Verify(claim, trust)
	if err != nil {
		return nil, err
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
	return &Signed{XML: content.Bytes(), Signer: verified.Signer}, nil
}
