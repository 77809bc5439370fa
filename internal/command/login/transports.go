package login

import (
	"encoding/base64"
	"net/http"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/digest"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

// withHeader sends one Authorization header with every request.
type withHeader struct {
	base          http.RoundTripper
	authorization string
}

func withBasic(base http.RoundTripper, user, password string) withHeader {
	return withHeader{base, "Basic " + base64.StdEncoding.EncodeToString([]byte(user+":"+password))}
}

func (t withHeader) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	request.Header.Set("Authorization", t.authorization)
	return t.base.RoundTrip(request)
}

// adaptive starts with Basic, and changes to NTLM or Digest for good if the server offers one of those in its place.
type adaptive struct {
	user, password string
	base           *http.Transport

	mutex  sync.Mutex
	chosen http.RoundTripper
}

func (t *adaptive) RoundTrip(original *http.Request) (*http.Response, error) {
	request, err := httpauth.Resendable(original)
	if err != nil {
		return nil, err
	}
	if chosen := t.choose(nil); chosen != nil {
		return request.Send(chosen, "")
	}
	response, err := request.Send(withBasic(t.base, t.user, t.password), "")
	if err != nil {
		return nil, err
	}
	if chosen := t.choose(httpauth.Challenges(response)); chosen != nil && response.StatusCode == http.StatusUnauthorized {
		httpauth.Discard(response)
		return request.Send(chosen, "")
	}
	return response, nil
}

// choose gives the transport that these challenges or earlier ones call for, or nil for Basic.
func (t *adaptive) choose(challenges []httpauth.Challenge) http.RoundTripper {
	offers := func(scheme string) bool {
		_, found := httpauth.Find(challenges, scheme)
		return found
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	switch {
	case t.chosen != nil, offers(Basic): // then the password is wrong, and another try could lock the account
	case offers(NTLM), offers("negotiate") && !offers(Digest):
		t.chosen = ntlm.NewTransport(t.user, t.password, t.base)
	case offers(Digest):
		t.chosen = digest.NewTransport(t.user, t.password, t.base)
	}
	return t.chosen
}
