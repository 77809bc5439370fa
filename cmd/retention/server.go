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
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover"
)

const (
	variablePrefix   = "RETENTION"
	passwordVariable = variablePrefix + "_PASSWORD"
	tokenVariable    = variablePrefix + "_TOKEN"
)

// server is how to reach Exchange, and who to be there.
type server struct {
	url, email   string
	allowedHosts []string
	login.Settings
}

func (s *server) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.email, "email", "", "mail `address` from which to find the server; it is also the default user for a password")
	flags.StringVar(&s.url, "url", "", "`URL` of the server's EWS/Exchange.asmx")
	flags.StringArrayVar(&s.allowedHosts, "allow-host", nil, "`host` outside the domain of --email that may have the credentials, or *.domain (repeatable)")
	s.AddFlags(flags, variablePrefix)
}

func (s *server) identity() login.Login {
	who := s.Login(variablePrefix)
	if who.UserName() == "" && who.UsesPassword() {
		who.User = s.email
	}
	return who
}

// reach returns the URL of EWS, and the option with which a client logs in there.
func (s *server) reach(cmd *cobra.Command, timeout time.Duration) (string, soap.ClientOption, error) {
	if err := s.check(); err != nil {
		return "", nil, err
	}
	who := s.identity()
	who.Ask = func(variable, prompt string) (string, error) { return askSecret(cmd, variable, prompt) }
	transport, err := s.Transport(who)
	if err != nil {
		return "", nil, err
	}
	connection := soap.WithHTTPClient(&http.Client{Transport: transport})
	if s.url != "" {
		return s.url, connection, nil
	}
	finder := autodiscover.Client{Transport: transport, AllowedHosts: s.allowedHosts, Timeout: timeout}
	settings, err := finder.Discover(cmd.Context(), s.email)
	if err != nil {
		return "", nil, withAdvice(err, who)
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Autodiscover found", printable.Line(settings.URL))
	return settings.URL, connection, nil
}

func (s *server) check() error {
	scheme, err := s.identity().Scheme()
	switch {
	case s.url == "" && s.email == "":
		return errors.New("give --email to find the server, or its --url")
	case err != nil || s.url == "":
		return err
	}
	address, err := url.Parse(s.url)
	switch {
	case err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https"):
		return errors.New("--url must be of the form https://host/EWS/Exchange.asmx")
	case address.User != nil:
		return errors.New("--url must not hold credentials; use --user and " + passwordVariable)
	}
	local := strings.EqualFold(address.Hostname(), "localhost") || net.ParseIP(address.Hostname()).IsLoopback()
	if (scheme != login.None || len(s.Headers) > 0) && address.Scheme == "http" && !local {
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
