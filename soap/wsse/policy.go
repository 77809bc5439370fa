package wsse

import (
	"cmp"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/securitypolicy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// Credentials are a client's credentials, for [FromPolicy]. Only those that the policy asks for are
// used.
type Credentials struct {
	// User and Password are for a UsernameToken.
	User, Password string
	// Key signs requests and decrypts replies. A certificate for TLS is set in the HTTP client.
	Key tls.Certificate
	// Assertion is a SAML assertion that the user has obtained.
	Assertion []byte
	// Service is the certificate that requests are encrypted for. It is also trusted to sign replies.
	Service *x509.Certificate
	// Roots vouch for whoever signs replies.
	Roots *x509.CertPool

	// Conversation is used if the policy asks for a secure conversation. Set it to be able to call
	// [Conversation.Close]. The policy decides its version and its hash.
	Conversation *Conversation
	// SignatureHash, if set, replaces the policy's hash for signatures, but not for digests. Suites such
	// as Basic256Sha256 sign with SHA-256, as WCF does, but CXF expects SHA-1 by default.
	SignatureHash crypto.Hash
	// AllowPlainHTTP allows an http URL although the policy asks for TLS, as when a local proxy adds TLS.
	AllowPlainHTTP bool
}

// FromPolicy protects each call as the WS-SecurityPolicy of its binding and operation says, and checks
// that the reply meets the policy too. If the policy has alternatives, it uses the first that the
// credentials can meet. If they meet none, the call fails before anything is sent, and the error names
// the assertion.
//
// Most policies name an algorithm suite with SHA-1 or AES-CBC, which needs [AllowWeakAlgorithms]. To
// require signed replies where the policy does not, add [RequireSignature].
func FromPolicy(credentials Credentials, options ...VerifyOption) soap.ClientOption {
	f := &follower{given: credentials, conversation: cmp.Or(credentials.Conversation, new(Conversation))}
	if f.verifier = newVerifier(credentials.Roots, options); credentials.Service != nil {
		Pin(credentials.Service)(&f.verifier)
	}
	f.keys.User, f.keys.Password, f.keys.Recipient = credentials.User, credentials.Password, credentials.Service
	f.keys.Own, f.keyErr = dsig.NewKey(credentials.Key, 0)
	f.decrypter, f.decrypterErr = decrypterOf(credentials.Key)
	f.keys.Assertion, f.assertionErr = header.ParseAssertion(credentials.Assertion)
	return configure(func(c *config) { c.policy = f.plan })
}

// follower makes the plans that a policy asks for.
type follower struct {
	given Credentials
	credentials
	// These say why a credential cannot be used, which matters only if it is asked for.
	keyErr, decrypterErr, assertionErr error

	conversation *Conversation
	plans        sync.Map // from planKey to *plan
}

type planKey struct {
	binding   *soap.Binding
	operation string
}

func (f *follower) plan(c *config, binding *soap.Binding, operation *soap.Operation) (*plan, error) {
	if c.send.IsChecked() || c.demand.Encrypts() || c.send.Assertion != protection.NoAssertion || c.conversation != nil {
		return nil, errors.New("wsse.FromPolicy decides what is signed, encrypted and sent, so leave out the other options for that")
	}
	key := planKey{binding, operation.Name}
	known, found := f.plans.Load(key)
	if !found {
		chosen, err := f.choose(binding, operation.Name)
		if err != nil {
			return nil, err
		}
		known, _ = f.plans.LoadOrStore(key, chosen)
	}
	p := *known.(*plan)
	p.Request.Lifetime, p.Reply.Confirms = c.send.Lifetime, p.Reply.Confirms || c.confirms
	if c.demand.Signatures() != nil && p.Reply.Signatures() == nil {
		p.Reply.Signature, p.verifier = c.demand.Signature, c.verifier
	}
	return &p, c.unusable.receiving()
}

// choose returns the plan of the first alternative that can be met, or the reason why the first cannot.
func (f *follower) choose(binding *soap.Binding, operation string) (*plan, error) {
	if binding.Policy == "" {
		return nil, fmt.Errorf("the binding %s has no security policy; if its contract has one, generate the package again", binding.Name.Local)
	}
	policy, err := securitypolicy.Parse(binding.Policy)
	if err != nil {
		return nil, err
	}
	var first error
	for _, alternative := range policy.Alternatives(operation) {
		err := f.check(alternative)
		if err == nil {
			return f.planOf(alternative), nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

func (f *follower) check(a securitypolicy.Alternative) error {
	if a.Unsupported != nil {
		return remedy.IgnorePolicy.For(a.Unsupported)
	}
	for _, need := range a.Needs {
		if err := f.lacks(need.Credential, a); err != nil {
			return fmt.Errorf("the security policy asks for %s: %w", need.Assertion, err)
		}
	}
	if a.WeakSuite != "" && !f.verifier.trust.AllowWeak {
		return remedy.AllowWeakSignature.For(fmt.Errorf("the security policy asks for the AlgorithmSuite %s, which is weak", a.WeakSuite))
	}
	return nil
}

// lacks returns an error unless a credential was given, and suits the alternative.
func (f *follower) lacks(credential securitypolicy.Credential, a securitypolicy.Alternative) error {
	x := a.Exchange
	if a.Bootstrap != nil && x.Request.Assertion == protection.NoAssertion {
		x = *a.Bootstrap
	}
	switch given, version := f.given, x.Request.Assertion; {
	case (credential == securitypolicy.User && given.User == "") || (credential == securitypolicy.Password && given.Password == ""):
		return remedy.GivePassword.For(errors.New("a user or a password is missing"))
	case credential == securitypolicy.Key && len(given.Key.Certificate) == 0:
		return remedy.GiveKey.For(errors.New("there is no key"))
	case credential == securitypolicy.Key && x.Reply.Encrypts() && x.Reply.Encryption.Key == protection.CertificateKey:
		return cmp.Or(f.keyErr, f.decrypterErr)
	case credential == securitypolicy.Key:
		return f.keyErr
	case credential == securitypolicy.Service && given.Service == nil:
		return remedy.GiveService.For(errors.New("there is no certificate to encrypt for"))
	case credential == securitypolicy.Service:
		return xmlenc.CheckRecipient(given.Service)
	case credential == securitypolicy.Trust && given.Roots == nil && len(f.verifier.trust.Pinned) == 0:
		return remedy.GiveTrust.For(errors.New("nobody is trusted to sign replies"))
	case credential == securitypolicy.Assertion && len(given.Assertion) == 0:
		return remedy.GiveAssertion.For(errors.New("there is no assertion, and none can be fetched from a token service"))
	case credential == securitypolicy.Assertion && f.assertionErr == nil && version > protection.AnySAML && version != f.keys.Assertion.Version:
		return errors.New("the assertion is of the other version of SAML")
	case credential == securitypolicy.Assertion:
		return f.assertionErr
	}
	return nil
}

func (f *follower) planOf(a securitypolicy.Alternative) *plan {
	p := &plan{Exchange: a.Exchange, credentials: f.credentials, conversation: f.conversation}
	for x := &p.Exchange; x != nil; x = x.Bootstrap {
		if x.TLS && !f.given.AllowPlainHTTP {
			p.needsTLS = remedy.AllowPlainHTTP.For(errors.New("the security policy asks for a TransportBinding, which needs an https URL"))
		}
		if a.WeakSuite != "" {
			p.weakEncryption = append(p.weakEncryption, x.Reply.Encryption.Cipher, x.Reply.Encryption.Transport)
		}
		for _, s := range []*protection.Signature{&x.Request.Signature, &x.Request.Endorsement} {
			s.Hash, s.Digest = cmp.Or(f.given.SignatureHash, s.Hash), s.Hash
		}
	}
	return p
}
