package soap

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// endpoint is the address of a service, or why it cannot be used.
type endpoint struct {
	url *url.URL
	err error
}

// parseEndpoint quotes nothing in its errors that may be part of a password.
func parseEndpoint(address string) endpoint {
	parsed, err := url.Parse(address)
	switch {
	case strings.Contains(address, "@") && (err != nil || strings.Contains(parsed.Fragment, "@")):
		err = remedy.EscapePassword.For(errors.New("the endpoint is not a URL"))
	case err != nil:
		err = fmt.Errorf("the endpoint is not a URL: %w", errors.Unwrap(err))
	case parsed.Host == "":
		err = errors.New("the endpoint is not of the form https://host/path")
	}
	return endpoint{parsed, err}
}

// checkPublic checks the address that a handler puts in its contract, if it was given one.
func (e endpoint) checkPublic() error {
	if e.err == nil && e.url != nil && (e.url.User != nil || e.url.RawQuery != "" || e.url.Fragment != "") {
		return errors.New("the endpoint of a handler cannot have a password, a query or a fragment")
	}
	return e.err
}

// WithEndpoint sets the address of the service. A call or a derived client goes there, with all
// the credentials of its client. A handler puts it in the contract that it serves, in place of
// the address that the request seems to have come to.
func WithEndpoint(address string) Option {
	parsed := parseEndpoint(address)
	return option(func(s *settings) { s.endpoint = parsed })
}
