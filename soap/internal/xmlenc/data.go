// Package xmlenc writes and reads the elements of XML Encryption 1.0 and 1.1, on Go's own
// cryptography. It knows nothing of SOAP, and leaves it to its caller to find keys and to
// decide which algorithms are acceptable.
//
// It imports dsig, for its elements.
package xmlenc

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/des"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// Space is the namespace of XML Encryption.
const Space = "http://www.w3.org/2001/04/xmlenc#"

const declarations = ` xmlns:xenc="` + Space + `" xmlns:ds="` + dsig.Space + `"`

// ErrDecrypt is the one error for all that can go wrong once a key is at work, since the
// difference between two causes would tell something of the plain text.
var ErrDecrypt = errors.New("the message cannot be decrypted: it is for another key, or has been changed")

// Data is an EncryptedData element.
type Data struct {
	Cipher protection.Algorithm
	// IsContent says that it stands for the content of its parent, and not for one element.
	IsContent bool

	value []byte
}

// Encrypt returns plain text in encrypted form. The key must have the cipher's size.
func Encrypt(plain, key []byte, algorithm protection.Algorithm, isContent bool) (*Data, error) {
	d := &Data{Cipher: algorithm, IsContent: isContent}
	block, err := d.newBlock(key)
	if err != nil {
		return nil, err
	}
	if !algorithm.IsWeak() {
		gcm, err := cipher.NewGCMWithRandomNonce(block)
		if err == nil {
			d.value = gcm.Seal(nil, nil, plain, nil)
		}
		return d, err
	}
	size := block.BlockSize()
	padding := size - len(plain)%size
	d.value = slices.Concat(make([]byte, size), plain, bytes.Repeat([]byte{byte(padding)}, padding))
	rand.Read(d.value[:size])
	cipher.NewCBCEncrypter(block, d.value[:size]).CryptBlocks(d.value[size:], d.value[size:])
	return d, nil
}

func (d *Data) newBlock(key []byte) (cipher.Block, error) {
	switch {
	case len(key) != d.Cipher.KeySize():
		return nil, fmt.Errorf("the key has %d bytes, which does not suit the cipher %s", len(key), d.Cipher)
	case d.Cipher == protection.TripleDESCBC:
		return des.NewTripleDESCipher(key)
	}
	return aes.NewCipher(key)
}

// XML returns the element. The prefix ds is declared for keyInfo, which is the content of KeyInfo.
func (d *Data) XML(id, keyInfo string) string {
	kind := "Element"
	if d.IsContent {
		kind = "Content"
	}
	return `<xenc:EncryptedData` + declarations + ` Id="` + id + `" Type="` + Space + kind + `"><xenc:EncryptionMethod Algorithm="` + string(d.Cipher) + `"/>` +
		`<ds:KeyInfo>` + keyInfo + `</ds:KeyInfo><xenc:CipherData><xenc:CipherValue>` + base64.StdEncoding.EncodeToString(d.value) +
		`</xenc:CipherValue></xenc:CipherData></xenc:EncryptedData>`
}

// ReadData reads an element that was kept with all its descendants.
func ReadData(element *dsig.Element) (*Data, error) {
	method, value, err := readEncrypted(element)
	if err != nil {
		return nil, err
	}
	kind, _ := element.Attr("", "Type")
	d := &Data{Cipher: algorithmOf(method), IsContent: kind == Space+"Content", value: value}
	switch {
	case d.Cipher.KeySize() == 0:
		return nil, fmt.Errorf("the cipher %.100q is not supported", d.Cipher)
	case kind != "" && kind != Space+"Element" && !d.IsContent:
		return nil, fmt.Errorf("encrypted data of the type %.100q is not supported", kind)
	}
	return d, nil
}

func algorithmOf(method *dsig.Element) protection.Algorithm {
	algorithm, _ := method.Attr("", "Algorithm")
	return protection.Algorithm(algorithm)
}

// readEncrypted reads what data and keys have in common. It follows no CipherReference.
func readEncrypted(element *dsig.Element) (method *dsig.Element, value []byte, err error) {
	if method, err = element.Only(Space, "EncryptionMethod"); err != nil {
		return nil, nil, err
	}
	data, err := element.Only(Space, "CipherData")
	if err != nil {
		return nil, nil, err
	}
	written, err := data.Only(Space, "CipherValue")
	if err != nil {
		return nil, nil, err
	}
	value, err = written.Binary()
	return method, value, err
}

// Decrypt returns the plain text, or [ErrDecrypt]. It works in place, so it can be called only once.
func (d *Data) Decrypt(key []byte) ([]byte, error) {
	block, err := d.newBlock(key)
	if err != nil {
		return nil, ErrDecrypt
	}
	if !d.Cipher.IsWeak() {
		gcm, err := cipher.NewGCMWithRandomNonce(block)
		if err != nil {
			return nil, err
		}
		plain, err := gcm.Open(d.value[:0], nil, d.value, nil)
		if err != nil {
			return nil, ErrDecrypt
		}
		return plain, nil
	}
	size := block.BlockSize()
	if len(d.value) < 2*size || len(d.value)%size != 0 {
		return nil, ErrDecrypt
	}
	plain := d.value[size:]
	cipher.NewCBCDecrypter(block, d.value[:size]).CryptBlocks(plain, plain)
	padding := int(plain[len(plain)-1]) // the standard leaves the other bytes of it arbitrary
	if padding == 0 || padding > size {
		return nil, ErrDecrypt
	}
	return plain[:len(plain)-padding], nil
}

// ReferenceList returns the element that lists encrypted data by its IDs, or "" if there are none.
func ReferenceList(ids []string) string {
	if len(ids) == 0 {
		return ""
	}
	list := `<xenc:ReferenceList xmlns:xenc="` + Space + `">`
	for _, id := range ids {
		list += `<xenc:DataReference URI="#` + id + `"/>`
	}
	return list + "</xenc:ReferenceList>"
}
