package dsig

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/hmac"
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"hash"
	"math/big"
)

// Key signs with one algorithm.
type Key struct {
	// Chain is the key's certificate and then those that lead to a root, but not the root. It is
	// empty for a shared secret.
	Chain []*x509.Certificate

	signer crypto.Signer
	secret []byte
	scheme scheme
	suite  suite
}

// NewSecretKey returns a key that signs by HMAC. The zero hash is SHA-256.
func NewSecretKey(secret []byte, hash crypto.Hash) (*Key, error) {
	suite, err := suiteOf(hash)
	return &Key{secret: secret, scheme: withHMAC, suite: suite}, err
}

// NewKey checks that a certificate and its key can sign. The zero hash is SHA-256.
func NewKey(certificate tls.Certificate, hash crypto.Hash) (*Key, error) {
	signer, canSign := certificate.PrivateKey.(crypto.Signer)
	suite, err := suiteOf(hash)
	switch {
	case len(certificate.Certificate) == 0:
		return nil, errors.New("the tls.Certificate is empty; xmlsig.LoadKey reads one from a file")
	case !canSign:
		return nil, errors.New("the PrivateKey of the tls.Certificate is not a crypto.Signer")
	case err != nil:
		return nil, err
	}
	key := &Key{signer: signer, suite: suite}
	for i, der := range certificate.Certificate {
		parsed, err := ParseCertificate(der)
		if err != nil {
			return nil, fmt.Errorf("certificate %d of the key's chain: %w", i+1, err)
		}
		if i == 0 || !bytes.Equal(parsed.RawIssuer, parsed.RawSubject) {
			key.Chain = append(key.Chain, parsed)
		}
	}
	var matches bool
	switch public := key.Chain[0].PublicKey.(type) {
	case *rsa.PublicKey:
		matches = public.Equal(signer.Public())
	case *ecdsa.PublicKey:
		key.scheme, matches = withECDSA, public.Equal(signer.Public())
	default:
		return nil, fmt.Errorf("cannot sign with a key for %v, only with RSA and ECDSA", key.Chain[0].PublicKeyAlgorithm)
	}
	if !matches {
		return nil, errors.New("the private key does not belong to the first certificate")
	}
	return key, nil
}

// With returns the same key with another hash and, if pss is set, with RSA-PSS.
func (k Key) With(hash crypto.Hash, pss bool) (_ *Key, err error) {
	if pss && k.scheme != withPKCS1 {
		return nil, errors.New("RSA-PSS needs an RSA key")
	} else if pss {
		k.scheme = withPSS
	}
	k.suite, err = suiteOf(hash)
	return &k, err
}

// newHash returns what the canonical SignedInfo is written to.
func (k *Key) newHash() hash.Hash {
	if k.scheme == withHMAC {
		return hmac.New(k.suite.hash.New, k.secret)
	}
	return k.suite.hash.New()
}

func pssOptions(hash crypto.Hash) *rsa.PSSOptions {
	return &rsa.PSSOptions{Hash: hash, SaltLength: rsa.PSSSaltLengthEqualsHash}
}

// sign returns a SignatureValue. For ECDSA that is two numbers of one width, where Go returns ASN.1.
func (k *Key) sign(digest []byte) ([]byte, error) {
	var options crypto.SignerOpts = k.suite.hash
	switch k.scheme {
	case withHMAC:
		return digest, nil
	case withPSS:
		options = pssOptions(k.suite.hash)
	}
	value, err := k.signer.Sign(rand.Reader, digest, options)
	if err != nil && shortKeySize(k.Chain[0]) > 0 {
		return nil, errShortKey(k.Chain[0])
	} else if err != nil {
		return nil, fmt.Errorf("the key did not sign: %w", err)
	}
	public, isECDSA := k.Chain[0].PublicKey.(*ecdsa.PublicKey)
	if !isECDSA {
		return value, nil
	}
	var pair struct{ R, S *big.Int }
	width := widthOf(public)
	if _, err := asn1.Unmarshal(value, &pair); err != nil || max(pair.R.BitLen(), pair.S.BitLen()) > 8*width {
		return nil, errors.New("the key did not give its ECDSA signature in ASN.1, as a crypto.Signer must")
	}
	return append(pair.R.FillBytes(make([]byte, width)), pair.S.FillBytes(make([]byte, width))...), nil
}

func widthOf(public *ecdsa.PublicKey) int { return (public.Params().BitSize + 7) / 8 }

// madeBy reports whether a certificate's key made the signature's value for a digest.
func (s *Signature) madeBy(certificate *x509.Certificate, digest []byte) bool {
	switch public := certificate.PublicKey.(type) {
	case *rsa.PublicKey:
		return (s.scheme == withPKCS1 && rsa.VerifyPKCS1v15(public, s.hash, digest, s.Value) == nil) ||
			(s.scheme == withPSS && rsa.VerifyPSS(public, s.hash, digest, s.Value, pssOptions(s.hash)) == nil)
	case *ecdsa.PublicKey:
		half := len(s.Value) / 2
		return s.scheme == withECDSA && len(s.Value)%2 == 0 && half <= widthOf(public) &&
			ecdsa.Verify(public, digest, new(big.Int).SetBytes(s.Value[:half]), new(big.Int).SetBytes(s.Value[half:]))
	}
	return false
}
