package dsig

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Key signs with one hash.
type Key struct {
	// Chain is the key's certificate and then those that lead to a root, but not the root.
	Chain []*x509.Certificate

	signer crypto.Signer
	suite  suite
}

// NewKey checks that a certificate and its key can sign. The zero hash is SHA-256.
func NewKey(certificate tls.Certificate, hash crypto.Hash) (*Key, error) {
	signer, canSign := certificate.PrivateKey.(crypto.Signer)
	index := slices.IndexFunc(suites, func(s suite) bool { return s.hash == cmp.Or(hash, crypto.SHA256) })
	switch {
	case len(certificate.Certificate) == 0:
		return nil, errors.New("the tls.Certificate is empty; xmlsig.LoadKey reads one from a file")
	case !canSign:
		return nil, errors.New("the PrivateKey of the tls.Certificate is not a crypto.Signer")
	case index < 0:
		return nil, fmt.Errorf("cannot sign with %v; choose SHA-256, SHA-384, SHA-512 or SHA-1", hash)
	}
	key := &Key{signer: signer, suite: suites[index]}
	for i, der := range certificate.Certificate {
		parsed, err := x509.ParseCertificate(der)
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
		matches = public.Equal(signer.Public())
	default:
		return nil, fmt.Errorf("cannot sign with a key for %v, only with RSA and ECDSA", key.Chain[0].PublicKeyAlgorithm)
	}
	if !matches {
		return nil, errors.New("the private key does not belong to the first certificate")
	}
	return key, nil
}

func (k *Key) algorithm() string {
	if k.Chain[0].PublicKeyAlgorithm == x509.ECDSA {
		return k.suite.ecdsa
	}
	return k.suite.rsa
}

// sign gives a SignatureValue. For ECDSA that is two numbers of one width, where Go gives ASN.1.
func (k *Key) sign(digest []byte) ([]byte, error) {
	value, err := k.signer.Sign(rand.Reader, digest, k.suite.hash)
	if err != nil {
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

// madeBy reports whether a certificate's key gave the signature's value for a digest.
func (s *Signature) madeBy(certificate *x509.Certificate, digest []byte) bool {
	switch public := certificate.PublicKey.(type) {
	case *rsa.PublicKey:
		return !s.isECDSA && rsa.VerifyPKCS1v15(public, s.hash, digest, s.value) == nil
	case *ecdsa.PublicKey:
		half := len(s.value) / 2
		return s.isECDSA && len(s.value)%2 == 0 && half <= widthOf(public) &&
			ecdsa.Verify(public, digest, new(big.Int).SetBytes(s.value[:half]), new(big.Int).SetBytes(s.value[half:]))
	}
	return false
}
