// Package download makes the HTTP client with which wsdlc gets a remote contract or calls a service.
package download

import (
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/wsdlc/wsdlc/internal/command/login"
	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

const (
	timeout = 2 * time.Minute
	prefix  = "WSDLC" // of the variables
)

// Help tells where credentials come from, for the help of a command.
const Help = `For a URL, credentials come from WSDLC_USER and WSDLC_PASSWORD, or a bearer token from WSDLC_TOKEN.
They, the headers and the client certificate go only to the server of the first URL.`

// Settings say how to reach a server.
type Settings login.Settings

// AddFlags adds a flag for each setting.
func (s *Settings) AddFlags(flags *pflag.FlagSet) { (*login.Settings)(s).AddFlags(flags, prefix) }

// Login returns who the settings and the environment say to be.
func (s Settings) Login() login.Login { return login.Settings(s).Login(prefix) }

// Client returns the entries without their passwords, and a client that sends credentials, headers
// and the certificate only to the server of the first entry that is a URL.
func (s Settings) Client(entries []string) (client *http.Client, clean []string, err error) {
	t := &transport{who: s.Login()}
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
			t.who.User = user.Username()
			if password, set := user.Password(); set || s.Auth == "" {
				t.who.Password = &password
			}
		}
	}
	if t.first == nil {
		t.who.Auth = login.None
	}
	if t.others, err = login.Settings(s).Anonymous(); err != nil {
		return nil, nil, err
	}
	if t.trusted, err = login.Settings(s).Transport(t.who); err != nil {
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

// transport keeps what is meant for the first server from all others.
type transport struct {
	first           *url.URL
	who             login.Login
	trusted, others http.RoundTripper
}

func (t *transport) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	if t.first == nil || !httpauth.SameServer(t.first, request.URL) {
		request.Header.Del("Referer") // a query can hold a key
		return t.others.RoundTrip(request)
	}
	request.Response = nil // it is trusted, even if another server redirected to it
	response, err := t.trusted.RoundTrip(request)
	if err == nil && response.StatusCode == http.StatusUnauthorized && request.Method == http.MethodGet {
		// A call's refusal may hold a fault, so it is left to the caller. That of a download holds nothing.
		httpauth.Discard(response)
		return nil, errors.New("401 Unauthorized; " + t.who.Refusal(response.Header))
	}
	return response, err
}
