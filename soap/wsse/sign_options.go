package wsse

import (
	"crypto"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

// SignOption adjusts [WithSignature].
type SignOption func(*signer)

// SignHeaders also signs these headers, where a message has them.
func SignHeaders(names ...xsd.QName) SignOption { return choosing(names, true) }

// SkipHeaders leaves these headers unsigned, for a peer that refuses a wsu:Id on them.
func SkipHeaders(names ...xsd.QName) SignOption { return choosing(names, false) }

func choosing(names []xsd.QName, signed bool) SignOption {
	return func(s *signer) {
		for _, name := range names {
			s.headers[name] = signed
		}
	}
}

// SignTokens also signs the certificate and any UsernameToken. The certificate is then sent,
// however the key is named.
func SignTokens() SignOption { return func(s *signer) { s.signsTokens = true } }

// KeyName is a way for a signature to say whose key made it.
type KeyName uint8

// The ways. With all but the first, the receiver must have the certificate already.
const (
	BinaryToken   KeyName = iota // the certificate itself, in a BinarySecurityToken
	IssuerSerial                 // its issuer and serial number
	KeyIdentifier                // its subject key identifier
	Thumbprint                   // its SHA-1 thumbprint
)

// NameKeyBy sets how the key is named. The default is [BinaryToken].
func NameKeyBy(name KeyName) SignOption { return func(s *signer) { s.keyName = name } }

// InclusivePrefixes signs the meanings of these prefixes even where no name uses them. "#default"
// is the default namespace. Those that values use, as in xsi:type, are added by themselves.
func InclusivePrefixes(prefixes ...string) SignOption {
	return func(s *signer) { s.prefixes = append(s.prefixes, prefixes...) }
}

// Hash sets the hash of the digests and of the signature: [crypto.SHA256], which is the default,
// SHA384, SHA512 or, for a peer that knows no other, SHA1.
func Hash(hash crypto.Hash) SignOption { return func(s *signer) { s.hash = hash } }
