package securitypolicy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
)

// reader turns one alternative of a policy into the protection of an exchange.
type reader struct {
	Alternative
	// binding is the name of the security binding, if there is one, and flags are its properties.
	binding        string
	flags          map[string]bool
	suite          suite
	dialect        protection.Dialect
	defaultKeyName protection.KeyName
	request, reply parts
}

// parts is what a policy asks to have signed and encrypted in one message.
type parts struct{ signed, encrypted protection.Parts }

func read(list assertions) Alternative {
	r := &reader{flags: map[string]bool{}, dialect: protection.Dialect13, defaultKeyName: protection.IssuerSerial}
	r.suite, _ = suiteNamed("Basic256Sha256")
	// What is asked of an operation is asked of its input too, so that has all that holds for both.
	request, reply := list.forMessage("Input"), list.forMessage("Output")
	isBinding := func(a assertion) bool {
		return a.name == "TransportBinding" || a.name == "AsymmetricBinding" || a.name == "SymmetricBinding"
	}
	for _, a := range request {
		r.readOptions(a)
	}
	for _, a := range request {
		if isBinding(a) {
			r.readBinding(a)
		}
	}
	for _, a := range request {
		switch {
		case isBinding(a) || slices.Contains(options, a.name) || r.request.read(r, a):
		case strings.HasSuffix(a.name, "SupportingTokens"):
			r.supporting(a)
		default:
			r.refuse(a.name, "")
		}
	}
	for _, a := range reply {
		if !r.reply.read(r, a) && !isBinding(a) && !slices.Contains(options, a.name) && !strings.HasSuffix(a.name, "SupportingTokens") {
			r.refuse(a.name, "")
		}
	}
	r.complete(&r.Request, r.request)
	r.complete(&r.Reply, r.reply)
	r.completeEndorsement()
	r.noteNeeds()
	return r.Alternative
}

// forMessage returns the assertions about the Input or the Output, with those about both.
func (list assertions) forMessage(name string) (found assertions) {
	for _, a := range list {
		if a.name == name {
			found = append(found, a.nested...)
		} else if a.name != "Input" && a.name != "Output" {
			found = append(found, a)
		}
	}
	return found
}

func (r *reader) refuse(assertion, context string) {
	r.Unsupported = cmp.Or(r.Unsupported, &Unsupported{assertion, context})
}

func (r *reader) need(credential Credential, assertion string) {
	if !r.Asks(credential) {
		r.Needs = append(r.Needs, Need{credential, assertion})
	}
}

// options say what both sides can do, or what the user's own message must hold.
var options = []string{"Wss10", "Wss11", "Trust10", "Trust13", "RequiredParts", "RequiredElements"}

func (r *reader) readOptions(a assertion) {
	switch can := a.nested.has; {
	case a.name == "Trust10":
		r.dialect = protection.Dialect2005
	case a.name != "Wss10" && a.name != "Wss11", can("MustSupportRefIssuerSerial"):
	case can("MustSupportRefThumbprint"):
		r.defaultKeyName = protection.Thumbprint
	case can("MustSupportRefKeyIdentifier"):
		r.defaultKeyName = protection.KeyIdentifier
	}
	r.Reply.Confirms = r.Reply.Confirms || a.nested.has("RequireSignatureConfirmation")
}

// read reports whether an assertion is about parts, and adds those.
func (p *parts) read(r *reader, a assertion) bool {
	switch a.name {
	case "SignedParts":
		p.signed = p.signed.With(r.listed(a, protection.Body, protection.AllHeaders)...)
	case "EncryptedParts":
		p.encrypted = p.encrypted.With(r.listed(a, protection.Body)...)
	case "SignedElements", "EncryptedElements", "ContentEncryptedElements":
		if !r.TLS {
			r.refuse(a.name, "")
		}
	default:
		return false
	}
	return true
}

// listed returns the parts that SignedParts or EncryptedParts lists, or the default if it is empty.
func (r *reader) listed(list assertion, whenEmpty ...protection.Part) (found protection.Parts) {
	for _, a := range list.nested {
		switch {
		case a.name == "Body":
			found = append(found, protection.Body)
		case a.name == "Header":
			found = append(found, protection.Header(a.attrs["Namespace"], a.attrs["Name"]))
		case !r.TLS:
			r.refuse(a.name, "inside "+list.name)
		}
	}
	if len(list.nested) == 0 {
		return whenEmpty
	}
	return found
}

// complete gives a message, whose keys the binding has chosen, its parts and its algorithms.
func (r *reader) complete(m *protection.Message, asked parts) {
	m.Timestamp, m.Dialect = r.flags["IncludeTimestamp"], r.dialect
	m.Encryption.Cipher, m.Encryption.Transport, m.Encryption.First = r.suite.cipher, r.suite.transport, r.flags["EncryptBeforeSigning"]
	if r.TLS {
		return // which signs and encrypts all
	}
	if m.Signature.Key == protection.NoKey && len(asked.signed) > 0 {
		r.refuse("SignedParts", "without a token that signs")
	}
	if m.Timestamp {
		asked.signed = asked.signed.With(protection.Timestamp)
	}
	if m.Signature.Key == protection.NoKey || len(asked.signed) == 0 {
		m.Signature = protection.Signature{}
	} else if m.Signature.Parts = asked.signed; r.flags["ProtectTokens"] && m == &r.Request {
		m.Signature.Parts = asked.signed.With(protection.Token)
	}
	if r.flags["EncryptSignature"] && m.Signature.Key != protection.NoKey {
		asked.encrypted = asked.encrypted.With(protection.MainSignature)
	}
	if m.Encryption.Parts = asked.encrypted; m.Encrypts() && m.Encryption.Key == protection.NoKey {
		r.refuse("EncryptedParts", "without a token to encrypt for")
	}
}

func (r *reader) completeEndorsement() {
	switch s := &r.Request.Endorsement; {
	case s.Key == protection.NoKey:
		return
	case r.Request.Signature.Key == protection.NoKey:
		s.Parts = protection.Parts{protection.Timestamp}.With(s.Parts...)
	default:
		s.Parts = s.Parts.With(protection.MainSignature)
	}
	if r.flags["ProtectTokens"] {
		r.Request.Endorsement.Parts = r.Request.Endorsement.Parts.With(protection.Token)
	}
	if r.Request.Signature.Key == protection.NoKey {
		r.Request.Signature, r.Request.Endorsement = r.Request.Endorsement, protection.Signature{}
	}
}

// noteNeeds adds the credentials that only some uses of a token need, and notes weak algorithms.
func (r *reader) noteNeeds() {
	encryptsFor := func(m protection.Message) bool { return m.Encrypts() && m.Encryption.Key == protection.CertificateKey }
	if encryptsFor(r.Request) {
		r.need(Service, "RecipientToken")
	}
	if r.Request.Uses(protection.SessionKey) {
		r.need(Service, "ProtectionToken")
	} else if r.Reply.Uses(protection.SessionKey) {
		r.refuse("SymmetricBinding", "that protects only replies")
	}
	if r.Reply.SignsWith(protection.CertificateKey) {
		r.need(Trust, "RecipientToken")
	}
	if encryptsFor(r.Reply) {
		r.need(Key, "InitiatorToken")
	}
	if r.suite.isWeakFor(r.Request) || r.suite.isWeakFor(r.Reply) {
		r.WeakSuite = r.suite.name
	}
}

// readBootstrap reads the policy of the messages that open a conversation. Whatever it lists, their
// body is signed and encrypted, since it holds the secrets from which the key is made.
func (r *reader) readBootstrap(list assertions) {
	body := assertions{{name: "Body"}}
	opening := read(append(slices.Clip(list), assertion{name: "SignedParts", nested: body}, assertion{name: "EncryptedParts", nested: body}))
	if opening.Bootstrap != nil {
		r.refuse("SecureConversationToken", "inside BootstrapPolicy")
	}
	r.Bootstrap, r.Unsupported, r.WeakSuite = &opening.Exchange, cmp.Or(r.Unsupported, opening.Unsupported), opening.WeakSuite
	for _, need := range opening.Needs {
		r.need(need.Credential, need.Assertion)
	}
}
