package login

import (
	"encoding/base64"
	"errors"
	"maps"
	"net/http"
	"os"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/digest"
	"github.com/wsdlc/wsdlc/soap/kerberos"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

func withHeader(next http.RoundTripper, header http.Header) httpauth.TransportFunc {
	return func(request *http.Request) (*http.Response, error) {
		request = request.Clone(request.Context())
		maps.Copy(request.Header, header)
		return next.RoundTrip(request)
	}
}

func withAuthorization(next http.RoundTripper, authorization string) http.RoundTripper {
	return withHeader(next, http.Header{"Authorization": {authorization}})
}

// passwordTransport returns the transport for Basic, NTLM or Digest.
func (l Login) passwordTransport(scheme, password string, base *http.Transport) http.RoundTripper {
	switch scheme {
	case NTLM:
		transport := ntlm.NewTransport(l.UserName(), password, base)
		transport.ServiceName, transport.NoChannelBinding = l.serviceName, l.noChannelBinding
		return transport
	case Digest:
		return digest.NewTransport(l.UserName(), password, base)
	}
	return withAuthorization(base, "Basic "+base64.StdEncoding.EncodeToString([]byte(l.UserName()+":"+password)))
}

// kerberosTransport uses the keytab, a password that is at hand, or the ticket cache, in that order.
// It asks for a password only if the cache cannot serve the user.
func (l Login) kerberosTransport(base *http.Transport) (http.RoundTripper, error) {
	login := kerberos.Login{User: l.UserName(), Keytab: l.keytab}
	takesPassword := login.User != "" && login.Keytab == ""
	switch {
	case takesPassword && l.Password != nil:
		login.Password = *l.Password
	case takesPassword:
		login.Password = os.Getenv(l.Prefix + "_PASSWORD")
	}
	transport, err := kerberos.NewTransport(login, base)
	if err != nil && takesPassword && login.Password == "" && l.Ask != nil {
		password, askErr := l.Ask(l.Prefix+"_PASSWORD", "Password")
		if askErr != nil || password == "" {
			return nil, errors.Join(err, askErr) // why the cache cannot serve is the likelier cause
		}
		login.Password = password
		transport, err = kerberos.NewTransport(login, base)
	}
	if err != nil {
		return nil, err
	}
	transport.ServiceName, transport.NoChannelBinding = l.serviceName, l.noChannelBinding
	return transport, nil
}

// adaptive starts with Basic at each server, and changes to NTLM or Digest for good if the server
// offers one of those in its place.
type adaptive struct {
	open   func(scheme string) http.RoundTripper
	chosen sync.Map // from an origin to its transport
}

func (t *adaptive) RoundTrip(original *http.Request) (*http.Response, error) {
	request, err := httpauth.Resendable(original)
	if err != nil {
		return nil, err
	}
	origin := httpauth.Origin(request.URL)
	chosen, found := t.chosen.Load(origin)
	if !found {
		response, err := request.Send(t.open(Basic), "")
		if err != nil {
			return nil, err
		}
		scheme := adaptedScheme(httpauth.Challenges(response))
		if scheme == Basic {
			return response, nil
		}
		httpauth.Discard(response)
		chosen, _ = t.chosen.LoadOrStore(origin, t.open(scheme))
	}
	return request.Send(chosen.(http.RoundTripper), "")
}

// adaptedScheme returns the scheme with which to send a password to a server that answered Basic with these challenges.
func adaptedScheme(challenges []httpauth.Challenge) string {
	offers := func(scheme string) bool {
		_, found := httpauth.Find(challenges, scheme)
		return found
	}
	switch {
	case offers(Basic): // then the password is wrong, and another try could lock the account
	case offers(NTLM), offers("Negotiate") && !offers(Digest):
		return NTLM
	case offers(Digest):
		return Digest
	}
	return Basic
}
