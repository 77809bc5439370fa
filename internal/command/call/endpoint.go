package call

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

// DefaultEndpoint returns the address of a binding's port, if a user can have meant no other and
// would not be surprised by it. The contract is named as it was on the command line.
func DefaultEndpoint(addresses []string, contract string, hasCredentials bool) (string, error) {
	switch len(addresses) {
	case 0:
		return "", errors.New("the contract gives no address for the binding; name one with --url")
	case 1:
	default:
		return "", fmt.Errorf("the contract gives several addresses; pass one with --url: %s", strings.Join(addresses, ", "))
	}
	address, source := webURL(addresses[0]), webURL(contract)
	switch {
	case address == nil:
		return "", fmt.Errorf("the contract's address %q is not an HTTP URL; name one with --url", addresses[0])
	case source != nil && !SameServer(contract, addresses[0]):
		return "", fmt.Errorf("the contract's address %s is not on the server that it came from; pass it, or another, with --url", addresses[0])
	case source == nil && hasCredentials && address.Scheme != "https":
		return "", fmt.Errorf("the contract's address %s would get your credentials without TLS; pass it, or another, with --url", addresses[0])
	}
	return addresses[0], nil
}

// SameServer reports whether credentials that are meant for the URL from may go to the URL to.
func SameServer(from, to string) bool {
	a, b := webURL(from), webURL(to)
	return a != nil && b != nil && httpauth.SameServer(a, b)
}

// IsURL reports whether text is an HTTP or HTTPS URL.
func IsURL(text string) bool { return webURL(text) != nil }

func webURL(text string) *url.URL {
	address, err := url.Parse(text)
	if err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https") {
		return nil
	}
	return address
}
