// Package kerberos authenticates HTTP requests with Kerberos, through the Negotiate scheme (RFC 4559).
// It needs no Kerberos library on the machine.
//
// It imports no other package of the runtime.
package kerberos

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"net/http"
	"net/http/httptrace"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/kerberos/internal/tickets"
)

// Login says who logs in. With neither Password nor Keytab, tickets come from the cache that kinit
// fills, so the zero value logs in as the user who ran kinit.
type Login struct {
	// User has the form name@REALM, or name for the default realm. A password needs it. Otherwise it
	// defaults to the first principal of the keytab, or to that of the cache.
	User     string
	Password string
	// Keytab is the path of a file with the user's keys.
	Keytab string
	// Cache is the path of a ticket cache. The default is $KRB5CCNAME, or else what the configuration
	// says. The types FILE and DIR can be read, but not KEYRING, KCM or the stores of Windows and macOS.
	// It is read again when a ticket expires, and is never written.
	Cache string
	// Config is the path of a krb5.conf. The default is $KRB5_CONFIG, or else /etc/krb5.conf.
	// The KDC of a realm that it does not list is looked up in DNS, unless it forbids that.
	Config string
}

// Transport is an [http.RoundTripper] that answers Negotiate challenges with a Kerberos ticket. It
// speaks only HTTP/1.1, as IIS demands, and never falls back on NTLM or Basic. Each login is bound to
// the server's certificate, as Extended Protection demands. It does not delegate the user's
// credentials, and leaves it to TLS to prove who the server is.
//
// It is safe for concurrent use. Set its fields before the first request.
type Transport struct {
	// ServiceName is the service's principal, with or without @REALM. The default is HTTP/ and the
	// URL's host, whose aliases in DNS are not followed.
	ServiceName string
	// NoChannelBinding leaves out the binding. It is for a server that checks one if it is sent, and
	// stands behind a proxy with another certificate.
	NoChannelBinding bool

	tickets  *tickets.Store
	base     *http.Transport
	accepted sync.Map // the origins that took their latest ticket
}

// NewTransport returns a transport that logs in as login says. It returns an error if the files that
// login names cannot be used, but does not contact the KDC until a server asks for a ticket. It copies
// the TLS and proxy settings of base, which may be nil.
func NewTransport(login Login, base *http.Transport) (*Transport, error) {
	store, err := tickets.Open(tickets.Login(login))
	if err != nil {
		return nil, fmt.Errorf("logging in with Kerberos: %w", err)
	}
	return &Transport{tickets: store, base: httpauth.PrivateTransport(base)}, nil
}

// RoundTrip sends the request, with a ticket if the server asks for one or has done so before.
// A server that a redirect leads to gets no ticket unless it is the same one.
func (t *Transport) RoundTrip(original *http.Request) (*http.Response, error) {
	request, err := httpauth.Resendable(original)
	if err != nil {
		return nil, err
	}
	if httpauth.Strayed(original) {
		return request.Send(t.base, "")
	}
	var response *http.Response
	if _, known := t.accepted.Load(httpauth.Origin(request.URL)); known {
		response, err = t.sendTicket(request)
	} else {
		response, err = request.Open(t.base)
	}
	if err != nil {
		return nil, err
	}
	if _, wanted := httpauth.Find(httpauth.Challenges(response), "Negotiate"); !wanted {
		return response, nil
	}
	httpauth.Discard(response)
	return t.sendTicket(request)
}

// CloseIdleConnections closes the connections that no request is using.
func (t *Transport) CloseIdleConnections() { t.base.CloseIdleConnections() }

func (t *Transport) sendTicket(request httpauth.Request) (*http.Response, error) {
	service := cmp.Or(t.ServiceName, httpauth.ServiceName(request.URL))
	ticket, err := t.tickets.Get(request.Context(), service)
	if err != nil {
		return nil, fmt.Errorf("logging in with Kerberos: %w", err)
	}
	response, err := request.Send(t.presenting(ticket), "")
	switch origin := httpauth.Origin(request.URL); {
	case err != nil:
		return nil, err
	case response.StatusCode == http.StatusUnauthorized:
		t.accepted.Delete(origin)
		t.tickets.Forget(service) // the service may have a new key
	default:
		t.accepted.Store(origin, true)
	}
	return response, nil
}

// presenting returns a transport that writes the Authorization header once net/http has chosen the
// connection. A binding taken from an earlier connection could be sent to another server, and relayed.
func (t *Transport) presenting(ticket *tickets.Ticket) httpauth.TransportFunc {
	return func(request *http.Request) (*http.Response, error) {
		var tokenErr error
		trace := &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) {
			var binding httpauth.Binding
			if connection, secure := info.Conn.(*tls.Conn); secure && !t.NoChannelBinding {
				binding = httpauth.ChannelBinding(request.URL, new(connection.ConnectionState()))
			}
			var token string
			token, tokenErr = negotiateToken(ticket, binding)
			request.Header.Set("Authorization", "Negotiate "+token)
		}}
		response, err := t.base.RoundTrip(request.WithContext(httptrace.WithClientTrace(request.Context(), trace)))
		if err == nil && tokenErr != nil {
			httpauth.Discard(response)
			return nil, fmt.Errorf("logging in with Kerberos: %w", tokenErr)
		}
		return response, err
	}
}
