package transport

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// Endpoint is the address of a service, or why it cannot be used.
type Endpoint struct {
	URL *url.URL
	Err error
}

// ParseEndpoint reads an address. It quotes nothing in its errors that may be part of a password.
func ParseEndpoint(address string) Endpoint {
	parsed, err := url.Parse(address)
	switch {
	case strings.Contains(address, "@") && (err != nil || strings.Contains(parsed.Fragment, "@")):
		err = remedy.EscapePassword.For(errors.New("the endpoint is not a URL"))
	case err != nil:
		err = fmt.Errorf("the endpoint is not a URL: %w", errors.Unwrap(err))
	case parsed.Host == "":
		err = errors.New("the endpoint is not of the form https://host/path")
	}
	return Endpoint{parsed, err}
}

// CheckPublic checks the address that a handler puts in its contract, if it was given one.
func (e Endpoint) CheckPublic() error {
	if e.Err == nil && e.URL != nil && (e.URL.User != nil || e.URL.RawQuery != "" || e.URL.Fragment != "") {
		return errors.New("the endpoint of a handler cannot have a password, a query or a fragment")
	}
	return e.Err
}

// OwnAddress returns the URL that the caller used, before a proxy or a router stripped a prefix from its path.
func OwnAddress(r *http.Request) *url.URL {
	address := &url.URL{Scheme: "http", Host: r.Host, Path: r.URL.Path}
	if asked, err := url.ParseRequestURI(r.RequestURI); err == nil {
		address.Path, address.RawPath = asked.Path, asked.RawPath
	}
	if prefix, err := url.ParseRequestURI(strings.TrimRight(r.Header.Get("X-Forwarded-Prefix"), "/")); err == nil && prefix.Scheme == "" {
		address.Path, address.RawPath = prefix.Path+address.Path, prefix.EscapedPath()+address.EscapedPath()
	}
	if r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https" {
		address.Scheme = "https"
	}
	return address
}
