// Package login turns a command's flags and environment into a transport that says who the user is.
// Secrets come only from the environment or a prompt, and no error shows one.
package login

import (
	"cmp"
	"fmt"
	"net/http"
	"os"
	"strings"
)

// The values of --auth.
const (
	None     = "none"
	Basic    = "basic"
	Bearer   = "bearer"
	NTLM     = "ntlm"
	Digest   = "digest"
	Kerberos = "kerberos"

	schemeList = "basic, ntlm, kerberos, digest, bearer or none"
)

// Login is who to be at a server.
type Login struct {
	// Prefix starts the names of the variables: WSDLC gives WSDLC_USER, WSDLC_PASSWORD and WSDLC_TOKEN.
	Prefix string
	// Auth and User are the flags of those names, and may be empty.
	Auth, User string
	// Password, if not nil, is used in place of the variable.
	Password *string
	// Ask, if not nil, is asked for a secret whose variable is not set.
	Ask func(variable, prompt string) (string, error)

	keytab, serviceName string
	noChannelBinding    bool
}

// Scheme returns the scheme that Auth names, or else the one that the credentials at hand imply.
func (l Login) Scheme() (string, error) {
	switch scheme := strings.ToLower(l.Auth); scheme {
	case None, Bearer, Kerberos:
		return scheme, nil
	case Basic, NTLM, Digest:
		if l.UserName() == "" {
			return "", fmt.Errorf("--auth %s needs --user or %s_USER", scheme, l.Prefix)
		}
		return scheme, nil
	case "":
		return l.impliedScheme(), nil
	}
	return "", fmt.Errorf("--auth is %q, want %s", l.Auth, schemeList)
}

func (l Login) impliedScheme() string {
	switch {
	case l.keytab != "":
		return Kerberos
	case l.UserName() != "":
		return Basic
	case os.Getenv(l.Prefix+"_TOKEN") != "":
		return Bearer
	}
	return None
}

// UserName returns the name that the flag or the variable gives.
func (l Login) UserName() string { return cmp.Or(l.User, os.Getenv(l.Prefix+"_USER")) }

// UsesPassword reports whether the scheme needs a password, or could do without and has no other secret.
func (l Login) UsesPassword() bool {
	isSet := os.Getenv(l.Prefix+"_PASSWORD") != ""
	switch strings.ToLower(l.Auth) {
	case Basic, NTLM, Digest:
		return true
	case Kerberos:
		return isSet && l.keytab == ""
	case "":
		return isSet && l.impliedScheme() == None
	}
	return false
}

// transport returns a transport that adds the credentials to every request.
func (l Login) transport(base *http.Transport) (http.RoundTripper, error) {
	scheme, err := l.Scheme()
	switch {
	case err != nil:
		return nil, err
	case scheme == None:
		return base, nil
	case scheme == Kerberos:
		return l.kerberosTransport(base)
	case l.keytab != "":
		return nil, fmt.Errorf("--keytab is for --auth kerberos, not %s", scheme)
	case scheme == Bearer:
		token, err := l.secret("_TOKEN", "Token")
		return withAuthorization(base, "Bearer "+strings.TrimSpace(token)), err
	}
	password, err := l.password()
	if err != nil {
		return nil, err
	}
	open := func(scheme string) http.RoundTripper { return l.passwordTransport(scheme, password, base) }
	if l.Auth == "" {
		return &adaptive{open: open}, nil
	}
	return open(scheme), nil
}

func (l Login) password() (string, error) {
	switch {
	case l.Password != nil:
		return *l.Password, nil
	case l.Ask == nil && l.Auth == "" && l.User == "":
		return os.Getenv(l.Prefix + "_PASSWORD"), nil // some services take a key as the user, and no password
	}
	return l.secret("_PASSWORD", "Password")
}

func (l Login) secret(suffix, prompt string) (string, error) {
	variable := l.Prefix + suffix
	secret, set := os.LookupEnv(variable)
	switch {
	case secret == "" && l.Ask != nil:
		return l.Ask(variable, prompt)
	case !set:
		return "", fmt.Errorf("set %s to the %s", variable, strings.ToLower(prompt))
	}
	return secret, nil
}
