package xmlenc

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

const space11 = "http://www.w3.org/2009/xmlenc11#"

var maskHashes = map[protection.Algorithm]crypto.Hash{
	space11 + "mgf1sha1": crypto.SHA1, space11 + "mgf1sha256": crypto.SHA256,
	space11 + "mgf1sha384": crypto.SHA384, space11 + "mgf1sha512": crypto.SHA512,
}

// Key is an EncryptedKey element: a symmetric key that is encrypted with RSA.
type Key struct {
	Transport protection.Algorithm
	// Value is the encrypted key.
	Value []byte

	oaep rsa.OAEPOptions
}

// CheckRecipient returns an error unless keys can be encrypted for a certificate.
func CheckRecipient(recipient *x509.Certificate) error {
	if recipient == nil {
		return errors.New("there is no certificate to encrypt for")
	}
	if _, isRSA := recipient.PublicKey.(*rsa.PublicKey); !isRSA {
		return fmt.Errorf("cannot encrypt for %.200q, whose key is not for RSA", recipient.Subject)
	}
	return nil
}

// EncryptKey encrypts a key for a recipient. [protection.RSAOAEP11] uses SHA-256 throughout.
func EncryptKey(key []byte, recipient *x509.Certificate, transport protection.Algorithm) (*Key, error) {
	err := CheckRecipient(recipient)
	if err != nil {
		return nil, err
	}
	k, public := &Key{Transport: transport}, recipient.PublicKey.(*rsa.PublicKey)
	switch transport {
	case protection.RSAOAEP:
		k.Value, err = rsa.EncryptOAEP(sha1.New(), rand.Reader, public, key, nil)
	case protection.RSAOAEP11:
		k.Value, err = rsa.EncryptOAEP(sha256.New(), rand.Reader, public, key, nil)
	case protection.RSA15:
		k.Value, err = rsa.EncryptPKCS1v15(rand.Reader, public, key) //nolint:staticcheck // old services demand it, and the user has chosen it
	default:
		err = errTransport(transport)
	}
	return k, err
}

func errTransport(transport protection.Algorithm) error {
	return fmt.Errorf("the key transport %.100q is not supported", transport)
}

// XML returns the element of a key that [EncryptKey] made. The prefix ds is declared for keyInfo,
// which is the content of KeyInfo. It lists the data that has the given IDs.
func (k *Key) XML(id, keyInfo string, dataIDs []string) string {
	var parameters string
	if k.Transport == protection.RSAOAEP11 {
		parameters = `<ds:DigestMethod Algorithm="` + Space + `sha256"/><xenc11:MGF xmlns:xenc11="` + space11 + `" Algorithm="` + space11 + `mgf1sha256"/>`
	}
	return `<xenc:EncryptedKey` + declarations + ` Id="` + id + `"><xenc:EncryptionMethod Algorithm="` + string(k.Transport) + `">` + parameters +
		`</xenc:EncryptionMethod><ds:KeyInfo>` + keyInfo + `</ds:KeyInfo><xenc:CipherData><xenc:CipherValue>` + base64.StdEncoding.EncodeToString(k.Value) +
		`</xenc:CipherValue></xenc:CipherData>` + ReferenceList(dataIDs) + `</xenc:EncryptedKey>`
}

// ReadKey reads an element that was kept with all its descendants.
func ReadKey(element *dsig.Element) (*Key, error) {
	method, value, err := readEncrypted(element)
	if err != nil {
		return nil, err
	}
	k := &Key{Transport: algorithmOf(method), Value: value, oaep: rsa.OAEPOptions{Hash: crypto.SHA1, MGFHash: crypto.SHA1}}
	if !k.Transport.IsTransport() {
		return nil, errTransport(k.Transport)
	}
	for _, parameter := range method.Children {
		switch {
		case parameter.Is(dsig.Space, "DigestMethod"):
			k.oaep.Hash, err = dsig.ReadDigestMethod(parameter)
		case parameter.Is(Space, "OAEPparams"):
			k.oaep.Label, err = parameter.Binary()
		case parameter.Is(space11, "MGF") && k.Transport == protection.RSAOAEP11:
			if k.oaep.MGFHash = maskHashes[algorithmOf(parameter)]; k.oaep.MGFHash == 0 {
				err = fmt.Errorf("the mask function %.100q is not supported", algorithmOf(parameter))
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return k, nil
}

// Decrypt returns the symmetric key. RSA 1.5 must not tell whether the padding was right, so where
// that fails it returns a random key of the expected size, and the data then fails to decrypt.
func (k *Key) Decrypt(private crypto.Decrypter, expectedSize int) ([]byte, error) {
	if k.Transport == protection.RSA15 {
		random := make([]byte, expectedSize)
		rand.Read(random)
		key, err := private.Decrypt(rand.Reader, k.Value, &rsa.PKCS1v15DecryptOptions{SessionKeyLen: expectedSize}) //nolint:staticcheck // as above
		if err != nil || len(key) != expectedSize {
			key = random
		}
		return key, nil
	}
	key, err := private.Decrypt(rand.Reader, k.Value, &k.oaep)
	switch {
	case errors.Is(err, rsa.ErrDecryption):
		return nil, ErrDecrypt
	case err != nil:
		return nil, fmt.Errorf("the private key did not decrypt: %w", err)
	}
	return key, nil
}
