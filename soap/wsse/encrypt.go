package wsse

import (
	"cmp"
	"crypto"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
)

// WithEncryption encrypts the body of each message that a client or a handler sends, for the holder
// of a certificate with an RSA key. It uses AES-256-GCM and RSA-OAEP, with a new key for each message,
// after any signing. MTOM content is encrypted inside the body, and any other attachment is an error.
func WithEncryption(recipient *x509.Certificate, options ...EncryptOption) soap.Option {
	e := newEncrypter(options)
	err := e.failure(xmlenc.CheckRecipient(recipient))
	return configure(func(c *config) {
		c.send.Encryption, c.keys.Recipient, c.unusable.encrypting = e.Encryption, recipient, err
		c.encryptsForSigner, c.symmetric = false, 0
	})
}

// WithEncryptionForSigner is like [WithEncryption], but encrypts each reply for the certificate that
// signed its request. It needs [RequireSignature], and refuses a signer whose key is not an RSA key.
func WithEncryptionForSigner(options ...EncryptOption) soap.HandlerOption {
	e := newEncrypter(options)
	return configure(func(c *config) {
		c.send.Encryption, c.unusable.encrypting, c.encryptsForSigner = e.Encryption, e.failure(nil), true
	})
}

// WithSymmetricBinding protects each call with a new key, which it encrypts for the service's
// certificate. That key signs and encrypts both the request and the reply. Signatures are HMACs with
// the given hash, or SHA-256 if it is zero.
//
// The client needs no certificate. If [WithSignature] is given too, its options choose the parts to
// sign, and its certificate endorses the signature.
func WithSymmetricBinding(service *x509.Certificate, hash crypto.Hash, options ...EncryptOption) soap.ClientOption {
	e := newEncrypter(append([]EncryptOption{NameRecipientBy(Thumbprint)}, options...))
	e.Key = protection.SessionKey
	err, seen := e.failure(xmlenc.CheckRecipient(service)), newMemory(mostReplays)
	return configure(func(c *config) {
		c.send.Encryption, c.keys.Recipient, c.unusable.encrypting, c.symmetric = e.Encryption, service, err, cmp.Or(hash, crypto.SHA256)
		c.verifier.seen = cmp.Or(c.verifier.seen, seen)
	})
}

// EncryptOption adjusts how messages are encrypted.
type EncryptOption func(*encrypter)

type encrypter struct {
	protection.Encryption
	err error
}

func newEncrypter(options []EncryptOption) *encrypter {
	e := &encrypter{Encryption: protection.Encryption{
		Key: protection.CertificateKey, Parts: protection.Parts{protection.Body},
		Cipher: protection.AES256GCM, Transport: protection.RSAOAEP, Recipient: protection.IssuerSerial,
	}}
	for _, option := range options {
		if option != nil {
			option(e)
		}
	}
	return e
}

func (e *encrypter) failure(other error) error {
	if err := cmp.Or(e.err, other); err != nil {
		return fmt.Errorf("encrypting the message: %w", err)
	}
	return nil
}

// EncryptOnly encrypts these parts if a message has them, in place of the body. List [Body] to encrypt
// that too. A header is sent as an EncryptedHeader of WS-Security 1.1.
func EncryptOnly(parts ...Part) EncryptOption {
	return func(e *encrypter) {
		set, err := partsOf(parts)
		if len(set) == 0 || set.Has(protection.Timestamp) {
			e.err = errors.New("wsse.EncryptOnly needs at least one part, and the Timestamp cannot be one")
			return
		}
		e.Parts, e.err = set, cmp.Or(e.err, err)
	}
}

// EncryptBeforeSigning encrypts first, so that the signature covers the encrypted body and headers. A
// receiver accepts either order without an option.
func EncryptBeforeSigning() EncryptOption { return func(e *encrypter) { e.First = true } }

// DeriveKeys uses keys that are derived from the transmitted key, as WS-SecureConversation of February
// 2005 defines.
func DeriveKeys() EncryptOption { return func(e *encrypter) { e.Derived = true } }

// NameRecipientBy sets how a message names the recipient's certificate: by [IssuerSerial],
// [KeyIdentifier], [Thumbprint] or [BinaryToken]. The default is IssuerSerial, or Thumbprint for
// [WithSymmetricBinding].
func NameRecipientBy(name KeyName) EncryptOption {
	return func(e *encrypter) {
		if e.Recipient = protection.KeyName(name); name > Thumbprint {
			e.err = fmt.Errorf("a recipient cannot be named by the KeyName %d", name)
		}
	}
}

// Algorithm is a cipher for content, or a method of encrypting the cipher's key.
type Algorithm string

// The algorithms. Those with CBC, and RSA15, are weak: whoever can alter messages and see the
// answers may learn what they hold.
const (
	AES128GCM    = Algorithm(protection.AES128GCM)
	AES192GCM    = Algorithm(protection.AES192GCM)
	AES256GCM    = Algorithm(protection.AES256GCM)
	AES128CBC    = Algorithm(protection.AES128CBC)
	AES192CBC    = Algorithm(protection.AES192CBC)
	AES256CBC    = Algorithm(protection.AES256CBC)
	TripleDESCBC = Algorithm(protection.TripleDESCBC)

	RSAOAEP       = Algorithm(protection.RSAOAEP)   // rsa-oaep-mgf1p, which every stack reads
	RSAOAEPSHA256 = Algorithm(protection.RSAOAEP11) // rsa-oaep of XML Encryption 1.1, with SHA-256
	RSA15         = Algorithm(protection.RSA15)
)

// EncryptWith chooses the cipher, the way to encrypt its key, or both.
func EncryptWith(algorithms ...Algorithm) EncryptOption {
	return func(e *encrypter) {
		for _, chosen := range algorithms {
			switch algorithm := protection.Algorithm(chosen); {
			case algorithm.IsTransport():
				e.Transport = algorithm
			case algorithm.KeySize() > 0:
				e.Cipher = algorithm
			default:
				e.err = fmt.Errorf("%q is not an Algorithm", chosen)
			}
		}
	}
}

// RequireEncryption decrypts each message that a client or a handler receives, and refuses it
// unless its whole body is encrypted. The key is any [crypto.Decrypter] for RSA. Anyone can
// encrypt, so it does not show who sent a message: add [RequireSignature] or a password for that.
// A timestamp is not required, but a message whose timestamp is stale is refused.
//
// A handler answers every failure with the same fault, and logs the cause with no more of the
// content than the name of a header. A client still gets a fault that is not encrypted.
func RequireEncryption(key tls.Certificate, options ...DecryptOption) soap.Option {
	d := &decrypter{parts: protection.Parts{protection.Body}}
	for _, option := range options {
		if option != nil {
			option(d)
		}
	}
	private, err := decrypterOf(key)
	return configure(func(c *config) {
		c.demand.Encryption = protection.Encryption{Key: protection.CertificateKey, Parts: d.parts}
		c.decrypter, c.weakEncryption, c.unusable.decrypting = private, d.weak, cmp.Or(d.err, err)
	})
}

func decrypterOf(key tls.Certificate) (crypto.Decrypter, error) {
	if private, can := key.PrivateKey.(crypto.Decrypter); can {
		if _, isRSA := private.Public().(*rsa.PublicKey); isRSA {
			return private, nil
		}
	}
	return nil, errors.New("cannot decrypt, since the PrivateKey of the tls.Certificate is not a crypto.Decrypter for RSA")
}

// DecryptOption adjusts [RequireEncryption].
type DecryptOption func(*decrypter)

type decrypter struct {
	parts protection.Parts
	weak  []protection.Algorithm
	err   error
}

// EncryptedParts requires these parts to be encrypted if a message has them, in place of the body. List
// [Body] to keep requiring that. Other parts that arrive encrypted are decrypted too.
func EncryptedParts(parts ...Part) DecryptOption {
	return func(d *decrypter) {
		if len(parts) == 0 {
			d.err = errors.New("wsse.EncryptedParts needs at least one part")
			return
		}
		set, err := partsOf(parts)
		d.parts, d.err = set, cmp.Or(d.err, err)
	}
}

// AllowWeakEncryption accepts the given weak algorithms. Name at least one. Require a signature too, so
// that an altered message is refused whatever it decrypts to.
func AllowWeakEncryption(algorithms ...Algorithm) DecryptOption {
	return func(d *decrypter) {
		if len(algorithms) == 0 {
			d.err = errors.New("wsse.AllowWeakEncryption needs the algorithms to accept, such as wsse.AES128CBC")
		}
		for _, algorithm := range algorithms {
			d.weak = append(d.weak, protection.Algorithm(algorithm))
		}
	}
}
