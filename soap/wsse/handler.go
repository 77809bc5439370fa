package wsse

import (
	"context"
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/receiver"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/sender"
)

// served is what a handler has learned from a request, for its method and its reply.
type served struct {
	// reply is the protection of the reply, and keys are what that takes.
	reply      protection.Message
	keys       sender.Keys
	signatures [][]byte
	// member is who opened the conversation that the request belongs to, or nil.
	member *contextRecord
	// isMalleable says that anyone could have altered what was decrypted, so that no refusal may tell how it turned out.
	isMalleable bool
}

type servedKey struct{ *config }

// servedIn returns what this configuration has learned, and not that of another handler further out.
func (c *config) servedIn(ctx context.Context) *served {
	s, _ := ctx.Value(servedKey{c}).(*served)
	return s
}

var withheldReason = soap.SenderFault("the request is not valid; the reason is withheld, since it might quote what was encrypted")

// openRequest is a handler's [soap.Guard.Open].
func (c *config) openRequest(ctx context.Context, in *soap.Arrival) (context.Context, error) {
	if !in.IsRequest {
		return ctx, nil // a client brings its own for each attempt
	}
	s, err := c.admit(ctx, in)
	if err != nil {
		return ctx, refused(err)
	}
	ctx = context.WithValue(ctx, servedKey{c}, s)
	if s.member != nil {
		ctx = context.WithValue(ctx, userKey{}, s.member.User)
	}
	return context.WithValue(ctx, signerKey{}, in.Signer), nil
}

func (c *config) admit(ctx context.Context, in *soap.Arrival) (*served, error) {
	if err := c.unusable.receiving(); err != nil {
		return nil, err
	}
	message, err := receiver.Parse(in, c.target.Role)
	if err != nil {
		return nil, err
	}
	s, job := &served{reply: c.send, keys: c.keys}, c.receiving(ctx, c.demand, c.credentials)
	var opened *receiver.Opened
	if c.contexts != nil {
		opened, err = c.contexts.open(ctx, c, visit{in, message, job, s})
	} else {
		opened, err = message.Open(job)
	}
	if err != nil {
		return nil, err
	}
	s.signatures, s.keys.Session = opened.Signatures, opened.Session
	if c.encryptsForSigner && s.reply.Encryption.Key == protection.CertificateKey {
		if s.keys.Recipient = in.Signer; in.Signer == nil {
			return nil, errors.New("there is no signer to encrypt the reply for; add wsse.RequireSignature")
		}
		if err := xmlenc.CheckRecipient(in.Signer); err != nil {
			return nil, fmt.Errorf("the reply cannot be encrypted: %w", err)
		}
	}
	switch {
	case opened.Malleable:
		in.Refusal, s.isMalleable = refusal, true
	case opened.Decrypted && !s.reply.Encryption.Parts.Has(protection.Body):
		in.Refusal = withheldReason
	}
	return s, nil
}

// sealReply is a handler's [soap.Guard.Seal].
func (c *config) sealReply(ctx context.Context, e *soap.Envelope, layout *soap.Layout) error {
	if e.IsRequest {
		return nil // a client brings its own for each attempt
	}
	if err := c.unusable.sending(); err != nil {
		return err
	}
	s := c.servedIn(ctx)
	if s == nil {
		s = &served{reply: c.send, keys: c.keys}
	}
	job := c.sending(ctx, s.reply, s.keys)
	job.Confirms, job.Confirmed = c.confirms, s.signatures
	if !job.NeedsSeal() && !job.Timestamp {
		return nil
	}
	_, err := job.Seal(e, layout)
	return err
}
