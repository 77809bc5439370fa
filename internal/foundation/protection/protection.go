// Package protection describes how a SOAP message is protected: its tokens, what is signed and
// encrypted, in which order, and with which algorithms. The description is plain data and holds no
// keys. The options of package wsse fill it in, and so does a contract's policy. One sender applies
// it, and one receiver demands it.
package protection

import (
	"crypto"
	"time"
)

// Exchange is the protection of a request and its reply.
type Exchange struct {
	Request, Reply Message
	// TLS says that the messages rely on the transport, and ClientCertificate that the client logs in there.
	TLS, ClientCertificate bool
	// Bootstrap protects the messages that open a secure conversation. It is nil if there is none.
	Bootstrap *Exchange
}

// Message is the protection of one message. The zero Message has none.
type Message struct {
	// Timestamp says that the message has one, as it also does if a signature covers it.
	Timestamp bool
	// Lifetime is that of the timestamp. Zero means five minutes.
	Lifetime time.Duration
	Password Password
	// Nonce adds a nonce and a time to a password that is sent as text.
	Nonce     bool
	Assertion SAML
	// Certificate has the sender's certificate sent, even if no signature refers to it.
	Certificate bool
	// Endorsement is a second signature, by which another key vouches for the message.
	Signature, Endorsement Signature
	Encryption             Encryption
	// Confirms says that a reply repeats the signature values of its request.
	Confirms bool
	// Dialect is that of derived keys and security contexts.
	Dialect Dialect
}

// Password is the form of a UsernameToken.
type Password uint8

// The forms.
const (
	NoUsernameToken Password = iota
	PasswordText
	PasswordDigest
	UsernameOnly
)

// SAML is the version that an assertion must have.
type SAML uint8

// The versions.
const (
	NoAssertion SAML = iota
	AnySAML
	SAML11
	SAML20
)

// Dialect is a version of WS-SecureConversation, with that of WS-Trust which goes with it.
type Dialect uint8

// The dialects.
const (
	Dialect2005 Dialect = iota
	Dialect13
)

// Key says which key signs or encrypts.
type Key uint8

// The keys.
const (
	NoKey Key = iota
	// CertificateKey is the sender's for a signature, and the recipient's for encryption.
	CertificateKey
	// SessionKey is made by the client for one exchange, and sent encrypted for the service.
	SessionKey
	// ContextKey is that of a secure conversation.
	ContextKey
)

// KeyName is a way for a message to name a certificate.
type KeyName uint8

// The ways, in the order of package wsse.
const (
	BinaryToken KeyName = iota
	IssuerSerial
	KeyIdentifier
	Thumbprint
	CertificatePath
	AssertionID
)

// Signature describes one signature. It is absent if it has no Key.
type Signature struct {
	Key  Key
	Name KeyName
	// Parts are what it covers, less the headers in Except.
	Parts, Except Parts
	// Hash is that of the signature, where zero means SHA-256. Digest is that of the parts, where zero means Hash.
	Hash, Digest crypto.Hash
	PSS          bool
	// Prefixes are listed in InclusiveNamespaces.
	Prefixes []string
	// DerivedSize is the bytes of a key that is derived from a shared one. If it is zero, that one signs.
	DerivedSize int
}

// CoversHeader reports whether the signature covers a header, which the contract may have declared.
func (s Signature) CoversHeader(space, local string, declared bool) bool {
	return s.Parts.HasHeader(space, local, declared) && !s.Except.HasHeader(space, local, declared)
}

// Encryption describes what is encrypted. Its algorithms also hold for a [SessionKey] that only signs.
type Encryption struct {
	Key   Key
	Parts Parts
	// First has the body and the headers encrypted before they are signed.
	First bool
	// Derived has a key that is derived from Key encrypt.
	Derived bool
	// Cipher encrypts the parts, and Transport the key, for the certificate that Recipient names.
	Cipher, Transport Algorithm
	Recipient         KeyName
}

// Signatures returns those that the message has, in order.
func (m Message) Signatures() (signatures []Signature) {
	for _, s := range [...]Signature{m.Signature, m.Endorsement} {
		if s.Key != NoKey {
			signatures = append(signatures, s)
		}
	}
	return signatures
}

// Signs reports whether any signature covers a part.
func (m Message) Signs(part Part) bool {
	return m.Signature.Parts.Has(part) || m.Endorsement.Parts.Has(part)
}

// SignsWith reports whether any signature is made with a key.
func (m Message) SignsWith(key Key) bool { return m.Signature.Key == key || m.Endorsement.Key == key }

// Encrypts reports whether anything is encrypted.
func (m Message) Encrypts() bool { return len(m.Encryption.Parts) > 0 }

// Uses reports whether a key signs or encrypts.
func (m Message) Uses(key Key) bool {
	return m.SignsWith(key) || (m.Encrypts() && m.Encryption.Key == key)
}

// IsChecked reports whether the receiver has anything to check before it decodes the message.
func (m Message) IsChecked() bool { return m.Signatures() != nil || m.Encrypts() || m.Confirms }

// InContext returns the protection that takes the place of m once a conversation is open. The
// context's key replaces the credentials. It signs what they signed, if that includes the body, and
// otherwise the timestamp of a request, which proves that the client has the key.
func (m Message) InContext(isRequest bool, hash crypto.Hash, dialect Dialect) Message {
	const derivedSize = 24
	in := Message{Timestamp: true, Lifetime: m.Lifetime, Confirms: m.Confirms, Dialect: dialect}
	switch s := m.Signature; {
	case s.Parts.Has(Body):
		parts := s.Parts.Without(UsernameToken, Assertion, Certificate, Token)
		in.Signature = Signature{Key: ContextKey, Parts: parts, Except: s.Except, Hash: hash, Prefixes: s.Prefixes, DerivedSize: derivedSize}
	case isRequest:
		in.Signature = Signature{Key: ContextKey, Parts: Parts{Timestamp}, Hash: hash}
	}
	in.Encryption = m.Encryption
	in.Encryption.Key, in.Encryption.Derived, in.Encryption.Parts = ContextKey, true, m.Encryption.Parts.Without(UsernameToken, Assertion)
	return in
}

// Renewing returns the protection of a request to renew a context: that of m, which opens one,
// endorsed with the key that is to be replaced.
func (m Message) Renewing(hash crypto.Hash) Message {
	m.Endorsement = Signature{Key: ContextKey, Parts: Parts{Timestamp}, Hash: hash}
	if m.Signature.Parts.Has(Body) {
		m.Endorsement.Parts = Parts{MainSignature}
	}
	return m
}
