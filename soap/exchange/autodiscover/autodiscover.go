// Package autodiscover finds the URL of Exchange Web Services from a mail address. It speaks both
// forms of Autodiscover: SOAP (MS-OXWSADISC) and plain XML (MS-OXDSCLI).
//
// It imports soap and xsd.
package autodiscover

import (
	"context"
	"net"
	"net/http"
	"time"
)

// Settings are what a server says of a mailbox.
type Settings struct {
	// Address is the mailbox's own address, which a redirect may have changed.
	Address string
	// URL is where EWS answers: the external URL or, if the server has none, the internal one.
	URL string
	// InternalURL is for callers within the organisation's network. It may be empty.
	InternalURL string
}

// Resolver looks up SRV records, and returns them in the order in which to try them. A *[net.Resolver] is one.
type Resolver interface {
	LookupSRV(ctx context.Context, service, proto, name string) (cname string, records []*net.SRV, err error)
}

// Client searches for Autodiscover servers. It is safe for concurrent use.
type Client struct {
	// Transport adds the credentials, as those of soap/ntlm and soap/kerberos do. It is used only for
	// HTTPS, and only for AllowedHosts and hosts in the domain of the mail address. Nil means
	// [http.DefaultTransport].
	Transport http.RoundTripper
	// PlainTransport must add no credentials. It sends the one GET over plain HTTP that asks for a
	// redirect. Nil means [http.DefaultTransport].
	PlainTransport http.RoundTripper
	// Resolver is asked for the SRV record. Nil means [net.DefaultResolver].
	Resolver Resolver
	// AllowedHosts are further hosts that may have the credentials, such as autodiscover-s.outlook.com.
	// An entry of the form *.example.com allows every host beneath that domain.
	AllowedHosts []string
	// Timeout is the time for each attempt. Zero means 15 seconds.
	Timeout time.Duration
}

// Discover returns the settings of the mailbox with an address. For name@example.com it tries, in order:
//
//  1. https://example.com and https://autodiscover.example.com;
//  2. the server to which http://autodiscover.example.com redirects;
//  3. the servers of the SRV record _autodiscover._tcp.example.com.
//
// At each server it tries one form and then the other. It follows up to ten redirects to another URL or
// address, and never tries a parent domain. It returns only HTTPS URLs for hosts that may have the
// credentials, since those go there next.
//
// If the search finds nothing, the error is an [*Error].
func (c *Client) Discover(ctx context.Context, address string) (*Settings, error) {
	box, err := parseMailbox(address)
	if err != nil {
		return nil, err
	}
	s := &search{client: c, trust: trust{box.domain, c.AllowedHosts}, asked: map[question]bool{}}
	if settings := s.find(ctx, box); settings != nil {
		return settings, nil
	}
	return nil, &Error{Address: box.address, Attempts: s.attempts}
}
