package wsse

import (
	"cmp"
	"context"
	"crypto"
	"errors"
	"net/url"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/receiver"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/sender"
)

// plan is how one call of a client is protected, whether options or a policy have said so.
type plan struct {
	protection.Exchange
	credentials
	// needsTLS is the error for an endpoint without TLS, or nil if that will do.
	needsTLS error
	// conversation holds the contexts, if the exchange has a Bootstrap.
	conversation *Conversation
}

// planOfOptions returns the plan that the options give.
func (c *config) planOfOptions() (*plan, error) {
	p := &plan{Exchange: protection.Exchange{Request: c.send, Reply: c.demand}, credentials: c.credentials, conversation: c.conversation}
	p.Reply.Confirms = c.confirms
	if c.symmetric != 0 {
		p.makeSymmetric(c.symmetric)
	}
	if talk := c.conversation; talk != nil {
		opening := p.Exchange
		opening.Request.Timestamp = true
		p.Exchange = protection.Exchange{
			Request: p.Request.InContext(true, talk.Hash, talk.dialect()), Reply: p.Reply.InContext(false, talk.Hash, talk.dialect()), Bootstrap: &opening,
		}
		p.verifier.trust.AllowWeak = p.verifier.trust.AllowWeak || talk.Hash == crypto.SHA1
		if !opening.Request.Encryption.Parts.Has(protection.Body) || !p.Request.Signs(protection.Body) {
			p.needsTLS = errors.New("a secure conversation needs an https URL, unless its messages are signed and encrypted")
		}
	}
	return p, cmp.Or(c.unusable.sending(), c.unusable.receiving())
}

// makeSymmetric has the session key do in both directions what certificates would. To choose a
// weak algorithm for the request is to accept it in the reply.
func (p *plan) makeSymmetric(hash crypto.Hash) {
	request, how := &p.Request, p.Request.Encryption
	signature := protection.Signature{Key: protection.SessionKey, Parts: usualParts.With(protection.UsernameToken, protection.Assertion), Hash: hash}
	if how.Derived {
		signature.DerivedSize = min(how.Cipher.KeySize(), 24)
	}
	if own := request.Signature; own.Key != protection.NoKey {
		signature.Parts, signature.Except = own.Parts, own.Except
		own.Parts, own.Except = protection.Parts{protection.MainSignature}, nil
		request.Endorsement = own
	}
	request.Signature = signature
	p.Reply.Signature = protection.Signature{Key: protection.SessionKey, Parts: protection.Parts{protection.Body, protection.Timestamp}}
	p.Reply.Encryption = protection.Encryption{Key: protection.SessionKey}
	if how.Parts.Has(protection.Body) {
		p.Reply.Encryption.Parts = protection.Parts{protection.Body}
	}
	p.verifier.trust.AllowWeak = p.verifier.trust.AllowWeak || hash == crypto.SHA1
	p.weakEncryption = append(slices.Clip(p.weakEncryption), how.Cipher)
}

// attempt makes one attempt of a client's call.
func (c *config) attempt(ctx context.Context, request *soap.Request, binding *soap.Binding, endpoint url.URL, post poster) (*soap.Response, error) {
	var p *plan
	var err error
	if c.policy != nil {
		p, err = c.policy(c, binding, request.Operation)
	} else {
		p, err = c.planOfOptions()
	}
	switch {
	case err != nil:
		return nil, err
	case p.needsTLS != nil && endpoint.Scheme != "https":
		return nil, p.needsTLS
	}
	to := caller{c, p, binding, endpoint, post}
	if p.Bootstrap != nil {
		return p.conversation.send(ctx, to, request)
	}
	return to.send(ctx, leg{Exchange: p.Exchange}, request)
}

// caller sends protected requests to one endpoint.
type caller struct {
	config   *config
	plan     *plan
	binding  *soap.Binding
	endpoint url.URL
	post     poster
}

// poster makes one HTTP exchange, under a guard of its own.
type poster = func(context.Context, *soap.Request, soap.Guard) (*soap.Response, error)

// leg is one request and its reply.
type leg struct {
	protection.Exchange
	// context is the key of the conversation, if the exchange uses one.
	context *header.Secret
	// read, if it is not nil, takes a reply that has passed before it is decoded.
	read func(in *soap.Arrival, opened *receiver.Opened) error
}

func (to caller) send(ctx context.Context, l leg, request *soap.Request) (*soap.Response, error) {
	c := to.config
	sending := c.sending(ctx, l.Request, to.plan.keys)
	sending.Keys.Context = l.context
	if c.policy != nil || c.conversation != nil { // the interceptors could not know what this request needs
		message := *request.Message
		message.Headers = slices.Clone(message.Headers)
		request = &soap.Request{Message: &message, Operation: request.Operation, HTTPHeader: request.HTTPHeader.Clone()}
		if err := sending.AddTokens(&message); err != nil {
			return nil, err
		}
	}
	var guard soap.Guard
	var sent sender.Sent
	if sending.NeedsSeal() {
		guard.Seal = func(_ context.Context, e *soap.Envelope, layout *soap.Layout) (err error) {
			sent, err = sending.Seal(e, layout)
			return err
		}
	}
	if l.Reply.IsChecked() || l.read != nil {
		guard.Open = func(ctx context.Context, in *soap.Arrival) (context.Context, error) {
			receiving := c.receiving(ctx, l.Reply, to.plan.credentials)
			receiving.Context, receiving.Session, receiving.Sent = l.context, sent.Session, sent.Signatures
			opened, err := open(in, receiving, c.target.Role)
			if err == nil && l.read != nil {
				err = l.read(in, opened)
			}
			return ctx, err
		}
	}
	return to.post(ctx, request, guard)
}

func open(in *soap.Arrival, job *receiver.Job, role string) (*receiver.Opened, error) {
	message, err := receiver.Parse(in, role)
	if err != nil {
		return nil, refused(err)
	}
	opened, err := message.Open(job)
	if err != nil {
		return nil, refused(err)
	}
	return opened, nil
}
