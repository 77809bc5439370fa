package wsse

import (
	"cmp"
	"context"
	"crypto"
	"crypto/rand"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/receiver"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/sender"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// config is what the options of one client, call or handler say together. Each option gets a
// copy, so it must not change a slice in place.
type config struct {
	// send is applied to the messages that leave, and demand is asked of those that arrive.
	send, demand protection.Message
	confirms     bool
	credentials
	unusable unusable

	target header.Target
	nonces func() []byte
	store  Store

	// These are for clients.
	sendsTokens  bool
	symmetric    crypto.Hash
	conversation *Conversation
	policy       func(c *config, binding *soap.Binding, operation *soap.Operation) (*plan, error)

	// These are for handlers.
	stampsReplies, encryptsForSigner bool
	logins                           []*login
	contexts                         *contexts
}

// credentials are the keys of one side, and whom it trusts.
type credentials struct {
	keys      sender.Keys
	decrypter crypto.Decrypter
	verifier  verifier
	// weakEncryption are the weak algorithms that it accepts.
	weakEncryption []protection.Algorithm
}

// unusable says why an option cannot work. Options return no errors, so each message fails with it.
type unusable struct{ signing, verifying, encrypting, decrypting, assertion error }

func (u unusable) sending() error   { return cmp.Or(u.signing, u.encrypting, u.assertion) }
func (u unusable) receiving() error { return cmp.Or(u.verifying, u.decrypting) }

// configure returns an option that changes what the earlier ones have said.
func configure(change func(*config)) soap.Option { return amend(change, false) }

// configureTokens is like configure, for a change that bears on the timestamp or the UsernameToken.
// It writes them at its place among the interceptors, so that later ones can see and change them.
func configureTokens(change func(*config)) soap.Option { return amend(change, true) }

func amend(change func(*config), writesTokens bool) soap.Option {
	return soap.WithGuard(soap.Guard{Amend: func(state *any) (soap.Guard, soap.Interceptor) {
		c := new(config)
		if earlier, found := (*state).(*config); found {
			*c = *earlier
		}
		change(c)
		if *state = c; writesTokens && c.sendsTokens {
			return c.guard(), c.addTokens
		}
		return c.guard(), nil
	}})
}

// guard sets only the functions that have work to do, since Seal and Open rule out streaming.
func (c *config) guard() soap.Guard {
	g := soap.Guard{Understands: []xsd.QName{header.Name}}
	if c.logins != nil {
		g.Begin = func(ctx context.Context) context.Context { return context.WithValue(ctx, configKey{}, c) }
	}
	if c.send.IsChecked() || c.confirms || c.stampsReplies || c.contexts != nil {
		g.Seal = c.sealReply
	}
	if c.demand.IsChecked() || c.encryptsForSigner || c.contexts != nil {
		g.Open, g.Refusal = c.openRequest, refusal
	}
	if g.Seal != nil || g.Open != nil || c.send.Assertion != protection.NoAssertion || c.conversation != nil || c.policy != nil {
		g.Attempt = c.attempt
	}
	return g
}

type configKey struct{}

func (c *config) sending(ctx context.Context, m protection.Message, keys sender.Keys) *sender.Job {
	job := &sender.Job{Message: m, Keys: keys, Target: c.target, Now: now(ctx), NewNonce: c.nonces}
	if job.NewNonce == nil {
		job.NewNonce = newNonce
	}
	return job
}

func (c *config) receiving(ctx context.Context, m protection.Message, own credentials) *receiver.Job {
	job := &receiver.Job{Message: m, Trust: own.verifier.trustAt(now(ctx)), Allowed: own.verifier.allowed, Key: own.decrypter}
	job.Allowed.WeakEncryption = own.weakEncryption
	if store := cmp.Or(c.store, own.verifier.seen); store != nil {
		job.Remember = func(identity [32]byte, created, until time.Time) error {
			return remember(ctx, store, "signature", identity, created, until)
		}
	}
	return job
}

func newNonce() []byte {
	nonce := make([]byte, 16)
	rand.Read(nonce)
	return nonce
}

// WithNonceSource replaces the random source of a password's nonce, and of the IDs in a signed message.
// Together with [WithClock], it makes requests the same in each run, for golden files. Keys and
// ciphertext stay random. The function must be safe for concurrent use.
func WithNonceSource(next func() []byte) soap.Option {
	return configureTokens(func(c *config) { c.nonces = next })
}

// WithRole sets the role, which SOAP 1.1 calls the actor, of the Security header that is sent. In a
// message that arrives, the Security header for that role is read or, if there is none, the one for the
// final receiver.
func WithRole(role string) soap.Option {
	return configureTokens(func(c *config) { c.target.Role = role })
}

// WithoutMustUnderstand leaves mustUnderstand off the Security header, for a peer that refuses it.
func WithoutMustUnderstand() soap.Option {
	return configureTokens(func(c *config) { c.target.MayIgnore = true })
}
