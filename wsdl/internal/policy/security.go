package policy

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// assertions is a set of the things that WS-SecurityPolicy can state.
type assertions uint

const (
	transportBinding assertions = 1 << iota
	asymmetricBinding
	symmetricBinding
	signedParts
	encryptedParts
	endorsingToken
	usernameToken
	hashedPassword
	x509Token
	firstOtherToken // and a further bit for each of otherTokens
)

var otherTokens = []string{
	"IssuedToken", "KerberosToken", "KeyValueToken", "RelToken", "RsaToken", "SamlToken",
	"SecureConversationToken", "SecurityContextToken", "SpnegoContextToken", "SslContextToken",
}

var assertionsByName = map[string]assertions{
	"TransportBinding":                         transportBinding,
	"AsymmetricBinding":                        asymmetricBinding,
	"SymmetricBinding":                         symmetricBinding,
	"SignedParts":                              signedParts,
	"SignedElements":                           signedParts,
	"EncryptedParts":                           encryptedParts,
	"EncryptedElements":                        encryptedParts,
	"ContentEncryptedElements":                 encryptedParts,
	"EncryptSignature":                         encryptedParts,
	"EncryptedSupportingTokens":                encryptedParts,
	"SignedEncryptedSupportingTokens":          encryptedParts,
	"EndorsingSupportingTokens":                endorsingToken,
	"SignedEndorsingSupportingTokens":          endorsingToken,
	"EndorsingEncryptedSupportingTokens":       endorsingToken | encryptedParts,
	"SignedEndorsingEncryptedSupportingTokens": endorsingToken | encryptedParts,
	"UsernameToken":                            usernameToken,
	"HashPassword":                             hashedPassword,
	"X509Token":                                x509Token,
}

// isSecurity goes by a word that each version of the standard, and Microsoft's additions, has in its namespace.
func isSecurity(n *dom.Node) bool { return strings.Contains(n.Name.Space, "securitypolicy") }

func securityAssertion(n *dom.Node) assertions {
	if !isSecurity(n) {
		return 0
	}
	if i := slices.Index(otherTokens, n.Name.Local); i >= 0 {
		return firstOtherToken << i
	}
	return assertionsByName[n.Name.Local]
}

func (d Demand) has(some assertions) bool { return d.security&some != 0 }

// UsernameToken reports whether a user's name and password are asked for.
func (d Demand) UsernameToken() bool { return d.has(usernameToken) }

// PasswordDigest reports whether that password is to be hashed.
func (d Demand) PasswordDigest() bool { return d.has(hashedPassword) }

// Signature reports whether messages are to be signed. Under a transport binding, TLS stands in
// for that, unless a token must endorse the message.
func (d Demand) Signature() bool {
	return d.has(asymmetricBinding|symmetricBinding|endorsingToken) || (d.has(signedParts) && !d.has(transportBinding))
}

// Encryption reports whether XML Encryption is needed, as it is for the key of a symmetric binding.
func (d Demand) Encryption() bool {
	return d.has(symmetricBinding) || (d.has(encryptedParts) && !d.has(transportBinding))
}

// OtherTokens names the tokens that are neither a UsernameToken nor a certificate that signs.
func (d Demand) OtherTokens() (names []string) {
	for i, name := range otherTokens {
		if d.has(firstOtherToken << i) {
			names = append(names, name)
		}
	}
	if d.has(x509Token) && !d.Signature() {
		names = append(names, "X509Token")
	}
	return names
}

// effort ranks alternatives: those that take the most come last.
func (d Demand) effort() int {
	switch {
	case d.Encryption() || d.OtherTokens() != nil:
		return 2
	case d.Signature():
		return 1
	}
	return 0
}
