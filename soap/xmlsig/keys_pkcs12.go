package xmlsig

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"fmt"

	"software.sslmate.com/src/go-pkcs12"
)

const convertPKCS12 = "`openssl pkcs12 -legacy -in FILE -out key.pem` converts it"

// keyFromPKCS12 has the library read all that it can. That leaves BER, as Firefox writes it.
func keyFromPKCS12(data []byte, password string) (tls.Certificate, error) {
	key, first, others, refusal := pkcs12.DecodeChain(data, password)
	switch {
	case refusal == nil:
		return pair(key, append([]*x509.Certificate{first}, others...))
	case errors.Is(refusal, pkcs12.ErrIncorrectPassword):
		return tls.Certificate{}, errPassword
	}
	blocks, err := pkcs12.ToPEM(data, password) //nolint:staticcheck // only this one leaves the certificates unparsed
	if err != nil {
		blocks, err = blocksFromBER(data, password)
	}
	switch {
	case errors.Is(err, errPassword):
		return tls.Certificate{}, err
	case err != nil:
		return tls.Certificate{}, fmt.Errorf("found no PEM, and cannot read it as PKCS #12: %w; if it is that, %s", refusal, convertPKCS12)
	}
	return keyFromPEM(blocks, password)
}

// tagged is a ContentInfo, a SafeBag or a CertBag of RFC 7292: an identifier, and a value of that kind.
type tagged struct {
	Kind  asn1.ObjectIdentifier
	Value asn1.RawValue `asn1:"tag:0"` // explicit, so that its Bytes are the whole value
}

const (
	encryptedContentOID = "1.2.840.113549.1.7.6"
	keyBagOID           = "1.2.840.113549.1.12.10.1.1"
	encryptedKeyBagOID  = "1.2.840.113549.1.12.10.1.2"
	certificateBagOID   = "1.2.840.113549.1.12.10.1.3"
)

// blocksFromBER reads a file that is encrypted with PBES2. It does not check the file's MAC, since
// a wrong password fails to decrypt, and the key must match its certificate.
func blocksFromBER(data []byte, password string) (blocks []*pem.Block, err error) {
	var file struct {
		Version int
		Content tagged
	}
	var wrapped []byte
	var contents []tagged
	if unmarshalBER(data, &file) != nil || unmarshalBER(file.Content.Value.Bytes, &wrapped) != nil || unmarshalBER(wrapped, &contents) != nil {
		return nil, errBER
	}
	for _, content := range contents {
		bags, err := bagsIn(content, password)
		if err != nil {
			return nil, err
		}
		for _, bag := range bags {
			switch bag.Kind.String() {
			case keyBagOID:
				blocks = append(blocks, &pem.Block{Type: "PRIVATE KEY", Bytes: bag.Value.Bytes})
			case encryptedKeyBagOID:
				blocks = append(blocks, &pem.Block{Type: "ENCRYPTED PRIVATE KEY", Bytes: bag.Value.Bytes})
			case certificateBagOID:
				var certificate tagged
				block := &pem.Block{Type: "CERTIFICATE"}
				if unmarshalBER(bag.Value.Bytes, &certificate) != nil || unmarshalBER(certificate.Value.Bytes, &block.Bytes) != nil {
					return nil, errBER
				}
				blocks = append(blocks, block)
			}
		}
	}
	return blocks, nil
}

func bagsIn(content tagged, password string) (bags []tagged, err error) {
	if content.Kind.String() != encryptedContentOID {
		var plain []byte
		if unmarshalBER(content.Value.Bytes, &plain) != nil || unmarshalBER(plain, &bags) != nil {
			return nil, errBER
		}
		return bags, nil
	}
	plain, err := decryptContent(content.Value.Bytes, password)
	if err == nil && unmarshalBER(plain, &bags) != nil {
		err = errPassword
	}
	return bags, err
}

// decryptContent reads an EncryptedData of PKCS #7, which holds the same as an encrypted key does.
func decryptContent(der []byte, password string) ([]byte, error) {
	var encrypted struct {
		Version int
		Content struct {
			Kind         asn1.ObjectIdentifier
			Scheme, Data asn1.RawValue
		}
	}
	if err := unmarshalBER(der, &encrypted); err != nil {
		return nil, err
	}
	// The data's implicit tag hides that it is a string, which may be in pieces.
	data := encrypted.Content.Data
	data.Class, data.Tag, data.FullBytes = asn1.ClassUniversal, asn1.TagOctetString, nil
	asKey, err := asn1.Marshal([]asn1.RawValue{encrypted.Content.Scheme, data})
	if err != nil {
		return nil, err
	}
	return decryptPKCS8(asKey, password)
}
