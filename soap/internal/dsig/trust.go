package dsig

import (
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Trust says whose signatures are accepted.
type Trust struct {
	// Roots may be nil, which means none.
	Roots     *x509.CertPool
	Pinned    []*x509.Certificate
	AllowWeak bool
	Now       time.Time
	// PinOption and WeakOption are what the user calls Pinned and AllowWeak, for errors.
	PinOption, WeakOption string
}

func (t Trust) check(signer *x509.Certificate, carried []*x509.Certificate) error {
	switch {
	case t.Now.After(signer.NotAfter):
		return fmt.Errorf("it expired at %s", signer.NotAfter.UTC().Format(time.RFC3339))
	case t.Now.Before(signer.NotBefore):
		return fmt.Errorf("it is not valid before %s", signer.NotBefore.UTC().Format(time.RFC3339))
	case hasWeakKey(signer) && !t.AllowWeak:
		return fmt.Errorf("its key is weak; %s accepts it", t.WeakOption)
	case slices.ContainsFunc(t.Pinned, signer.Equal):
		return nil
	case t.Roots == nil: // x509 would take the system's, which vouch for anyone who has a web site
		return errors.New("it is not one of those that are pinned")
	}
	intermediates := x509.NewCertPool()
	for _, certificate := range carried {
		intermediates.AddCert(certificate)
	}
	chains, err := signer.Verify(x509.VerifyOptions{
		Roots: t.Roots, Intermediates: intermediates, CurrentTime: t.Now, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageAny},
	})
	if err != nil {
		return err
	}
	const signing = x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment
	if isRoot := len(chains[0]) == 1; !isRoot && signer.KeyUsage != 0 && signer.KeyUsage&signing == 0 {
		return errors.New("its issuer does not allow its key to sign")
	}
	return nil
}

func hasWeakKey(certificate *x509.Certificate) bool {
	switch public := certificate.PublicKey.(type) {
	case *rsa.PublicKey:
		return public.Size() < 2048/8
	case *ecdsa.PublicKey:
		return public.Params().BitSize < 256
	}
	return false
}
