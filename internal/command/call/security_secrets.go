package call

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"slices"

	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

// secrets is what the flags and the environment give.
type secrets struct {
	wsse.Credentials
	hasPassword bool
	decrypting  tls.Certificate
	signing     []wsse.SignOption
	verifying   []wsse.VerifyOption
}

func (s Security) read(user string, onlyShown bool) (*secrets, error) {
	given := new(secrets)
	given.User = cmp.Or(user, os.Getenv("WSDLC_USER"))
	if given.Password, given.hasPassword = os.LookupEnv("WSDLC_PASSWORD"); onlyShown {
		given.Password, given.hasPassword = "[hidden]", true
	}
	var keyErr, decryptErr, assertionErr error
	given.Key, keyErr = loadKey("--sign", s.Sign)
	given.decrypting, decryptErr = loadKey("--decrypt", s.Decrypt)
	if s.Assertion != "" {
		given.Assertion, assertionErr = os.ReadFile(s.Assertion)
	}
	return given, cmp.Or(keyErr, decryptErr, assertionErr, s.readTrust(given), s.readRecipient(given), s.readParts(given))
}

func loadKey(flag, path string) (tls.Certificate, error) {
	if path == "" {
		return tls.Certificate{}, nil
	}
	key, err := xmlsig.LoadKey(path, os.Getenv("WSDLC_KEY_PASSWORD"))
	if err != nil {
		return key, fmt.Errorf("%w; %s takes a PEM or PKCS #12 file with the key and its certificate, and WSDLC_KEY_PASSWORD opens it", err, flag)
	}
	return key, nil
}

// readTrust takes each certificate both as an authority and as a signer, whom a reply may only
// name. If just one cannot be an authority, that is the service's own, for a policy to encrypt for.
func (s Security) readTrust(given *secrets) error {
	if s.AllowWeak {
		given.verifying = append(given.verifying, wsse.AllowWeakAlgorithms())
	}
	if s.AllowUnsigned {
		given.verifying = append(given.verifying, wsse.AllowUnsignedReplies())
	}
	if s.Trust == "" {
		return nil
	}
	certificates, err := xmlsig.LoadCertificates(s.Trust)
	if err != nil {
		return fmt.Errorf("--trust: %w", err)
	}
	given.Roots, given.verifying = x509.NewCertPool(), append(given.verifying, wsse.Pin(certificates...))
	for _, certificate := range certificates {
		given.Roots.AddCert(certificate)
	}
	if own := slices.DeleteFunc(slices.Clone(certificates), isAuthority); len(own) == 1 {
		given.Service = own[0]
	}
	return nil
}

// isAuthority does not go by IsCA, which OpenSSL sets in every self-signed certificate.
func isAuthority(c *x509.Certificate) bool { return c.KeyUsage&x509.KeyUsageCertSign != 0 }

func (s Security) readRecipient(given *secrets) error {
	if s.EncryptFor == "" {
		return nil
	}
	certificates, err := xmlsig.LoadCertificates(s.EncryptFor)
	if err != nil {
		return fmt.Errorf("--encrypt-for: %w", err)
	}
	given.Service = certificates[max(slices.IndexFunc(certificates, func(c *x509.Certificate) bool { return !c.IsCA }), 0)]
	return nil
}

func (s Security) readParts(given *secrets) error {
	signed, signErr := partsNamed("--sign-parts", s.SignParts)
	if signed != nil {
		given.signing = append(given.signing, wsse.SignOnly(signed...))
	}
	demanded, err := partsNamed("--require-signed", s.SignedParts)
	if demanded != nil {
		given.verifying = append(given.verifying, wsse.SignedParts(demanded...))
	}
	return cmp.Or(signErr, err)
}

func partsNamed(flag string, names []string) (parts []wsse.Part, err error) {
	known := map[string]wsse.Part{"body": wsse.Body, "timestamp": wsse.Timestamp, "to": wsse.To, "addressing": wsse.Addressing}
	for _, name := range names {
		if known[name] == "" {
			return nil, fmt.Errorf("%s names %q, want body, timestamp, to or addressing", flag, name)
		}
		parts = append(parts, known[name])
	}
	return parts, nil
}
