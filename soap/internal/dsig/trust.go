package dsig

import (
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// Trust says whose signatures are accepted.
type Trust struct {
	// Roots may be nil, which means none.
	Roots     *x509.CertPool
	Pinned    []*x509.Certificate
	AllowWeak bool
	Now       time.Time
	// PinRemedy and WeakRemedy tell the user how to set Pinned and AllowWeak.
	PinRemedy, WeakRemedy remedy.Remedy
}

// check returns an error unless the signer is trusted, and its certificate is fit to sign.
func (t Trust) check(signer *x509.Certificate, carried []*x509.Certificate) error {
	if err := t.checkAlone(signer); err != nil {
		return err
	}
	const signing = x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment
	maySign := signer.KeyUsage == 0 || signer.KeyUsage&signing != 0
	switch isPinned := slices.ContainsFunc(t.Pinned, signer.Equal); {
	case !maySign && !t.isRoot(signer):
		return errors.New("its issuer does not allow its key to sign")
	case isPinned:
		return nil
	case t.Roots == nil: // x509 would take the system's, which vouch for anyone who has a web site
		return errors.New("it is not one of those that are pinned")
	}
	return t.checkChain(signer, carried)
}

func (t Trust) checkAlone(c *x509.Certificate) error {
	switch {
	case t.Now.After(c.NotAfter):
		return fmt.Errorf("it expired at %s", c.NotAfter.UTC().Format(time.RFC3339))
	case t.Now.Before(c.NotBefore):
		return fmt.Errorf("it is not valid before %s", c.NotBefore.UTC().Format(time.RFC3339))
	case HasWeakKey(c) && !t.AllowWeak:
		return t.WeakRemedy.For(fmt.Errorf("its key is weak, with only %d bits", keyBits(c)))
	}
	return nil
}

func (t Trust) isRoot(c *x509.Certificate) bool {
	if t.Roots == nil {
		return false
	}
	chains, err := t.chains(c, nil)
	return err == nil && len(chains[0]) == 1
}

func (t Trust) chains(c *x509.Certificate, carried []*x509.Certificate) ([][]*x509.Certificate, error) {
	intermediates := x509.NewCertPool()
	for _, certificate := range carried {
		intermediates.AddCert(certificate)
	}
	return c.Verify(x509.VerifyOptions{
		Roots: t.Roots, Intermediates: intermediates, CurrentTime: t.Now, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageAny},
	})
}

// checkChain returns an error unless a chain of strong keys leads from the signer to a root.
func (t Trust) checkChain(signer *x509.Certificate, carried []*x509.Certificate) error {
	chains, err := t.chains(signer, carried)
	isStrong := func(chain []*x509.Certificate) bool { return !slices.ContainsFunc(chain, HasWeakKey) }
	switch {
	case err == nil && !t.AllowWeak && !slices.ContainsFunc(chains, isStrong):
		return t.WeakRemedy.For(errors.New("an authority in its chain has a weak key"))
	case err == nil, !isSignedWithSHA1(signer) && !slices.ContainsFunc(carried, isSignedWithSHA1):
		return err
	case !t.AllowWeak:
		return t.WeakRemedy.For(errors.New("a certificate in its chain is signed with SHA-1, which is weak"))
	}
	return t.checkSHA1Chain(signer, slices.Concat(t.Pinned, carried))
}

func isSignedWithSHA1(c *x509.Certificate) bool {
	return c.SignatureAlgorithm == x509.SHA1WithRSA || c.SignatureAlgorithm == x509.ECDSAWithSHA1
}

// checkSHA1Chain follows the links that package x509 refuses, up to an authority that it accepts.
// A pool does not show its certificates, so each issuer on the way must be among those known.
func (t Trust) checkSHA1Chain(c *x509.Certificate, known []*x509.Certificate) error {
	known = slices.DeleteFunc(known, func(c *x509.Certificate) bool { return c == nil })
	for below := 0; below < mostCertificates && len(c.UnhandledCriticalExtensions) == 0; below++ {
		i := slices.IndexFunc(known, func(issuer *x509.Certificate) bool {
			return mayIssue(issuer, below) && t.checkAlone(issuer) == nil && slices.Equal(issuer.RawSubject, c.RawIssuer) &&
				issuer.CheckSignature(c.SignatureAlgorithm, c.RawTBSCertificate, c.Signature) == nil
		})
		if i < 0 {
			break
		}
		c = known[i]
		known = slices.Delete(known, i, i+1)
		chains, _ := t.chains(c, known)
		for _, chain := range chains {
			allowed := true
			for height, authority := range chain {
				allowed = allowed && mayIssue(authority, below+height)
			}
			if allowed {
				return nil
			}
		}
	}
	return t.PinRemedy.For(errors.New("its chain uses SHA-1, which can be checked only with the certificate of the authority itself"))
}

// mayIssue reports whether a certificate may head a chain with so many authorities below it. One
// that constrains names may not, since only package x509 can check those.
func mayIssue(c *x509.Certificate, below int) bool {
	const nameConstraints = "2.5.29.30"
	for _, extension := range c.Extensions {
		if extension.Id.String() == nameConstraints {
			return false
		}
	}
	return c.IsCA && (c.KeyUsage == 0 || c.KeyUsage&x509.KeyUsageCertSign != 0) && (c.MaxPathLen < 0 || below <= c.MaxPathLen)
}

func keyBits(certificate *x509.Certificate) int {
	switch public := certificate.PublicKey.(type) {
	case *rsa.PublicKey:
		return public.N.BitLen()
	case *ecdsa.PublicKey:
		return public.Params().BitSize
	}
	return 0
}

// shortestRSAKey is the least that package rsa works with.
const shortestRSAKey = 1024

// shortKeySize returns the bytes in a signature of an RSA key that is too short to use, or else 0.
func shortKeySize(certificate *x509.Certificate) int {
	if public, isRSA := certificate.PublicKey.(*rsa.PublicKey); isRSA && public.N.BitLen() < shortestRSAKey {
		return public.Size()
	}
	return 0
}

func errShortKey(certificate *x509.Certificate) error {
	return fmt.Errorf("the RSA key is too short: it has %d bits, and no option accepts fewer than %d; the signer needs a new key of 2048 or more",
		keyBits(certificate), shortestRSAKey)
}

// HasWeakKey reports whether a certificate has an RSA key under 2048 bits, or a curve under 256.
func HasWeakKey(certificate *x509.Certificate) bool {
	switch public := certificate.PublicKey.(type) {
	case *rsa.PublicKey:
		return public.Size() < 2048/8
	case *ecdsa.PublicKey:
		return public.Params().BitSize < 256
	}
	return false
}
