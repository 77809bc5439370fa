package securitypolicy

import (
	"crypto"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
)

// suite is an algorithm suite.
type suite struct {
	name              string
	cipher, transport protection.Algorithm
	// hash is that of digests and of signatures. The standard keeps SHA-1 for the signatures of
	// every suite, but WCF, which most services with these suites run on, does not.
	hash crypto.Hash
}

var ciphers = map[string]protection.Algorithm{
	"Basic128": protection.AES128CBC, "Basic192": protection.AES192CBC, "Basic256": protection.AES256CBC, "TripleDes": protection.TripleDESCBC,
	"Basic128GCM": protection.AES128GCM, "Basic192GCM": protection.AES192GCM, "Basic256GCM": protection.AES256GCM, // CXF's
}

// suiteNamed returns a suite such as Basic256Sha256Rsa15, and reports whether there is one by that name.
func suiteNamed(name string) (suite, bool) {
	s := suite{name: name, transport: protection.RSAOAEP, hash: crypto.SHA1}
	name, isOld := strings.CutSuffix(name, "Rsa15")
	if isOld {
		s.transport = protection.RSA15
	}
	name, isStrong := strings.CutSuffix(name, "Sha256")
	if isStrong {
		s.hash = crypto.SHA256
	}
	s.cipher = ciphers[name]
	return s, s.cipher != ""
}

// derivedSize is the bytes of a key that is derived for signing.
func (s suite) derivedSize() int { return min(s.cipher.KeySize(), 24) }

// isWeakFor reports whether a message uses a weak algorithm of the suite.
func (s suite) isWeakFor(m protection.Message) bool {
	sendsKey := m.Uses(protection.SessionKey) || (m.Encrypts() && m.Encryption.Key == protection.CertificateKey)
	return (m.Signatures() != nil && s.hash == crypto.SHA1) || (m.Encrypts() && s.cipher.IsWeak()) || (sendsKey && s.transport.IsWeak())
}
