package ntlm

import (
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

// lane carries one request at a time, so that no other takes its connection between the steps of a handshake.
type lane struct {
	transport *http.Transport
	answer    answerFunc

	endpoint string
	known    knowledge
}

// answerFunc returns the AUTHENTICATE message for a CHALLENGE message.
type answerFunc func(challenge []byte, target *url.URL, state *tls.ConnectionState) ([]byte, error)

func newLane(base *http.Transport, answer answerFunc) *lane {
	transport := base.Clone()
	transport.MaxConnsPerHost = 1 // with a second connection, the steps of a handshake could part ways
	return &lane{transport: transport, answer: answer}
}

// knowledge is what a lane has learnt of its latest endpoint.
type knowledge struct {
	scheme    string   // NTLM or Negotiate, once the server has asked
	accepted  net.Conn // on which a request was last let through
	forgetful bool     // the server wants a handshake for each request, and not for each connection
}

// send takes the shortest way that keeps a large body from meeting a challenge.
func (l *lane) send(request httpauth.Request) (*http.Response, error) {
	if endpoint := httpauth.Origin(request.URL) + request.URL.Path; endpoint != l.endpoint {
		l.endpoint, l.known = endpoint, knowledge{}
	}
	var used net.Conn
	trace := &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) { used = info.Conn }}
	request.Request = request.WithContext(httptrace.WithClientTrace(request.Context(), trace))

	var response *http.Response
	var err error
	switch {
	case isOpen(l.known.accepted) && !l.known.forgetful:
		response, err = request.Send(l.transport, "")
	case l.known.scheme == "":
		response, err = request.Open(l.transport)
	default:
		response, err = l.handshake(request)
		return l.remember(used, response, err)
	}
	if err != nil {
		return nil, err
	}
	if scheme, _ := offered(response); scheme != "" {
		httpauth.Discard(response)
		l.known.forgetful = l.known.scheme != "" && used == l.known.accepted
		l.known.scheme = scheme
		response, err = l.handshake(request)
	}
	return l.remember(used, response, err)
}

func (l *lane) remember(used net.Conn, response *http.Response, err error) (*http.Response, error) {
	l.known.accepted = nil
	if err == nil && httpauth.WantsBody(response) {
		l.known.accepted = used
	}
	return response, err
}

// isOpen reports whether net/http still has the connection. It closes one that has been idle
// too long, or that the server has closed, and a closed connection refuses a deadline.
func isOpen(connection net.Conn) bool {
	return connection != nil && connection.SetWriteDeadline(time.Time{}) == nil
}

// handshake sends the NEGOTIATE message of MS-NLMP alone, and the body with the AUTHENTICATE message.
func (l *lane) handshake(request httpauth.Request) (*http.Response, error) {
	negotiate, err := negotiateMessage()
	if err != nil {
		return nil, fmt.Errorf("NTLM: %w", err)
	}
	response, err := request.Empty().Send(l.transport, l.authorization(negotiate))
	if err != nil {
		return nil, err
	}
	if request.HasBody() && httpauth.WantsBody(response) { // the server no longer asks who we are
		httpauth.Discard(response)
		l.known = knowledge{}
		return request.Send(l.transport, "")
	}
	_, challenge := offered(response)
	authenticate, err := l.answer(challenge, request.URL, response.TLS)
	if err != nil {
		return response, nil //nolint:nilerr // with no challenge to answer, the response says more than the error
	}
	httpauth.Discard(response)
	if response.Close {
		return nil, errors.New("the server closed the connection in the middle of the NTLM handshake; it, and any proxy before it, must keep connections alive")
	}
	return request.Send(l.transport, l.authorization(authenticate))
}

func (l *lane) authorization(message []byte) string {
	return l.known.scheme + " " + base64.StdEncoding.EncodeToString(message)
}

// offered returns the scheme under which a response offers NTLM, if it does, and the CHALLENGE message, if it has one.
func offered(response *http.Response) (scheme string, message []byte) {
	challenges := httpauth.Challenges(response)
	for _, name := range []string{"Negotiate", "NTLM"} { // the last that is offered wins, unless the other has the message
		if challenge, found := httpauth.Find(challenges, name); found && len(message) == 0 {
			scheme = name
			message, _ = base64.StdEncoding.DecodeString(challenge.Token) // what is spoilt is refused when it is parsed
		}
	}
	return scheme, message
}
