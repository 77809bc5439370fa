package call

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// Security is the flags for WS-Security, of any command that calls a service.
type Security struct {
	// Token is "text" or "digest" to send a UsernameToken.
	Token string
	// Timestamp is the lifetime of one, if it is not 0.
	Timestamp time.Duration
	// These name files.
	Sign, Trust, EncryptFor, Decrypt, Assertion string
	// SignParts is what the request's signature covers, and SignedParts what the reply's must.
	SignParts, SignedParts                                 []string
	AllowWeak, AllowUnsigned, AllowPlainHTTP, IgnorePolicy bool
}

// AddFlags declares the flags that fill s.
func (s *Security) AddFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.Token, "username-token", "", "send the user and password in a WS-Security header, in the `form` text or digest")
	flags.DurationVar(&s.Timestamp, "timestamp", 0, "send a WS-Security timestamp with this `lifetime`, such as 5m")
	flags.StringVar(&s.Sign, "sign", "", "sign the request with the key and certificate in this PEM or PKCS #12 `file`; its password is $WSDLC_KEY_PASSWORD")
	flags.StringSliceVar(&s.SignParts, "sign-parts", nil, "sign only these `parts`: body, timestamp, to, addressing")
	flags.StringVar(&s.Trust, "trust", "", "want the reply signed by, or under, a certificate in this `file`")
	flags.StringSliceVar(&s.SignedParts, "require-signed", nil, "with --trust, want only these `parts` of the reply signed (default: body,timestamp)")
	flags.BoolVar(&s.AllowUnsigned, "allow-unsigned", false, "with --trust, accept a reply that has no signature, and warn of it")
	flags.StringVar(&s.EncryptFor, "encrypt-for", "", "encrypt the request for the certificate in this `file`")
	flags.StringVar(&s.Decrypt, "decrypt", "", "want the reply encrypted for the key in this `file`, which is read as for --sign")
	flags.StringVar(&s.Assertion, "assertion", "", "send the SAML assertion in this `file`")
	flags.BoolVar(&s.AllowWeak, "allow-weak", false, "accept SHA-1, short keys, AES-CBC and RSA 1.5, in a reply or in the contract's security policy")
	flags.BoolVar(&s.AllowPlainHTTP, "allow-plain-http", false, "send without TLS though the security policy asks for it")
	flags.BoolVar(&s.IgnorePolicy, "ignore-policy", false, "send what the flags say, and not what the contract's security policy does")
}

// Check returns an error for flags that make no sense.
func (s Security) Check() error {
	switch {
	case s.Timestamp < 0:
		return errors.New("--timeout and --timestamp cannot be negative")
	case s.Token != "" && s.Token != "text" && s.Token != "digest":
		return fmt.Errorf("--username-token is %q, want text or digest", s.Token)
	case s.Trust == "" && (s.AllowUnsigned || s.SignedParts != nil):
		return errors.New("--allow-unsigned and --require-signed need --trust, without which no signature is checked")
	case s.Sign == "" && s.SignParts != nil:
		return errors.New("--sign-parts needs --sign")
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

	conversation *wsse.Conversation
}

// Close cancels any secure conversation that calls have opened.
func (s Secured) Close(ctx context.Context) error {
	if s.conversation == nil {
		return nil
	}
	return s.conversation.Close(ctx)
}

// For reads the secrets, and returns the security of a binding: that of its policy if there are
// credentials for it, and otherwise what the flags say. For a request that is only shown, the
// password is a placeholder.
func (s Security) For(binding *soap.Binding, user string, onlyShown bool) (Secured, error) {
	if s.AllowWeak && s.Trust == "" && s.Decrypt == "" && binding.Policy == "" {
		return Secured{}, errors.New("--allow-weak needs --trust, without which no signature is checked")
	}
	given, err := s.read(user, onlyShown)
	if err != nil {
		return Secured{}, err
	}
	if s.IgnorePolicy {
		return s.byFlags(given)
	}
	asked := newDemands(binding, given)
	if s.follows(asked, given) {
		return s.byPolicy(asked, given), nil
	}
	secured, err := s.byFlags(given)
	secured.Warnings = asked.warnings(s)
	return secured, err
}

func (s Security) byFlags(given *secrets) (Secured, error) {
	var options soap.ClientOptions
	switch {
	case s.Token != "" && given.User == "":
		return Secured{}, errors.New("--username-token needs --user or WSDLC_USER")
	case s.Token != "" && !given.hasPassword:
		return Secured{}, errors.New("--username-token needs the password in WSDLC_PASSWORD")
	}
	if s.Timestamp > 0 {
		options = append(options, wsse.WithTimestamp(s.Timestamp))
	}
	if s.Token == "text" {
		options = append(options, wsse.WithPasswordText(given.User, given.Password))
	}
	if s.Token == "digest" {
		options = append(options, wsse.WithPasswordDigest(given.User, given.Password))
	}
	if s.Assertion != "" {
		options = append(options, wsse.WithAssertion(given.Assertion))
	}
	if s.Sign != "" {
		options = append(options, wsse.WithSignature(given.Key, given.signing...))
	}
	if s.EncryptFor != "" {
		options = append(options, wsse.WithEncryption(given.Service))
	}
	if s.Trust != "" {
		options = append(options, wsse.RequireSignature(given.Roots, given.verifying...))
	}
	if s.Decrypt != "" {
		options = append(options, wsse.RequireEncryption(given.decrypting, s.weakEncryption()))
	}
	return Secured{Options: options, TakesPassword: s.SendsToken(), SendsSecret: s.SendsToken() || s.Assertion != ""}, nil
}

func (s Security) weakEncryption() wsse.DecryptOption {
	if !s.AllowWeak {
		return nil
	}
	return wsse.AllowWeakEncryption(wsse.AES128CBC, wsse.AES192CBC, wsse.AES256CBC, wsse.TripleDESCBC, wsse.RSA15)
}
