// Package download makes the HTTP client with which wsdlc gets a remote contract or calls a service.
package download

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

const timeout = 2 * time.Minute

// Help tells where credentials come from, for the help of a command.
const Help = `For a URL, credentials come from WSDLC_USER and WSDLC_PASSWORD, or a bearer token from WSDLC_TOKEN.
They, the headers and the client certificate go only to the server of the first URL.`

// Settings say how to reach a server.
type Settings struct {
	Auth string `yaml:"auth"`
	User string `yaml:"user"`
	// Headers have the form "Name: value".
	Headers []string `yaml:"headers"`
	// CA, Cert and Key are PEM files.
	CA   string `yaml:"ca"`
	Cert string `yaml:"cert"`
	Key  string `yaml:"key"`
}

// AddFlags adds a flag for each setting.
func (s *Settings) AddFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.Auth, "auth", "", "`scheme`: basic, ntlm, digest, bearer or none (default: basic, or what the server offers in its place)")
	flags.StringVar(&s.User, "user", "", "user `name` (default: $WSDLC_USER)")
	flags.StringArrayVarP(&s.Headers, "header", "H", nil, "HTTP header to send, as `'Name: value'` (repeatable)")
	flags.StringVar(&s.CA, "ca", "", "PEM `file` of further certificate authorities to trust")
	flags.StringVar(&s.Cert, "cert", "", "PEM `file` of the client certificate")
	flags.StringVar(&s.Key, "key", "", "PEM `file` of the client certificate's key, if --cert lacks it")
}

// Client gives the entries without their passwords, and a client that sends credentials, headers
// and the certificate only to the server of the first entry that is a URL.
func (s Settings) Client(entries []string) (client *http.Client, clean []string, err error) {
	t := new(transport)
	who := login.Login{Prefix: "WSDLC", Auth: s.Auth, User: s.User}
	clean = slices.Clone(entries)
	for i, entry := range entries {
		if !isURL(entry) {
			continue
		}
		address, user, err := splitURL(entry)
		if err != nil {
			return nil, nil, err
		}
		clean[i] = address.String()
		if t.first != nil {
			continue
		}
		t.first = address
		if user != nil {
			who.User = user.Username()
			if password, set := user.Password(); set || s.Auth == "" {
				who.Password = &password
			}
		}
	}
	if t.header, err = s.header(); err != nil {
		return nil, nil, err
	}
	if t.first == nil || t.header.Get("Authorization") != "" {
		who.Auth = login.None
	}
	if t.trusted, t.others, err = s.transports(who); err != nil {
		return nil, nil, err
	}
	return &http.Client{Transport: t, Timeout: timeout}, clean, nil
}

func isURL(entry string) bool {
	scheme, _, found := strings.Cut(strings.ToLower(entry), "://")
	return found && (scheme == "http" || scheme == "https")
}

// splitURL takes the credentials out of a URL. Its error does not quote the URL, which may hold them.
func splitURL(entry string) (*url.URL, *url.Userinfo, error) {
	address, err := url.Parse(strings.ReplaceAll(entry, " ", "%20"))
	if err != nil || hidesPassword(address) {
		return nil, nil, errors.New("the URL is not valid; if it holds a password, put that in WSDLC_PASSWORD, or escape its #, ?, / and %")
	}
	user := address.User
	address.User = nil
	return address, user, nil
}

// hidesPassword recognises http://me:123#x@host, in which the user and the digits pass for a host and a port.
func hidesPassword(address *url.URL) bool {
	return strings.Contains(address.Host, ":") && address.Path == "" && strings.Contains(address.RawQuery+address.Fragment, "@")
}

func (s Settings) header() (http.Header, error) {
	header := http.Header{}
	for _, line := range s.Headers {
		name, value, found := strings.Cut(line, ":")
		name = strings.TrimSpace(name)
		if !found || name == "" || strings.Contains(name, " ") {
			return nil, errors.New(`a header must have the form "Name: value"`)
		}
		header.Add(name, strings.TrimSpace(value))
	}
	return header, nil
}

func (s Settings) transports(who login.Login) (trusted, others http.RoundTripper, err error) {
	if others, err = login.TLS(s.CA, "", ""); err != nil {
		return nil, nil, err
	}
	base, err := login.TLS(s.CA, s.Cert, s.Key)
	if err != nil {
		return nil, nil, err
	}
	trusted, err = who.Transport(base)
	return trusted, others, err
}

// transport keeps what is meant for the first server from all others.
type transport struct {
	first           *url.URL
	header          http.Header
	trusted, others http.RoundTripper
}

func (t *transport) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	if t.first == nil || !httpauth.SameServer(t.first, request.URL) {
		request.Header.Del("Referer") // a query can hold a key
		return t.others.RoundTrip(request)
	}
	request.Response = nil // it is trusted, even if another server redirected to it
	maps.Copy(request.Header, t.header)
	return t.trusted.RoundTrip(request)
}
