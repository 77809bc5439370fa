package xmlsig

import (
	"crypto"
	"crypto/aes"
	"crypto/cipher"
	"crypto/des"
	"crypto/pbkdf2"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"hash"
)

var errEncryption = errors.New("the private key is encrypted in a way that is not supported; `openssl pkcs8 -topk8 -v2 aes-256-cbc` converts it")

func privateKeyIn(block *pem.Block, password string) (crypto.PrivateKey, error) {
	der, err := block.Bytes, error(nil)
	isPKCS8, isLegacy := block.Type == "ENCRYPTED PRIVATE KEY", block.Headers["DEK-Info"] != ""
	switch {
	case (isPKCS8 || isLegacy) && password == "":
		return nil, errors.New("the private key is encrypted, and no password was given")
	case isPKCS8:
		der, err = decryptPKCS8(der, password)
	case isLegacy:
		der, err = x509.DecryptPEMBlock(block, []byte(password)) //nolint:staticcheck // such files exist, and nobody else sees whether it fails
	}
	if errors.Is(err, x509.IncorrectPasswordError) {
		return nil, errPassword
	} else if err != nil {
		return nil, errEncryption
	}
	if key, err := x509.ParsePKCS8PrivateKey(der); err == nil {
		return key, nil
	}
	if key, err := x509.ParsePKCS1PrivateKey(der); err == nil {
		return key, nil
	}
	if key, err := x509.ParseECPrivateKey(der); err == nil {
		return key, nil
	}
	if isPKCS8 || isLegacy {
		return nil, errPassword
	}
	return nil, errors.New("the private key is damaged, or is not for RSA or ECDSA")
}

// The algorithms of PBES2 (RFC 8018), by their object identifiers.
const (
	pbes2OID  = "1.2.840.113549.1.5.13"
	pbkdf2OID = "1.2.840.113549.1.5.12"
)

var (
	pbkdf2Hashes = map[string]func() hash.Hash{
		"": sha1.New, "1.2.840.113549.2.7": sha1.New, "1.2.840.113549.2.9": sha256.New, "1.2.840.113549.2.11": sha512.New,
	}
	cbcCiphers = map[string]struct {
		keySize int
		new     func(key []byte) (cipher.Block, error)
	}{
		"1.2.840.113549.3.7":      {24, des.NewTripleDESCipher},
		"2.16.840.1.101.3.4.1.2":  {16, aes.NewCipher},
		"2.16.840.1.101.3.4.1.22": {24, aes.NewCipher},
		"2.16.840.1.101.3.4.1.42": {32, aes.NewCipher},
	}
)

// encryptedKey is an EncryptedPrivateKeyInfo that uses PBES2 with PBKDF2.
type encryptedKey struct {
	Scheme struct {
		OID        asn1.ObjectIdentifier
		Parameters struct {
			Derivation struct {
				OID        asn1.ObjectIdentifier
				Parameters pbkdf2Parameters
			}
			Cipher struct {
				OID asn1.ObjectIdentifier
				IV  []byte
			}
		}
	}
	Data []byte
}

type pbkdf2Parameters struct {
	Salt       []byte
	Iterations int
	KeySize    int                      `asn1:"optional"`
	Hash       pkix.AlgorithmIdentifier `asn1:"optional"`
}

// decryptPKCS8 reads what OpenSSL writes by default, which the standard library does not. It
// leaves the padding on, since the key's parser stops before it.
func decryptPKCS8(der []byte, password string) ([]byte, error) {
	const mostIterations = 10_000_000
	var encrypted encryptedKey
	if err := unmarshalBER(der, &encrypted); err != nil {
		return nil, err
	}
	derivation, used := encrypted.Scheme.Parameters.Derivation, encrypted.Scheme.Parameters.Cipher
	newHash, cbc := pbkdf2Hashes[derivation.Parameters.Hash.Algorithm.String()], cbcCiphers[used.OID.String()]
	if encrypted.Scheme.OID.String() != pbes2OID || derivation.OID.String() != pbkdf2OID ||
		newHash == nil || cbc.new == nil || derivation.Parameters.Iterations > mostIterations {
		return nil, errEncryption
	}
	key, err := pbkdf2.Key(newHash, password, derivation.Parameters.Salt, derivation.Parameters.Iterations, cbc.keySize)
	if err != nil {
		return nil, err
	}
	block, err := cbc.new(key)
	if err != nil || len(used.IV) != block.BlockSize() || len(encrypted.Data)%block.BlockSize() != 0 {
		return nil, errEncryption
	}
	cipher.NewCBCDecrypter(block, used.IV).CryptBlocks(encrypted.Data, encrypted.Data)
	return encrypted.Data, nil
}
