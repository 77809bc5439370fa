package wsse

import (
	"cmp"
	"context"
	"crypto"
	"crypto/tls"
	"fmt"
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// WithSignature signs each message that a client or a handler sends: its body, a timestamp, its
// addressing headers and the headers that the contract declares for it. The certificate's key is any
// [crypto.Signer] for RSA or ECDSA. If it cannot be used, each message fails with the reason.
func WithSignature(certificate tls.Certificate, options ...SignOption) soap.Option {
	s := &signer{headers: map[xsd.QName]bool{}}
	for _, option := range options {
		if option != nil {
			option(s)
		}
	}
	unusable := s.prepare(certificate)
	return soap.WithGuard(soap.Guard{
		Understands: []xsd.QName{securityName},
		Seal: func(ctx context.Context, e *soap.Envelope, layout *soap.Layout) error {
			err := unusable
			if err == nil {
				err = s.seal(ctx, e, layout)
			}
			if err != nil {
				return fmt.Errorf("signing the message: %w", err)
			}
			return nil
		},
	})
}

type signer struct {
	headers     map[xsd.QName]bool // whether to sign each that an option has named
	signsTokens bool
	keyName     KeyName
	prefixes    []string
	hash        crypto.Hash

	key  *dsig.Key
	form dsig.Form
}

func (s *signer) prepare(certificate tls.Certificate) error {
	var keyErr, formErr error
	s.key, keyErr = dsig.NewKey(certificate, s.hash)
	s.form, formErr = dsig.ExclusiveForm(s.prefixes)
	if s.keyName > Thumbprint {
		return fmt.Errorf("%d is not a KeyName", s.keyName)
	}
	return cmp.Or(keyErr, formErr)
}

// unlimited is for the program's own messages.
var unlimited = dsig.Limits{
	XML:   xmlio.Limits{Depth: math.MaxInt32, Attributes: math.MaxInt32, Namespaces: math.MaxInt32, Expansion: math.MaxInt32},
	Spend: func(int) error { return nil },
}

func (s *signer) seal(ctx context.Context, message *soap.Envelope, layout *soap.Layout) error {
	plain, err := parseEnvelope(message.XML, unlimited)
	if err != nil {
		return err
	}
	d := s.draft(plain, layout, now(ctx))
	message.XML = dsig.Apply(message.XML, d.edits...)
	sent, err := parseEnvelope(message.XML, unlimited)
	if err != nil {
		return err
	}
	whole, err := withContent(sent, *message)
	if err != nil {
		return err
	}
	signature, err := whole.Sign(s.key, dsig.Request{IDs: d.ids, Form: s.form, Parent: whole.security, KeyInfo: s.keyInfo(d.tokenID)})
	if err != nil {
		return err
	}
	message.XML = dsig.Apply(message.XML, sent.security.Append(signature))
	return nil
}

// withContent gives the envelope as a receiver rebuilds it from MTOM.
func withContent(sent *envelope, message soap.Envelope) (*envelope, error) {
	xml, left, err := inline(message, unlimited)
	if err != nil || len(left) == len(message.Attachments) {
		return sent, err
	}
	return parseEnvelope(xml, unlimited)
}

func (s *signer) signs(block *dsig.Element, layout *soap.Layout) bool {
	if chosen, named := s.headers[block.Name]; named {
		return chosen
	}
	return ns.IsAddressing(block.Name.Space) || slices.ContainsFunc(layout.Headers, func(d xsd.Declaration) bool { return d.Name == block.Name })
}
