package soap

import (
	"context"
	"io"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/redact"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// send makes one attempt.
func (s *clientSettings) send(ctx context.Context, request *Request) (*Response, error) {
	if err := s.records.checkAttempt(request.Operation); err != nil {
		return nil, err
	}
	client := s.client()
	if timeout := s.attemptTimeout(ctx, client); timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	httpRequest, err := s.newHTTPRequest(ctx, request)
	if err != nil {
		return nil, err
	}
	asksForGzip := s.undoesGzip(client, httpRequest)
	if asksForGzip {
		httpRequest.Header["Accept-Encoding"] = []string{"gzip"}
	}
	httpResponse, err := post(client, httpRequest)
	if err != nil {
		return nil, err
	}
	defer httpResponse.Body.Close()
	response := &Response{HTTPHeader: httpResponse.Header, StatusCode: httpResponse.StatusCode}
	response.Message, err = s.readReply(ctx, request.Operation, httpResponse)
	if response.Message == nil {
		response.Message = &Message{Version: request.Version}
	}
	if asksForGzip && strings.EqualFold(response.HTTPHeader.Get("Content-Encoding"), "gzip") {
		response.HTTPHeader.Del("Content-Encoding") // as net/http would have
		response.HTTPHeader.Del("Content-Length")
	}
	return response, err
}

// undoesGzip reports whether the client takes over from net/http, which would ask for gzip by
// itself, and then fail on a reply that is wrongly labelled so.
func (s *clientSettings) undoesGzip(client *http.Client, request *http.Request) bool {
	transport := standardTransport(client)
	return s.mode == xsd.Lenient && transport != nil && !transport.DisableCompression && request.Header["Accept-Encoding"] == nil
}

func (s *clientSettings) newHTTPRequest(ctx context.Context, request *Request) (*http.Request, error) {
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
	if s.noAction {
		action = ""
	}
	// Its buffer is not pooled, since the transport may read it after the call.
	body, err := outgoing{Message: request.Message, packaging: s.packaging, isRequest: true, action: action}.pack(ctx, &s.settings, nil)
	if err != nil {
		return nil, err
	}
	header := s.httpHeaderFor(request, body.contentType, action)
	if s.wireLog != nil {
		logWire(ctx, s.wireLog, "SOAP request", "POST "+redact.URL(s.endpoint.url.String()), header, body.envelope)
	}
	return (&http.Request{
		Method: http.MethodPost, URL: s.endpoint.url, Host: header.Get("Host"), Header: header, Close: s.noKeepAlive,
		Body: body.reader(), ContentLength: int64(body.length()),
		GetBody: func() (io.ReadCloser, error) { return body.reader(), nil },
	}).WithContext(ctx), nil
}

func (s *clientSettings) httpHeaderFor(request *Request, contentType, action string) http.Header {
	header := request.HTTPHeader
	if len(s.interceptors) > 0 {
		header = header.Clone() // one of them may send the request again
	}
	if header == nil {
		header = http.Header{}
	}
	if header.Get("Content-Type") == "" {
		header["Content-Type"] = []string{contentType}
	}
	// Some servers mind the spelling of SOAPAction, which net/http would change.
	if chosen, set := header["Soapaction"]; set {
		delete(header, "Soapaction")
		header["SOAPAction"] = chosen
	} else if request.Version == Version11 && !s.noAction {
		header["SOAPAction"] = []string{quoteAction(action)}
	}
	return header
}
