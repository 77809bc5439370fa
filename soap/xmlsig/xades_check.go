package xmlsig

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

const (
	// mostNamedCertificates bounds the digests that a stranger's properties can ask for.
	mostNamedCertificates = 16
	// clockSkew is how far the signer's clock may be ahead.
	clockSkew = 5 * time.Minute
)

// certificateID is how properties name a certificate. All but the digest is optional.
type certificateID struct {
	hash                crypto.Hash
	digest              []byte
	issuer, serial      *dsig.Element
	encodedIssuerSerial []byte
}

// idOf returns the entry that has the digest of a certificate, or nil.
func (p *properties) idOf(certificate *x509.Certificate) *certificateID {
	for i, id := range p.certificates {
		if bytes.Equal(id.digest, digestOf(certificate, id.hash)) {
			return &p.certificates[i]
		}
	}
	return nil
}

// check holds the properties to the signer of a signature that has been verified. signedKeyInfo
// says that the signature covers a KeyInfo with that certificate, which XAdES accepts in place of a digest.
func (p *properties) check(signer *x509.Certificate, signedKeyInfo bool, now time.Time) error {
	switch id := p.idOf(signer); {
	case id != nil:
		if err := id.checkIssuerSerial(signer); err != nil {
			return err
		}
	case len(p.certificates) > 0:
		return fmt.Errorf("the SigningCertificate has the digest of another certificate than that of the signer, %.200q", signer.Subject)
	case !signedKeyInfo:
		return errors.New("the signer's certificate is not signed, either by a SigningCertificate or as the KeyInfo")
	}
	if !p.hasTime {
		return nil
	}
	if p.SigningTime.After(now.Add(clockSkew + p.zoneDoubt)) {
		return fmt.Errorf("the signing time %s is in the future; check the clocks", p.SigningTime.Format(time.RFC3339))
	}
	return checkValidAt(signer, p.SigningTime, p.zoneDoubt)
}

func (id *certificateID) checkIssuerSerial(signer *x509.Certificate) error {
	switch {
	case id.serial != nil && !isNumber(id.serial.Text(), signer.SerialNumber):
		return fmt.Errorf("the SigningCertificate has the serial number %.80q, and the signer's is %s", id.serial.Text(), signer.SerialNumber)
	case id.issuer != nil && !dsig.NamesIssuer(id.issuer.Text(), signer):
		return fmt.Errorf("the SigningCertificate has the issuer %.200q, and the signer's is %.200q", id.issuer.Text(), signer.Issuer)
	case len(id.encodedIssuerSerial) > 0 && !encodesIssuerSerial(id.encodedIssuerSerial, signer):
		return errors.New("the IssuerSerialV2 is not the issuer and the serial number of the signer's certificate")
	}
	return nil
}

func isNumber(text string, want *big.Int) bool {
	const mostDigits = 200
	got, ok := new(big.Int).SetString(text[:min(len(text), mostDigits)], 10)
	return ok && len(text) <= mostDigits && got.Cmp(want) == 0
}

// encodesIssuerSerial reports whether an IssuerSerial of RFC 5035 is that of a certificate.
func encodesIssuerSerial(der []byte, certificate *x509.Certificate) bool {
	var decoded struct {
		Names  []asn1.RawValue
		Serial *big.Int
	}
	_, err := asn1.Unmarshal(der, &decoded)
	return err == nil && decoded.Serial.Cmp(certificate.SerialNumber) == 0 &&
		slices.ContainsFunc(decoded.Names, func(name asn1.RawValue) bool { return bytes.Equal(name.Bytes, certificate.RawIssuer) })
}

// checkFollowedBy returns an error unless a signature's properties, which may be nil, name the policy.
func (p *Policy) checkFollowedBy(properties *XAdES) error {
	if properties == nil || properties.Policy == nil {
		return fmt.Errorf("the signature names no policy, want XAdES-EPES with %q", p.ID)
	}
	switch got, hash := properties.Policy, cmp.Or(p.Hash, crypto.SHA256); {
	case got.ID != p.ID:
		return fmt.Errorf("the signature names the policy %.200q, want %q", got.ID, p.ID)
	case len(p.Digest) == 0:
	case got.Hash != hash:
		return fmt.Errorf("the signature's digest of the policy is not made with %v, as that of VerifyOptions.Policy is", hash)
	case !bytes.Equal(got.Digest, p.Digest):
		return fmt.Errorf("the signature has another digest of the policy %q, so it follows another text", p.ID)
	}
	return nil
}
