package sender

import (
	"crypto/rand"
	"crypto/x509"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/derive"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// keyring is the symmetric keys of one message.
type keyring struct {
	// tokens declare the keys, each after the one that it is derived from.
	tokens string
	// signing has a key for each signature that needs one, in the order of the signatures.
	signing    [2]*header.Secret
	encrypting *header.Secret
	// made is the key that is sent encrypted for the recipient, if there is one.
	made *header.Secret
	// listing returns the EncryptedKey with a list of its data inside, as WS-Security 1.0 has it.
	// It is nil if that key is among the tokens, because more than one list refers to it.
	listing func(dataIDs []string) string
}

func (k *keyring) prepare(j *Job, ids *ids) error {
	shared := map[protection.Key]*header.Secret{protection.ContextKey: j.Keys.Context, protection.SessionKey: j.Keys.Session}
	if j.Uses(protection.ContextKey) {
		k.tokens += j.Keys.Context.Token
	}
	if (j.Uses(protection.SessionKey) && j.Keys.Session == nil) || (j.Encrypts() && j.Encryption.Key == protection.CertificateKey) {
		if err := k.makeKey(j, ids); err != nil {
			return err
		}
		shared[protection.SessionKey], shared[protection.CertificateKey] = k.made, k.made
	}
	deriving := func(parent *header.Secret, size int) *header.Secret {
		if size == 0 {
			return parent
		}
		derived := derive.New(parent, size, ids.next(), j.Dialect)
		k.tokens += derived.Token
		return derived
	}
	for i, s := range j.Signatures() {
		if s.Key != protection.CertificateKey {
			k.signing[i] = deriving(shared[s.Key], s.DerivedSize)
		}
	}
	if k.encrypting = shared[j.Encryption.Key]; j.Encrypts() && j.Encryption.Derived {
		k.encrypting = deriving(k.encrypting, j.Encryption.Cipher.KeySize())
	}
	return nil
}

// makeKey makes a key, and encrypts it for the recipient.
func (k *keyring) makeKey(j *Job, ids *ids) error {
	how, id := j.Encryption, ids.next()
	k.made = &header.Secret{Value: make([]byte, how.Cipher.KeySize()), ID: id, Reference: header.KeyReference(id)}
	rand.Read(k.made.Value)
	encrypted, err := xmlenc.EncryptKey(k.made.Value, j.Keys.Recipient, how.Transport)
	if err != nil {
		return err
	}
	var tokenID string
	if how.Recipient == protection.BinaryToken {
		tokenID = ids.next()
		k.tokens += header.BinaryTokens([]*x509.Certificate{j.Keys.Recipient}, tokenID, false)
	}
	keyInfo := header.CertificateReference(j.Keys.Recipient, how.Recipient, tokenID)
	hasTwoLists := how.First && (how.Parts.Has(protection.UsernameToken) || how.Parts.Has(protection.Assertion) || how.Parts.Has(protection.MainSignature))
	if j.Uses(protection.SessionKey) || how.Derived || hasTwoLists {
		k.tokens += encrypted.XML(id, keyInfo, nil)
	} else {
		k.listing = func(dataIDs []string) string { return encrypted.XML(id, keyInfo, dataIDs) }
	}
	return nil
}

// list returns the element that tells the receiver to decrypt some data, or "" if there is none.
func (k *keyring) list(dataIDs []string) string {
	if k.listing != nil && len(dataIDs) > 0 {
		return k.listing(dataIDs)
	}
	return xmlenc.ReferenceList(dataIDs)
}
