package wsse

import (
	"cmp"
	"crypto"
	"crypto/tls"
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// usualParts are what is signed unless an option says otherwise.
var usualParts = protection.Parts{protection.Timestamp, protection.Body, protection.Addressing, protection.DeclaredHeaders}

// WithSignature signs each message that a client or a handler sends: its body, a timestamp, its
// addressing headers and the headers that the contract declares for it. The certificate's key is any
// [crypto.Signer] for RSA or ECDSA. If it cannot be used, each message fails with the reason.
func WithSignature(certificate tls.Certificate, options ...SignOption) soap.Option {
	s := &signer{Signature: protection.Signature{Key: protection.CertificateKey, Parts: usualParts}}
	for _, option := range options {
		if option != nil {
			option(s)
		}
	}
	s.Parts = s.Parts.With(s.more...)
	key, err := dsig.NewKey(certificate, s.Hash)
	if err = cmp.Or(s.err, err); err != nil {
		err = fmt.Errorf("signing the message: %w", err)
	}
	return configure(func(c *config) { c.send.Signature, c.keys.Own, c.unusable.signing = s.Signature, key, err })
}

// SignOption adjusts [WithSignature].
type SignOption func(*signer)

type signer struct {
	protection.Signature
	more protection.Parts
	err  error
}

// SignOnly signs these parts in place of the usual ones, where a message has them. A timestamp is
// added only if it is among them. Some services want just the [Body]. WCF wants the [Timestamp]
// and [To] from a client that logs in with a certificate under TLS.
func SignOnly(parts ...Part) SignOption {
	return func(s *signer) {
		set, err := partsOf(parts)
		if len(set) == 0 || set.Has(protection.MainSignature) {
			err = errors.New("wsse.SignOnly needs at least one part, and a signature cannot sign itself")
		}
		s.Parts, s.err = set, cmp.Or(s.err, err)
	}
}

// SignHeaders also signs these headers, where a message has them.
func SignHeaders(names ...xsd.QName) SignOption {
	return func(s *signer) {
		for _, name := range names {
			part := protection.Header(name.Space, name.Local)
			s.more, s.Except = s.more.With(part), s.Except.Without(part)
		}
	}
}

// SkipHeaders leaves these headers unsigned, for a peer that refuses a wsu:Id on them. The body and
// the timestamp are not headers, and naming them is an error: use [SignOnly].
func SkipHeaders(names ...xsd.QName) SignOption {
	return func(s *signer) {
		for _, name := range names {
			isBody := name.Local == "Body" && (name.Space == "" || name.Space == ns.Envelope11 || name.Space == ns.Envelope12)
			if isBody || name == (xsd.QName{Space: header.UtilitySpace, Local: "Timestamp"}) {
				s.err = fmt.Errorf("wsse.SkipHeaders names the %s, which is not a header; choose the parts with wsse.SignOnly", name.Local)
			}
			s.Except = s.Except.With(protection.Header(name.Space, name.Local))
		}
	}
}

// SignTokens also signs the certificate, and any UsernameToken or assertion. The certificate is then
// sent, however the key is named, unless an assertion holds it.
func SignTokens() SignOption {
	return func(s *signer) {
		s.more = s.more.With(protection.Token, protection.UsernameToken, protection.Assertion)
	}
}

// KeyName is a way for a message to say whose key signs or decrypts it.
type KeyName uint8

// The ways to name a key. With IssuerSerial, KeyIdentifier and Thumbprint, the receiver must have the
// certificate already.
const (
	BinaryToken     KeyName = iota // the certificate itself in a BinarySecurityToken, and each intermediate in another
	IssuerSerial                   // its issuer and serial number
	KeyIdentifier                  // its subject key identifier
	Thumbprint                     // its SHA-1 thumbprint
	CertificatePath                // its chain in one token, as X509PKIPathv1, which is how WSS4J wants intermediates
	HolderOfKey                    // the ID of the assertion that [WithAssertion] sends, which holds the certificate
)

// NameKeyBy sets how the key is named. The default is [BinaryToken].
func NameKeyBy(name KeyName) SignOption {
	return func(s *signer) {
		if s.Name = protection.KeyName(name); name > HolderOfKey {
			s.err = fmt.Errorf("%d is not a KeyName", name)
		}
	}
}

// InclusivePrefixes signs the meanings of these prefixes even where no name uses them. "#default"
// is the default namespace. Those that values use, as in xsi:type, are added by themselves.
func InclusivePrefixes(prefixes ...string) SignOption {
	return func(s *signer) { s.Prefixes = append(s.Prefixes, prefixes...) }
}

// Hash sets the hash of the digests and of the signature: [crypto.SHA256], which is the default,
// SHA384, SHA512 or, for a peer that knows no other, SHA1.
func Hash(hash crypto.Hash) SignOption { return func(s *signer) { s.Hash = hash } }

// PSS signs with RSA-PSS, as in sha256-rsa-MGF1. A receiver accepts that without an option.
func PSS() SignOption { return func(s *signer) { s.PSS = true } }

// WithConfirmation ties each reply to its request, by signature confirmation. Give it to both sides. A
// handler that requires signatures repeats the request's in its reply, and a client refuses a reply
// that does not repeat the signature which it sent.
func WithConfirmation() soap.Option { return configure(func(c *config) { c.confirms = true }) }
