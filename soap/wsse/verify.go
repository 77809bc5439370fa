package wsse

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ErrRefused matches, with [errors.Is], a client's error for a reply that [RequireSignature] refused.
var ErrRefused = errors.New("the security of the message could not be verified")

// RequireSignature refuses each message that a client or a handler receives, unless its body and a
// timestamp are signed by someone whom roots vouch for, and it is neither stale nor a replay. Headers
// that are not signed are kept from the program. Nil roots vouch for nobody, which suits [Pin].
//
// A handler logs why it refused, and does not tell its caller. A client still gets a fault that has
// no signature at all, with [soap.Fault.Unsigned] set.
func RequireSignature(roots *x509.CertPool, options ...VerifyOption) soap.Option {
	v := &verifier{seen: newReplayCache()}
	v.trust = dsig.Trust{Roots: roots, PinRemedy: remedy.PinSigner, WeakRemedy: remedy.AllowWeakSignature}
	for _, option := range options {
		if option != nil {
			option(v)
		}
	}
	return soap.WithGuard(soap.Guard{
		Understands: []xsd.QName{securityName},
		Refusal:     fault("InvalidSecurity", ErrRefused.Error()),
		Open: func(ctx context.Context, in *soap.Arrival) (context.Context, error) {
			if err := v.open(in, now(ctx)); err != nil {
				return ctx, fmt.Errorf("%w: %w", ErrRefused, err)
			}
			return context.WithValue(ctx, signerKey{}, in.Signer), nil
		},
	})
}

type signerKey struct{}

// Signer gives the certificate that signed the request which a method is serving, or nil without
// [RequireSignature]. A client finds the signer of a reply with [soap.ReadResponse].
func Signer(ctx context.Context) *x509.Certificate {
	certificate, _ := ctx.Value(signerKey{}).(*x509.Certificate)
	return certificate
}

type verifier struct {
	trust                                 dsig.Trust
	unsignedHeaders                       []xsd.QName
	unsignedAttachments, unsignedPrefixes bool
	seen                                  *replayCache
}

// open leaves the decoder the very bytes that it has verified, less the headers that are not signed.
func (v *verifier) open(in *soap.Arrival, now time.Time) error {
	limits := dsig.Limits{XML: in.Limits, Spend: in.Spend}
	xml, attachments, err := inline(in.Envelope, limits)
	if err != nil {
		return err
	}
	e, err := parseEnvelope(xml, limits)
	if err != nil {
		return err
	}
	signature, err := e.signature()
	if err != nil {
		return err
	}
	if len(attachments) > 0 && !v.unsignedAttachments {
		return fmt.Errorf("the attachment %.200q is not signed; use MTOM, or wsse.AllowUnsignedAttachments", attachments[0].ID)
	}
	signed := coverage{e, signature.References}
	timestamp, err := signed.check()
	if err != nil {
		return err
	}
	withheld, err := signed.withheld(v.unsignedHeaders)
	if err != nil {
		return err
	}
	life, err := checkFresh(timestamp, now)
	if err != nil {
		return err
	}
	verified, err := v.verify(e, signature, now)
	if err != nil {
		return err
	}
	if err := signed.checkTargets(verified.Usage.Referred()); err != nil {
		return err
	}
	if err := v.seen.add(verified.Identity, life, now); err != nil {
		return err
	}
	in.XML, in.Attachments, in.Signer = xml, attachments, verified.Signer
	in.Withheld = e.remove(withheld, in.Action)
	return nil
}

func (e *envelope) signature() (*dsig.Signature, error) {
	element, err := e.security.Optional(dsig.Space, "Signature")
	switch {
	case err != nil:
		return nil, err
	case element == nil:
		return nil, soap.ErrUnsigned
	}
	return e.ReadSignature(element)
}

func (v *verifier) verify(e *envelope, signature *dsig.Signature, now time.Time) (*dsig.Verified, error) {
	claim, err := readClaim(e, signature.KeyInfo)
	if err != nil {
		return nil, err
	}
	trust := v.trust
	trust.Now = now
	verified, err := signature.Verify(claim, trust)
	if err != nil {
		return nil, err
	}
	if loose, doubtful := verified.Usage.Doubtful(); doubtful && !v.unsignedPrefixes {
		return nil, fmt.Errorf("a value uses the prefix %.80q for %.200q, which the signature does not cover; "+
			"have the sender list it in InclusiveNamespaces, or pass wsse.AllowUnsignedPrefixes", loose.Prefix, loose.URI)
	}
	return verified, nil
}
