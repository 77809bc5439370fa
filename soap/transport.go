package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// DefaultTimeout bounds an attempt that nothing else bounds.
const DefaultTimeout = 2 * time.Minute

// defaultHTTPClient keeps more than net/http's two idle connections, since a client talks to one host.
var defaultHTTPClient = sync.OnceValue(func() *http.Client {
	standard, ok := http.DefaultTransport.(*http.Transport)
	if !ok {
		return http.DefaultClient
	}
	transport := standard.Clone()
	transport.MaxIdleConns, transport.MaxIdleConnsPerHost = 256, 256
	return &http.Client{Transport: transport}
})

func (s *clientSettings) client() *http.Client {
	chosen := s.httpClient
	if chosen == nil {
		chosen = defaultHTTPClient()
	}
	client := *chosen
	client.Jar = cmp.Or(client.Jar, s.jar)
	client.CheckRedirect = func(next *http.Request, via []*http.Request) error {
		// The envelope and the transport can both hold credentials, so another host gets nothing at all.
		from, to := via[len(via)-1].URL, next.URL
		sameServer := strings.EqualFold(to.Host, from.Host) && (to.Scheme == from.Scheme || to.Scheme == "https")
		if next.Method != http.MethodPost || !sameServer || len(via) >= 10 {
			return http.ErrUseLastResponse
		}
		if chosen.CheckRedirect != nil {
			return chosen.CheckRedirect(next, via)
		}
		return nil
	}
	return &client
}

func (s *clientSettings) attemptTimeout(ctx context.Context, client *http.Client) time.Duration {
	if s.timeout != nil {
		return *s.timeout
	}
	if _, bounded := ctx.Deadline(); bounded || client.Timeout > 0 {
		return 0
	}
	return DefaultTimeout
}

// send makes one attempt.
func (c *Client) send(ctx context.Context, s *clientSettings, request *Request) (*Response, error) {
	client := s.client()
	if timeout := s.attemptTimeout(ctx, client); timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	httpRequest, err := c.newHTTPRequest(ctx, s, request)
	if err != nil {
		return nil, err
	}
	httpResponse, err := client.Do(httpRequest)
	if err != nil {
		return nil, &connectionError{err}
	}
	defer httpResponse.Body.Close()
	response := &Response{HTTPHeader: httpResponse.Header, StatusCode: httpResponse.StatusCode}
	p, err := readPayload(httpResponse.Body, httpResponse.ContentLength, httpResponse.Header, s.limits)
	defer p.release()
	logWire(ctx, s.wireLog, "SOAP response", httpResponse.Status, httpResponse.Header, p.envelope, p.charset)
	if response.Message, err = readReply(s, request.Operation, httpResponse, p, err); response.Message == nil {
		response.Message = &Message{Version: request.Version}
	}
	return response, err
}

func (c *Client) newHTTPRequest(ctx context.Context, s *clientSettings, request *Request) (*http.Request, error) {
	request.layout = request.Operation.Request // an interceptor may have made a new message
	if s.validate {
		if err := request.Validate(); err != nil {
			return nil, err
		}
	}
	action := request.Operation.Action
	if addressed := addressingOf(request.Message); addressed.action != "" {
		action = addressed.action // the two must agree
	}
	body, err := pack(request.Message, action, s.mtomThreshold, nil) // not pooled, since the transport may read it after the call
	if err != nil {
		return nil, err
	}
	header := request.HTTPHeader
	if header == nil {
		header = http.Header{}
	}
	if header.Get("Content-Type") == "" {
		header["Content-Type"] = []string{body.contentType}
	}
	// Some servers mind the spelling of SOAPAction, which net/http would change.
	if chosen, set := header["Soapaction"]; set {
		delete(header, "Soapaction")
		header["SOAPAction"] = chosen
	} else if request.Version == Version11 {
		header["SOAPAction"] = []string{quoteAction(action)}
	}
	httpRequest := (&http.Request{
		Method: http.MethodPost, URL: c.endpoint, Host: header.Get("Host"), Header: header,
		Body: body.reader(), ContentLength: int64(body.length()),
		GetBody: func() (io.ReadCloser, error) { return body.reader(), nil },
	}).WithContext(ctx)
	if s.wireLog != nil {
		logWire(ctx, s.wireLog, "SOAP request", "POST "+redactURL(c.endpoint), header, body.envelope, "")
	}
	return httpRequest, nil
}

// readReply gives a message only if it is whole.
func readReply(s *clientSettings, operation *Operation, response *http.Response, p payload, readErr error) (*Message, error) {
	succeeded := response.StatusCode/100 == 2
	switch {
	case readErr != nil && !succeeded:
		return nil, newHTTPError(response, p.envelope)
	case errors.Is(readErr, ErrLimit):
		return nil, readErr
	case readErr != nil:
		return nil, &connectionError{fmt.Errorf("reading the response: %w", readErr)}
	}
	empty := len(xmlchar.Trim(p.envelope)) == 0
	if empty && succeeded && (operation.Response == nil || !operation.Response.hasBody()) {
		return nil, nil
	}
	p.disposable = p.disposable && succeeded // an HTTPError quotes the envelope
	message, err := decode(operation, true, p, s.mode, s.limits)
	switch {
	case err == nil && message.Fault != nil:
		message.Fault.StatusCode = response.StatusCode
		return message, message.Fault
	case err != nil && message != nil && message.Fault != nil:
		return nil, errors.Join(err, newHTTPError(response, p.envelope))
	case !succeeded || (message == nil && (empty || !strings.Contains(p.mediaType, "xml"))):
		return nil, newHTTPError(response, p.envelope)
	}
	if err == nil {
		err = s.checkUnderstood(message)
	}
	return whole(message, err)
}

func (s *clientSettings) checkUnderstood(m *Message) error {
	for _, name := range m.notUnderstood(s.understood) {
		problem := xsd.Problem{Path: within("Header", name.Local, ""), Reason: "the header " + name.String() + " must be understood, and is not"}
		if s.mode == xsd.Strict {
			return &xsd.DecodeError{Problem: problem}
		}
		m.Deviations = append(m.Deviations, problem)
	}
	return nil
}
