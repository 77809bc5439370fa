package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	signin "github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/soap"
)

const (
	variablePrefix   = "RETENTION"
	passwordVariable = variablePrefix + "_PASSWORD"
	tokenVariable    = variablePrefix + "_TOKEN"
)

// login is how to reach a server and who to be there.
type login struct {
	url string
	signin.Settings
}

func (l login) identity() signin.Login { return l.Login(variablePrefix) }

func (l login) option(cmd *cobra.Command) (soap.ClientOption, error) {
	if err := l.check(); err != nil {
		return nil, err
	}
	identity := l.identity()
	identity.Ask = func(variable, prompt string) (string, error) { return askSecret(cmd, variable, prompt) }
	transport, err := l.Transport(identity)
	if err != nil {
		return nil, err
	}
	return soap.WithHTTPClient(&http.Client{Transport: transport}), nil
}

func (l login) check() error {
	address, err := url.Parse(l.url)
	switch {
	case err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https"):
		return errors.New("--url must be of the form https://host/EWS/Exchange.asmx")
	case address.User != nil:
		return errors.New("--url must not hold credentials; use --user and " + passwordVariable)
	}
	scheme, err := l.identity().Scheme()
	if err != nil {
		return err
	}
	local := strings.EqualFold(address.Hostname(), "localhost") || net.ParseIP(address.Hostname()).IsLoopback()
	if scheme != signin.None && address.Scheme == "http" && !local {
		return fmt.Errorf("credentials are not sent over plain HTTP to %s; use https", address.Host)
	}
	return nil
}

func askSecret(cmd *cobra.Command, variable, prompt string) (string, error) {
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
