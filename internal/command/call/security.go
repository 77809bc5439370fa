package call

import (
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/pflag"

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

// AddFlags declares the flags that fill s.
func (s *Security) AddFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.Token, "username-token", "", "send the user and password in a WS-Security header, in the `form` text or digest")
	flags.DurationVar(&s.Timestamp, "timestamp", 0, "send a WS-Security timestamp with this `lifetime`, such as 5m")
	flags.StringVar(&s.Sign, "sign", "", "sign the request with the key and certificate in this PEM or PKCS #12 `file`; its password is $WSDLC_KEY_PASSWORD")
	flags.StringVar(&s.Trust, "trust", "", "want the reply signed by, or under, a certificate in this `file`")
	flags.BoolVar(&s.AllowWeak, "allow-weak", false, "with --trust, accept a reply that is signed with SHA-1 or a short key")
}

// Check returns an error for flags that make no sense.
func (s Security) Check() error {
	switch {
	case s.Timestamp < 0:
		return errors.New("--timeout and --timestamp cannot be negative")
	case s.AllowWeak && s.Trust == "":
		return errors.New("--allow-weak needs --trust, without which no signature is checked")
	}
	return nil
}

// SendsToken reports whether the flags ask for a UsernameToken, whatever the contract says.
func (s Security) SendsToken() bool { return s.Token != "" }

// Secured is how the calls to one binding are secured.
type Secured struct {
	Options soap.ClientOptions
	// TakesPassword says that the password goes into messages, so that HTTP must not send it unasked.
	TakesPassword bool
	// SendsSecret says that messages hold something with which their receiver could log in elsewhere.
	SendsSecret bool
	Warnings    []string
}

// For reads the secrets, and returns the security of a binding. For a request that is only shown,
// the password is a placeholder.
func (s Security) For(_ *soap.Binding, asked wsdl.Security, user string, onlyShown bool) (Secured, error) {
	options, err := s.options(user, onlyShown)
	secured := Secured{Options: options, TakesPassword: s.SendsToken(), SendsSecret: s.SendsToken()}
	for _, lacking := range s.Unmet(asked) {
		secured.Warnings = append(secured.Warnings, "the binding's security policy asks for "+lacking)
	}
	return secured, err
}

func (s Security) options(user string, onlyShown bool) (soap.ClientOptions, error) {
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
