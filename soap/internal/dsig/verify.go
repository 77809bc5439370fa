package dsig

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"fmt"
	"hash"
	"slices"
)

// Verified is a signature that holds.
type Verified struct {
	Signer *x509.Certificate
	// Identity is the same for every copy of the signature. It is made of the key and of what was
	// signed, and not of the value, which can be spelled in many ways.
	Identity [sha256.Size]byte
	Usage    Usage
}

// Verify checks who signed, and only then the digests, so that a stranger's references cost nothing.
func (s *Signature) Verify(claim Claim, trust Trust) (*Verified, error) {
	if s.UsesSecret() {
		return nil, errors.New("the signature is an HMAC, which is not accepted, only RSA and ECDSA")
	}
	digest, err := s.digestSignedInfo(s.hash.New(), trust)
	if err != nil {
		return nil, err
	}
	signer, err := s.findSigner(digest, claim, trust)
	if err != nil {
		return nil, err
	}
	return s.checkReferences(&Verified{Signer: signer, Identity: sha256.Sum256(slices.Concat(digest, signer.RawSubjectPublicKeyInfo))})
}

// VerifyWithSecret checks an HMAC, of which it accepts no shortened form. The result has no Signer.
func (s *Signature) VerifyWithSecret(secret []byte, trust Trust) (*Verified, error) {
	if !s.UsesSecret() {
		return nil, errors.New("the signature is made with a private key, want an HMAC with the shared one")
	}
	want, err := s.digestSignedInfo(hmac.New(s.hash.New, secret), trust)
	if err != nil {
		return nil, err
	}
	if !hmac.Equal(s.Value, want) {
		return nil, errWrongValue
	}
	return s.checkReferences(&Verified{Identity: sha256.Sum256(want)})
}

var errWrongValue = errors.New("the signature value is wrong: SignedInfo has changed, or another key made it")

func (s *Signature) digestSignedInfo(hash hash.Hash, trust Trust) ([]byte, error) {
	usesSHA1 := s.hash == crypto.SHA1 || slices.ContainsFunc(s.References, func(r Reference) bool { return r.hash == crypto.SHA1 })
	if usesSHA1 && !trust.AllowWeak {
		return nil, trust.WeakRemedy.For(errors.New("the signature uses SHA-1, which is weak"))
	}
	err := s.document.Canonicalize(hash, Selection{Element: s.signedInfo}, s.form, nil)
	return hash.Sum(nil), err
}

func (s *Signature) checkReferences(verified *Verified) (*Verified, error) {
	for _, r := range s.References {
		hash := r.hash.New()
		if err := s.document.Canonicalize(hash, r.Selection, r.Form, &verified.Usage); err != nil {
			return nil, err
		}
		if !bytes.Equal(hash.Sum(nil), r.digest) {
			return nil, fmt.Errorf("%s has changed since it was signed", s.document.Describe(r.Element))
		}
	}
	return verified, nil
}

// findSigner tries each certificate that fits the claim, since a renewed one can share its key with the old.
func (s *Signature) findSigner(digest []byte, claim Claim, trust Trust) (*x509.Certificate, error) {
	if trust.Roots == nil && len(trust.Pinned) == 0 {
		return nil, trust.PinRemedy.For(errors.New("nobody is trusted, since there are no roots and the signer's certificate is not known"))
	}
	candidates := claim.candidates(trust.Pinned)
	if len(candidates) == 0 {
		return nil, trust.PinRemedy.For(errors.New("the signer's certificate was not sent, and is not known"))
	}
	var distrust error
	for _, candidate := range candidates {
		var err error
		switch {
		case s.madeBy(candidate, digest):
			err = trust.check(candidate, claim.carried)
		case shortKeySize(candidate) == len(s.Value) && len(s.Value) > 0:
			err = errShortKey(candidate)
		default:
			continue
		}
		if err == nil {
			return candidate, nil
		}
		distrust = cmp.Or(distrust, fmt.Errorf("the certificate of %.200q is refused: %w", candidate.Subject, err))
	}
	return nil, cmp.Or(distrust, errWrongValue)
}

// Describe names an element and its line, for an error.
func (d *Document) Describe(element Span) string {
	name := d.Data[element.Start+len("<"):]
	name = name[:bytes.IndexAny(name, " \t\r\n/>")]
	return fmt.Sprintf("the element %.80s on line %d", name, 1+bytes.Count(d.Data[:element.Start], []byte{'\n'}))
}
