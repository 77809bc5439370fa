package securitypolicy

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
)

// token is a token assertion that has been read. The zero token is absent.
type token struct {
	// name is that of the assertion, such as X509Token.
	name    string
	derived bool
	// keyName is how a certificate is named, password the form of a UsernameToken, and saml the version of an assertion.
	keyName  protection.KeyName
	password protection.Password
	nonce    bool
	saml     protection.SAML
}

func (t token) isAbsent() bool { return t.name == "" }

// harmless are the assertions inside a token that are met whatever is sent.
var harmless = []string{
	"WssUsernameToken10", "WssUsernameToken11", "WssX509V3Token10", "WssX509V3Token11", "WssX509V1Token10", "WssX509V1Token11",
	"RequireInternalReference", "RequireExternalReference", "RequireExternalUriReference", "IssuerName",
	"SC10SecurityContextToken", "SC13SecurityContextToken", "SC200502SecurityContextToken",
	"MustNotSendAmend", "MustNotSendCancel", "MustNotSendRenew",
}

var keyNames = map[string]protection.KeyName{
	"RequireIssuerSerialReference": protection.IssuerSerial, "RequireKeyIdentifierReference": protection.KeyIdentifier,
	"RequireThumbprintReference": protection.Thumbprint,
}

// tokenIn reads the one token that a role such as InitiatorToken holds.
func (r *reader) tokenIn(role assertion) token {
	if len(role.nested) != 1 {
		r.refuse(role.name, "with other than one token")
		return token{}
	}
	return r.token(role.nested[0])
}

func (r *reader) token(a assertion) token {
	t := token{name: a.name}
	switch a.name {
	case "X509Token":
		t.keyName = r.defaultKeyName
	case "UsernameToken":
		t.password = protection.PasswordText
	case "SamlToken", "IssuedToken":
		t.saml, t.keyName = protection.AnySAML, protection.AssertionID
	case "SecureConversationToken":
		if !a.nested.has("BootstrapPolicy") {
			r.refuse(a.name, "without a BootstrapPolicy")
		}
	default:
		r.refuse(a.name, "")
		return token{}
	}
	for _, property := range a.nested {
		r.tokenProperty(&t, property)
	}
	// A token that is in the request is referred to there, whichever reference is required otherwise.
	isIncluded := !slices.Contains([]string{"Never", "AlwaysToInitiator"}, a.attrs["IncludeToken"])
	if a.name == "X509Token" && isIncluded && t.keyName != protection.CertificatePath {
		t.keyName = protection.BinaryToken
	}
	return t
}

func (r *reader) tokenProperty(t *token, property assertion) {
	name := property.name
	keyName, isKeyName := keyNames[name]
	switch {
	case slices.Contains(harmless, name), isKeyName && t.name != "X509Token":
	case isKeyName:
		if t.keyName != protection.CertificatePath {
			t.keyName = keyName
		}
	case strings.HasPrefix(name, "WssX509PkiPathV1Token"):
		t.keyName = protection.CertificatePath
	case name == "RequireDerivedKeys" || name == "RequireExplicitDerivedKeys":
		t.derived = true
	case name == "HashPassword" && t.name == "UsernameToken":
		t.password = protection.PasswordDigest
	case name == "NoPassword" && t.name == "UsernameToken":
		t.password = protection.UsernameOnly
	case name == "Nonce" || name == "Created":
		t.nonce = true
	case strings.HasPrefix(name, "WssSamlV1") && t.saml != protection.NoAssertion:
		t.saml = protection.SAML11
	case strings.HasPrefix(name, "WssSamlV20") && t.saml != protection.NoAssertion:
		t.saml = protection.SAML20
	case name == "BootstrapPolicy" && t.name == "SecureConversationToken":
		r.readBootstrap(property.nested)
	default:
		r.refuse(name, "inside "+t.name)
	}
}

// supporting reads a list of tokens such as SignedEndorsingSupportingTokens, which requests carry.
func (r *reader) supporting(list assertion) {
	isSigned, isEncrypted := strings.HasPrefix(list.name, "Signed"), strings.Contains(list.name, "Encrypted")
	if r.binding == "" && list.name != "SupportingTokens" {
		r.TLS = true // nothing else could protect them
	}
	var extra parts
	var tokens []token
	for _, a := range list.nested {
		if !extra.read(r, a) && a.name != "AlgorithmSuite" {
			tokens = append(tokens, r.token(a))
		}
	}
	for _, t := range tokens {
		part := r.carry(t)
		switch isContext := t.name == "SecureConversationToken"; {
		case t.derived && !isContext:
			r.refuse(t.name, "with RequireDerivedKeys inside "+list.name)
		case strings.Contains(list.name, "Endorsing"):
			r.endorse(t, extra.signed)
		case isContext:
			r.refuse(t.name, "inside "+list.name)
		case t.name == "X509Token":
			r.Request.Certificate = true
		}
		if isSigned {
			r.request.signed = r.request.signed.With(part)
		}
		if isEncrypted && t.name == "X509Token" && !r.TLS {
			r.refuse(t.name, "inside "+list.name)
		}
		// WCF and CXF encrypt a password wherever they can, and WCF's policies do not say so.
		if (isEncrypted || (t.password == protection.PasswordText && r.canEncryptRequest())) && (part == protection.UsernameToken || part == protection.Assertion) {
			r.request.encrypted = r.request.encrypted.With(part)
		}
	}
	r.request.encrypted = r.request.encrypted.With(extra.encrypted...)
}

// carry has requests carry a token, and returns the part that it is.
func (r *reader) carry(t token) protection.Part {
	switch {
	case t.password != protection.NoUsernameToken:
		r.Request.Password, r.Request.Nonce = t.password, t.nonce
		r.need(User, t.name)
		if t.password != protection.UsernameOnly {
			r.need(Password, t.name)
		}
		return protection.UsernameToken
	case t.saml != protection.NoAssertion:
		r.Request.Assertion = t.saml
		r.need(Assertion, t.name)
		return protection.Assertion
	case t.name == "X509Token":
		r.need(Key, t.name)
		return protection.Certificate
	}
	return protection.Token
}

// endorse has a token sign the main signature or, if there is none, the timestamp.
func (r *reader) endorse(t token, extra protection.Parts) {
	s := r.signatureBy(t)
	if s.Key == protection.NoKey || r.Request.Endorsement.Key != protection.NoKey {
		r.refuse(t.name, "as a further endorsing token")
	}
	s.Parts = extra
	r.Request.Endorsement = s
}

// signatureBy returns a signature that the client makes with a token's own key, or the zero one if it has none.
func (r *reader) signatureBy(t token) protection.Signature {
	s := protection.Signature{Key: protection.CertificateKey, Name: t.keyName, Hash: r.suite.hash}
	switch {
	case t.name == "SecureConversationToken":
		return r.sharedSignature(protection.ContextKey, t)
	case t.name != "X509Token" && t.saml == protection.NoAssertion:
		return protection.Signature{}
	}
	r.need(Key, t.name)
	return s
}

func (r *reader) sharedSignature(key protection.Key, t token) protection.Signature {
	s := protection.Signature{Key: key, Hash: r.suite.hash}
	if t.derived {
		s.DerivedSize = r.suite.derivedSize()
	}
	return s
}
