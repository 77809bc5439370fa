package securitypolicy

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
)

// readBinding reads the algorithms, the keys and the order of a TransportBinding, AsymmetricBinding or SymmetricBinding.
func (r *reader) readBinding(binding assertion) {
	if r.binding != "" && r.binding != binding.name {
		r.refuse(binding.name, "beside "+r.binding)
	}
	r.binding = binding.name
	if binding.attrs["Version"] == "2005" {
		r.dialect = protection.Dialect2005
	}
	roles := map[string]token{}
	for _, a := range binding.nested {
		switch {
		case a.name == "AlgorithmSuite":
			r.readSuite(a)
		case a.name == "TransportToken":
			r.readTransport(a)
		case strings.HasSuffix(a.name, "Token"):
			roles[a.name] = r.tokenIn(a)
		case a.name == "Layout":
			if a.nested.has("LaxTsLast") {
				r.refuse("LaxTsLast", "")
			}
		case slices.Contains([]string{"IncludeTimestamp", "ProtectTokens", "EncryptSignature", "EncryptBeforeSigning", "SignBeforeEncrypting", "OnlySignEntireHeadersAndBody"}, a.name):
			r.flags[a.name] = true
		default:
			r.refuse(a.name, "inside "+binding.name)
		}
	}
	if len(roles) == 0 && binding.name == "AsymmetricBinding" { // it can only mean the usual ones
		roles["InitiatorToken"], roles["RecipientToken"] = token{name: "X509Token"}, token{name: "X509Token", keyName: r.defaultKeyName}
	}
	first := func(names ...string) token {
		for _, name := range names {
			if !roles[name].isAbsent() {
				return roles[name]
			}
		}
		return token{}
	}
	switch binding.name {
	case "TransportBinding":
		r.TLS = true
	case "AsymmetricBinding":
		r.useOwnKeys(first("InitiatorSignatureToken", "InitiatorToken"), first("InitiatorEncryptionToken", "InitiatorToken"))
		r.useServiceKeys(first("RecipientSignatureToken", "RecipientToken"), first("RecipientEncryptionToken", "RecipientToken"))
	default:
		r.useSharedKey(first("SignatureToken", "ProtectionToken"), first("EncryptionToken", "ProtectionToken"))
	}
}

func (r *reader) readSuite(list assertion) {
	for _, a := range list.nested {
		if s, known := suiteNamed(a.name); known {
			r.suite = s
		} else {
			r.refuse(a.name, "inside AlgorithmSuite")
		}
	}
}

// readTransport leaves the logins of HTTP to the HTTP client.
func (r *reader) readTransport(list assertion) {
	for _, a := range list.nested {
		if a.name != "HttpsToken" {
			r.refuse(a.name, "inside TransportToken")
		}
		if required := a.attrs["RequireClientCertificate"]; required == "true" || required == "1" || a.nested.has("RequireClientCertificate") {
			r.ClientCertificate = true
		}
	}
}

// useOwnKeys takes the initiator's tokens, which sign requests and decrypt replies.
func (r *reader) useOwnKeys(signing, decrypting token) {
	if !signing.isAbsent() {
		if signing.saml != protection.NoAssertion {
			r.carry(signing)
		}
		if r.Request.Signature = r.signatureBy(signing); r.Request.Signature.Key != protection.CertificateKey || signing.derived {
			r.refuse(signing.name, "that signs with a shared or derived key in AsymmetricBinding")
		}
	}
	if !decrypting.isAbsent() {
		r.Reply.Encryption = protection.Encryption{Key: protection.CertificateKey, Recipient: protection.IssuerSerial}
	}
}

// useServiceKeys takes the recipient's tokens, which sign replies and decrypt requests.
func (r *reader) useServiceKeys(signing, decrypting token) {
	for _, t := range []token{signing, decrypting} {
		if !t.isAbsent() && t.name != "X509Token" {
			r.refuse(t.name, "for the recipient")
		}
	}
	if !signing.isAbsent() {
		r.Reply.Signature = protection.Signature{Key: protection.CertificateKey, Name: signing.keyName, Hash: r.suite.hash}
	}
	if !decrypting.isAbsent() {
		r.Request.Encryption = protection.Encryption{Key: protection.CertificateKey, Derived: decrypting.derived, Recipient: recipientName(decrypting)}
	}
}

func recipientName(t token) protection.KeyName {
	if t.keyName == protection.CertificatePath {
		return protection.IssuerSerial
	}
	return t.keyName
}

// useSharedKey takes the tokens of a symmetric binding, whose key protects both directions.
func (r *reader) useSharedKey(signing, encrypting token) {
	key := protection.SessionKey
	switch {
	case signing.name != encrypting.name || signing.isAbsent():
		r.refuse("SymmetricBinding", "without one token for both signing and encrypting")
	case signing.name == "SecureConversationToken":
		key = protection.ContextKey
	case signing.name != "X509Token":
		r.refuse(signing.name, "as the ProtectionToken")
	}
	for _, m := range []*protection.Message{&r.Request, &r.Reply} {
		m.Signature = r.sharedSignature(key, signing)
		m.Encryption = protection.Encryption{Key: key, Derived: encrypting.derived, Recipient: recipientName(encrypting)}
	}
}

func (r *reader) canEncryptRequest() bool { return r.Request.Encryption.Key != protection.NoKey }
