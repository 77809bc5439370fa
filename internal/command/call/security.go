package call

import (
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Security is what a call does of WS-Security.
type Security struct {
	// Token is "text" or "digest" to send a UsernameToken.
	Token string
	// Timestamp is the lifetime of one, if it is not 0.
	Timestamp time.Duration
	// Sign is the file of the key to sign with, and Trust that of the certificates to verify by.
	Sign, Trust string
	// AllowWeak accepts a reply that is signed with SHA-1 or a short key.
	AllowWeak bool
}

// Options reads the secrets. For a request that is only shown, the password is a placeholder.
func (s Security) Options(user string, onlyShown bool) (soap.ClientOptions, error) {
	var options soap.ClientOptions
	if s.Timestamp > 0 {
		options = append(options, wsse.WithTimestamp(s.Timestamp))
	}
	if s.Token != "" {
		token, err := s.usernameToken(cmp.Or(user, os.Getenv("WSDLC_USER")), onlyShown)
		if err != nil {
			return nil, err
		}
		options = append(options, token)
	}
	if s.Sign != "" {
		key, err := xmlsig.LoadKey(s.Sign, os.Getenv("WSDLC_KEY_PASSWORD"))
		if err != nil {
			return nil, fmt.Errorf("%w; --sign takes a PEM or PKCS #12 file with the key and its certificate, and WSDLC_KEY_PASSWORD opens it", err)
		}
		options = append(options, wsse.WithSignature(key))
	}
	if s.Trust != "" {
		verify, err := s.trusting()
		if err != nil {
			return nil, fmt.Errorf("--trust: %w", err)
		}
		options = append(options, verify)
	}
	return options, nil
}

// trusting takes each certificate both as an authority and as a signer, whom a reply may only name.
func (s Security) trusting() (soap.Option, error) {
	certificates, err := xmlsig.LoadCertificates(s.Trust)
	if err != nil {
		return nil, err
	}
	roots := x509.NewCertPool()
	for _, certificate := range certificates {
		roots.AddCert(certificate)
	}
	if s.AllowWeak {
		return wsse.RequireSignature(roots, wsse.Pin(certificates...), wsse.AllowWeakAlgorithms()), nil
	}
	return wsse.RequireSignature(roots, wsse.Pin(certificates...)), nil
}

// Unmet words what a binding's policy asks for and the call lacks.
func (s Security) Unmet(policy wsdl.Security) (lacking []string) {
	switch {
	case s.Token != "":
	case policy.PasswordDigest:
		lacking = append(lacking, "a UsernameToken: add --username-token digest")
	case policy.UsernameToken:
		lacking = append(lacking, "a UsernameToken: add --username-token text")
	}
	if policy.Signature && s.Sign == "" {
		lacking = append(lacking, "a signature: add --sign")
	}
	if policy.Encryption {
		lacking = append(lacking, "encryption, which is not supported")
	}
	return lacking
}

func (s Security) usernameToken(user string, onlyShown bool) (soap.ClientOption, error) {
	password, isSet := os.LookupEnv("WSDLC_PASSWORD")
	if onlyShown {
		password, isSet = "[hidden]", true
	}
	switch {
	case s.Token != "text" && s.Token != "digest":
		return nil, fmt.Errorf("--username-token is %q, want text or digest", s.Token)
	case user == "":
		return nil, errors.New("--username-token needs --user or WSDLC_USER")
	case !isSet:
		return nil, errors.New("--username-token needs the password in WSDLC_PASSWORD")
	case s.Token == "digest":
		return wsse.WithPasswordDigest(user, password), nil
	}
	return wsse.WithPasswordText(user, password), nil
}
