package wsse

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/receiver"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ErrRefused matches, with [errors.Is], the error for a message that lacks the protection which is required.
var ErrRefused = errors.New("the security of the message could not be verified")

// refusal is all that the sender of such a request learns.
var refusal = fault("InvalidSecurity", ErrRefused.Error())

func refused(cause error) error { return fmt.Errorf("%w: %w", ErrRefused, cause) }

// RequireSignature refuses each message that a client or a handler receives, unless its body and a
// timestamp are signed by someone whom roots vouch for, and it is neither stale nor a replay. Headers
// that are not signed are kept from the program. Nil roots vouch for nobody, which suits [Pin].
//
// A handler logs why it refused, and does not tell its caller. A client still gets a fault that has
// no signature at all, with [soap.Fault.Unsigned] set.
func RequireSignature(roots *x509.CertPool, options ...VerifyOption) soap.Option {
	v := newVerifier(roots, options)
	return configure(func(c *config) { c.demand.Signature, c.verifier, c.unusable.verifying = v.demand(), v, v.err })
}

type signerKey struct{}

// Signer returns the certificate that signed the request which a method is serving, or that opened
// its conversation. It returns nil without [RequireSignature]. A client finds the signer of a reply
// with [soap.ReadResponse].
func Signer(ctx context.Context) *x509.Certificate {
	certificate, _ := ctx.Value(signerKey{}).(*x509.Certificate)
	return certificate
}

// Verify checks the signature of a saved envelope, as [RequireSignature] would have at the given time.
// It returns the envelope in UTF-8 without its unsigned headers, and the signer. Decode the result with
// [soap.Operation.DecodeRequest] or DecodeResponse. Verify does not decrypt, or look for replays.
func Verify(envelope []byte, at time.Time, roots *x509.CertPool, options ...VerifyOption) (verified []byte, signer *x509.Certificate, err error) {
	v := newVerifier(roots, options)
	text, err := xmlio.ToUTF8(envelope, "")
	if err = errors.Join(v.err, err); err != nil {
		return nil, nil, err
	}
	in := &soap.Arrival{Envelope: soap.Envelope{XML: dsig.LabelledUTF8(text), IsRequest: true}}
	message, err := receiver.Parse(in, "")
	if err == nil {
		_, err = message.Open(&receiver.Job{Message: protection.Message{Signature: v.demand()}, Trust: v.trustAt(at), Allowed: v.allowed})
	}
	if err != nil {
		return nil, nil, refused(err)
	}
	return in.XML, in.Signer, nil
}

// VerifyOption adjusts how signatures are checked.
type VerifyOption func(*verifier)

type verifier struct {
	trust   dsig.Trust
	allowed receiver.Allowed
	parts   protection.Parts
	seen    Store
	err     error
}

func newVerifier(roots *x509.CertPool, options []VerifyOption) verifier {
	v := verifier{trust: dsig.Trust{Roots: roots}, parts: protection.Parts{protection.Body, protection.Timestamp}, seen: newMemory(mostReplays)}
	for _, option := range options {
		if option != nil {
			option(&v)
		}
	}
	return v
}

func (v verifier) demand() protection.Signature {
	return protection.Signature{Key: protection.CertificateKey, Parts: v.parts}
}

func (v verifier) trustAt(now time.Time) dsig.Trust {
	v.trust.Now, v.trust.PinRemedy, v.trust.WeakRemedy = now, remedy.PinSigner, remedy.AllowWeakSignature
	return v.trust
}

// SignedParts requires these parts to be signed, in place of the body and the timestamp. If [Body],
// [Timestamp] or [To] is listed, a message must have it. Other parts must be signed only if they are
// present.
//
// Without the timestamp, a replay cannot be detected. Without the body, the signature only shows who is
// calling: TLS must protect the message, and unsigned headers reach the program.
func SignedParts(parts ...Part) VerifyOption {
	return func(v *verifier) {
		set, err := partsOf(parts)
		if err == nil && !set.Has(protection.Body) && !set.Has(protection.Timestamp) {
			err = errors.New("wsse.SignedParts needs the Body or the Timestamp, since any old signature would otherwise do")
		}
		v.parts, v.err = set, cmp.Or(v.err, err)
	}
}

// Pin trusts these certificates until they expire, whoever issued them. Use it also for a signer whose
// messages name its certificate without sending it, and for an authority that signs with SHA-1.
func Pin(certificates ...*x509.Certificate) VerifyOption {
	return func(v *verifier) { v.trust.Pinned = append(v.trust.Pinned, certificates...) }
}

// AllowWeakAlgorithms accepts SHA-1, RSA keys from 1024 bits, and the curve P-224. With
// [FromPolicy] it consents to the policy's algorithm suite, both for signing and for encrypting.
func AllowWeakAlgorithms() VerifyOption { return func(v *verifier) { v.trust.AllowWeak = true } }

// AllowUnsignedReplies lets a client accept a reply that has no signature at all, for a service that
// signs only some. Such a reply has [soap.Message.Unsigned] set, and could come from anyone.
func AllowUnsignedReplies() VerifyOption {
	return func(v *verifier) { v.allowed.UnsignedReplies = true }
}

// AllowUnsignedHeaders lets these headers reach the program though they are not signed.
func AllowUnsignedHeaders(names ...xsd.QName) VerifyOption {
	return func(v *verifier) { v.allowed.UnsignedHeaders = append(v.allowed.UnsignedHeaders, names...) }
}

// AllowUnsignedAttachments lets the MIME parts of SOAP with Attachments reach the program, though
// no signature covers them. MTOM needs no option, since its parts are signed with the body.
func AllowUnsignedAttachments() VerifyOption {
	return func(v *verifier) { v.allowed.UnsignedAttachments = true }
}

// AllowUnsignedPrefixes accepts a value such as xsi:type="t:Card" whatever t stands for, though
// the sender's signature does not cover that.
func AllowUnsignedPrefixes() VerifyOption {
	return func(v *verifier) { v.allowed.UnsignedPrefixes = true }
}
