package soap

import (
	"cmp"
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// DefaultTimeout limits an attempt that has no other deadline. See [WithTimeout].
const DefaultTimeout = 2 * time.Minute

// send makes one attempt.
func (s *clientSettings) send(ctx context.Context, request *Request) (*Response, error) {
	if s.observer != nil {
		return s.observeAttempt(ctx, *request)
	}
	return s.attempt(ctx, request, nil)
}

// attempt counts the bytes of both bodies in sizes, unless that is nil.
func (s *clientSettings) attempt(ctx context.Context, request *Request, sizes *observe.Sizes) (*Response, error) {
	if err := s.records.checkAttempt(request.Operation); err != nil {
		return nil, err
	}
	client := s.http.Client()
	if timeout := s.http.AttemptTimeout(ctx, DefaultTimeout); timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	httpRequest, pieces, err := s.newHTTPRequest(ctx, request)
	if err != nil {
		return nil, err
	}
	defer pieces.End()
	sizes.CountRequest(httpRequest)
	// A lenient client undoes gzip itself, so that it can overlook a wrong label.
	asksForGzip := s.mode == xsd.Lenient && transport.WouldAskForGzip(client, httpRequest)
	if asksForGzip {
		httpRequest.Header["Accept-Encoding"] = []string{"gzip"}
	}
	httpResponse, err := transport.Post(client, httpRequest)
	if err != nil {
		return nil, cmp.Or(pieces.Err(), err)
	}
	defer httpResponse.Body.Close()
	sizes.CountResponse(httpResponse)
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

// newHTTPRequest also returns the pieces of the body, which are nil for an envelope alone.
func (s *clientSettings) newHTTPRequest(ctx context.Context, request *Request) (*http.Request, *body.Outgoing, error) {
	request.layout = request.Operation.Request // an interceptor may have made a new message
	if s.validate {
		if err := request.validate(xsd.Validator{Memory: s.limits.memory()}); err != nil {
			return nil, nil, err
		}
	}
	action := request.Operation.Action
	if addressed := s.addressingStyle.read(request.Message); addressed.Action != "" {
		action = addressed.Action // the two must agree
	}
	if s.noAction {
		action = ""
	}
	// Its buffer is not pooled, since the transport may read it after the call.
	packed, err := outgoing{Message: request.Message, packaging: s.packaging, isRequest: true, action: action}.pack(ctx, &s.settings, nil)
	if err != nil {
		return nil, nil, err
	}
	content, err := packed.open()
	if err != nil {
		return nil, nil, err
	}
	header := s.httpHeaderFor(request, packed.contentType, action)
	s.wireLog.Request(ctx, s.endpoint.URL, header, packed.envelope)
	return (&http.Request{
		Method: http.MethodPost, URL: s.endpoint.URL, Host: header.Get("Host"), Header: header, Close: s.http.NoKeepAlive,
		Body: content, ContentLength: packed.length(), GetBody: packed.open,
	}).WithContext(ctx), packed.pieces, nil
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
		header["SOAPAction"] = []string{transport.QuoteAction(action)}
	}
	return header
}
