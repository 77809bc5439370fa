package autodiscover

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/soap"
)

const (
	maxRedirects   = 10
	maxRecords     = 5
	defaultTimeout = 15 * time.Second
)

// search is one call of [Client.Discover]. Its methods note each failure, and return nil for it.
type search struct {
	client *Client
	trust  trust

	attempts  []Attempt
	asked     map[question]bool
	redirects int
}

// question is an address, in lower case, at a URL. The URL is empty for a whole search.
type question struct {
	address, url string
}

func (s *search) note(box mailbox, target string, err error) {
	s.attempts = append(s.attempts, Attempt{Address: box.address, Target: target, Err: err})
}

// isNew reports whether a question has not been asked yet, and marks it as asked.
func (s *search) isNew(box mailbox, target string) bool {
	q := question{strings.ToLower(box.address), target}
	wasAsked := s.asked[q]
	s.asked[q] = true
	return !wasAsked
}

func (s *search) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, cmp.Or(s.client.Timeout, defaultTimeout))
}

// find tries each source of servers. It turns to the next only when those of the last have failed.
func (s *search) find(ctx context.Context, box mailbox) *Settings {
	if !s.isNew(box, "") {
		return nil
	}
	for _, source := range []func(context.Context, mailbox) []*url.URL{usualServers, s.redirectedServer, s.recordedServers} {
		for _, server := range source(ctx, box) {
			if settings := s.askServer(ctx, box, server, soapForm); settings != nil || ctx.Err() != nil {
				return settings
			}
		}
		if ctx.Err() != nil {
			break
		}
	}
	return nil
}

func serverAt(host string) *url.URL { return &url.URL{Scheme: "https", Host: host, Path: soapPath} }

func usualServers(_ context.Context, box mailbox) []*url.URL {
	return []*url.URL{serverAt(box.domain), serverAt("autodiscover." + box.domain)}
}

func (s *search) redirectedServer(ctx context.Context, box mailbox) []*url.URL {
	ctx, cancel := s.limit(ctx)
	defer cancel()
	target := "http://autodiscover." + box.domain + xmlPath
	err := probe(ctx, s.client.PlainTransport, target)
	s.note(box, target, err)
	if to, ok := errors.AsType[*urlRedirect](err); ok {
		return []*url.URL{to.url}
	}
	return nil
}

func (s *search) recordedServers(ctx context.Context, box mailbox) (servers []*url.URL) {
	ctx, cancel := s.limit(ctx)
	defer cancel()
	resolver := s.client.Resolver
	if resolver == nil {
		resolver = net.DefaultResolver
	}
	// The final dot keeps the resolver from adding the machine's own domains.
	_, records, err := resolver.LookupSRV(ctx, "autodiscover", "tcp", box.domain+".")
	for _, record := range records[:min(len(records), maxRecords)] {
		switch host := strings.TrimSuffix(record.Target, "."); {
		case host == "": // the domain says that it has no such service
		case record.Port == 443:
			servers = append(servers, serverAt(host))
		default:
			servers = append(servers, serverAt(net.JoinHostPort(host, strconv.Itoa(int(record.Port)))))
		}
	}
	if len(servers) == 0 {
		s.note(box, "SRV _autodiscover._tcp."+box.domain, cmp.Or(err, errors.New("the record names no server")))
	}
	return servers
}

// askServer asks in the form that the URL's path names, or else in usual, and then in the other form.
func (s *search) askServer(ctx context.Context, box mailbox, server *url.URL, usual form) *Settings {
	if err := s.trust.check(server); err != nil {
		s.note(box, server.Redacted(), fmt.Errorf("not asked, since %w", err))
		return nil
	}
	// Both forms are marked at once, so that a redirect does not lead back to one that was passed over.
	endpoints := slices.DeleteFunc(endpointsAt(server, usual), func(e endpoint) bool { return !s.isNew(box, e.url.String()) })
	for _, e := range endpoints {
		settings, err := s.ask(ctx, box, e)
		if err == nil {
			return settings
		}
		s.note(box, e.url.String(), err)
		if settings := s.follow(ctx, box, e, err); settings != nil || ctx.Err() != nil || holdsForBothForms(err) {
			return settings
		}
	}
	return nil
}

func (s *search) ask(ctx context.Context, box mailbox, e endpoint) (*Settings, error) {
	ctx, cancel := s.limit(ctx)
	defer cancel()
	settings, err := e.form.ask(ctx, newHTTPClient(s.client.Transport), e.url, box.address)
	if err != nil {
		return nil, withoutRequest(err)
	}
	settings.Address, settings.URL = cmp.Or(settings.Address, box.address), cmp.Or(settings.URL, settings.InternalURL)
	if settings.URL == "" {
		return nil, errors.New("the settings have no URL of EWS")
	}
	if err := s.trust.checkText(settings.URL); err != nil {
		return nil, fmt.Errorf("the server names %.200s, but %w", settings.URL, err)
	}
	if s.trust.checkText(settings.InternalURL) != nil {
		settings.InternalURL = ""
	}
	return settings, nil
}

// follow goes on where err leads, if it is a redirect.
func (s *search) follow(ctx context.Context, box mailbox, from endpoint, err error) *Settings {
	toURL, isURL := errors.AsType[*urlRedirect](err)
	toAddress, isAddress := errors.AsType[*addressRedirect](err)
	if !isURL && !isAddress {
		return nil
	}
	if s.redirects++; s.redirects > maxRedirects {
		s.attempts[len(s.attempts)-1].Err = fmt.Errorf("%w, which is beyond the limit of %d redirects", err, maxRedirects)
		return nil
	}
	if isURL {
		return s.askServer(ctx, box, toURL.url, from.form)
	}
	return s.find(ctx, toAddress.box)
}

// holdsForBothForms reports whether the other form is not worth trying: the server cannot be
// reached, or has refused the credentials, and one more try could lock the account.
func holdsForBothForms(err error) bool {
	_, unreachable := errors.AsType[*transportError](err)
	refusal, isHTTP := errors.AsType[*soap.HTTPError](err)
	return unreachable || errors.Is(err, context.DeadlineExceeded) || (isHTTP && refusal.StatusCode == http.StatusUnauthorized)
}
