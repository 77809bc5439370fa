package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/oauth2"
	"golang.org/x/term"

	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

const (
	userVariable     = "RETENTION_USER"
	passwordVariable = "RETENTION_PASSWORD"
	tokenVariable    = "RETENTION_TOKEN"
)

// login is how to reach a server and who to be there.
type login struct {
	url, scheme, user, ca string
}

func (l login) option(cmd *cobra.Command) (soap.ClientOption, error) {
	l.user = cmp.Or(l.user, os.Getenv(userVariable))
	switch {
	case l.scheme != "":
	case l.user != "":
		l.scheme = "basic"
	case os.Getenv(tokenVariable) != "":
		l.scheme = "bearer"
	default:
		l.scheme = "none"
	}
	if err := l.check(); err != nil {
		return nil, err
	}
	base, err := download.Transport(l.ca)
	if err != nil {
		return nil, err
	}
	client := &http.Client{Transport: base}
	options := soap.ClientOptions{soap.WithHTTPClient(client)}
	var secret string
	switch l.scheme {
	case "basic":
		secret, err = readSecret(cmd, passwordVariable, "Password")
		options = append(options, soap.WithBasicAuth(l.user, secret))
	case "ntlm":
		secret, err = readSecret(cmd, passwordVariable, "Password")
		client.Transport = ntlm.NewTransport(l.user, secret, base)
	case "bearer":
		secret, err = readSecret(cmd, tokenVariable, "Token")
		client.Transport = &oauth2.Transport{Source: oauth2.StaticTokenSource(&oauth2.Token{AccessToken: strings.TrimSpace(secret)}), Base: base}
	}
	return options, err
}

func (l login) check() error {
	address, err := url.Parse(l.url)
	switch needsUser := l.scheme == "basic" || l.scheme == "ntlm"; {
	case err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https"):
		return errors.New("--url must be of the form https://host/EWS/Exchange.asmx")
	case address.User != nil:
		return errors.New("--url must not hold credentials; use --user and " + passwordVariable)
	case !needsUser && l.scheme != "bearer" && l.scheme != "none":
		return fmt.Errorf("--auth is %q, want basic, ntlm, bearer or none", l.scheme)
	case needsUser && l.user == "":
		return fmt.Errorf("--auth %s needs --user or %s", l.scheme, userVariable)
	case l.scheme != "none" && address.Scheme == "http" && !strings.EqualFold(address.Hostname(), "localhost") && !net.ParseIP(address.Hostname()).IsLoopback():
		return fmt.Errorf("credentials are not sent over plain HTTP to %s; use https", address.Host)
	}
	return nil
}

func readSecret(cmd *cobra.Command, variable, prompt string) (string, error) {
	if secret := os.Getenv(variable); secret != "" {
		return secret, nil
	}
	terminal := int(os.Stdin.Fd())
	state, err := term.GetState(terminal)
	if err != nil {
		return "", fmt.Errorf("set %s, since there is no terminal to ask on", variable)
	}
	// Reading cannot be cancelled, and an interrupt must not leave the terminal without echo.
	stop := context.AfterFunc(cmd.Context(), func() {
		_ = term.Restore(terminal, state) // there is nothing more to do about it
		os.Exit(1)
	})
	defer stop()
	fmt.Fprint(cmd.ErrOrStderr(), prompt+": ")
	secret, err := term.ReadPassword(terminal)
	fmt.Fprintln(cmd.ErrOrStderr())
	return string(secret), err
}
