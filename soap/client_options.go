package soap

import (
	"encoding/base64"
	"net/http"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// clientSettings are copied for each call, so an option must not change a slice or map in place.
type clientSettings struct {
	settings
	httpClient *http.Client
	jar        http.CookieJar
	httpHeader http.Header
	headers    []Header
	timeout    *time.Duration
	addressing string
	retry      RetryPolicy
	readers    []func(*Response) error
}

type clientOption func(*clientSettings)

func (clientOption) suitsClient()                    {}
func (o clientOption) applyToCall(s *clientSettings) { o(s) }

type callOption func(*clientSettings)

func (o callOption) applyToCall(s *clientSettings) { o(s) }

// WithHTTPClient sets the client that carries the calls, and with it TLS, proxy, cookies and
// OAuth 2 or NTLM. Whatever it says of redirects, only a 307 or 308 to the same server is followed.
func WithHTTPClient(client *http.Client) ClientOption {
	return clientOption(func(s *clientSettings) { s.httpClient = client })
}

// WithCookieJar keeps cookies in jar, unless the HTTP client has one of its own.
func WithCookieJar(jar http.CookieJar) ClientOption {
	return clientOption(func(s *clientSettings) { s.jar = jar })
}

// WithTimeout bounds each attempt, and 0 removes the bound. Without it, an attempt whose context
// and HTTP client set no deadline gets [DefaultTimeout].
func WithTimeout(timeout time.Duration) ClientOption {
	return clientOption(func(s *clientSettings) { s.timeout = &timeout })
}

// WithHTTPHeader sets an HTTP header.
func WithHTTPHeader(key, value string) ClientOption {
	return clientOption(func(s *clientSettings) {
		if s.httpHeader = s.httpHeader.Clone(); s.httpHeader == nil {
			s.httpHeader = http.Header{}
		}
		s.httpHeader.Set(key, value)
	})
}

// WithBasicAuth sends a user name and password with every request, as HTTP Basic.
func WithBasicAuth(user, password string) ClientOption {
	return WithHTTPHeader("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(user+":"+password)))
}

// WithHeader sends a SOAP header, whether or not the binding declares it. It replaces an
// earlier one of the same name. The value must not change while a call is under way.
func WithHeader[T any](element xsd.Element[T], value *T) ClientOption {
	return WithHeaderBlocks(Header{Element: xsd.Wrap(element, value)})
}

// WithHeaderBlocks is like [WithHeader], for headers that are raw XML, have a role, must be
// understood or share a name.
func WithHeaderBlocks(headers ...Header) ClientOption {
	return clientOption(func(s *clientSettings) {
		replacing := Message{Headers: headers}
		kept := slices.DeleteFunc(slices.Clone(s.headers), func(h Header) bool {
			return h.Element != nil && h.IsForReceiver() && replacing.header(h.Element.Name()) != nil
		})
		s.headers = slices.Concat(kept, headers)
	})
}

// WithAddressing sends WS-Addressing 1.0 headers even if the contract does not require them.
func WithAddressing() ClientOption {
	return clientOption(func(s *clientSettings) { s.addressing = ns.Addressing })
}

// WithRetry lets a call be sent again.
func WithRetry(policy RetryPolicy) ClientOption {
	return clientOption(func(s *clientSettings) { s.retry = policy })
}

func reading(read func(*Response) error, understood ...xsd.QName) CallOption {
	return callOption(func(s *clientSettings) {
		s.readers, s.understood = append(slices.Clip(s.readers), read), append(slices.Clip(s.understood), understood...)
	})
}

// ReadHeader stores a header of the response, or of a fault, in into. It leaves into alone if there is none.
func ReadHeader[T any](element xsd.Element[T], into *T) CallOption {
	return reading(func(response *Response) error {
		value, err := FindHeader(response.Message, element)
		if value != nil {
			*into = *value
		}
		return err
	}, element.Name)
}

// ReadResponse stores the whole response in into, if HTTP answered at all.
func ReadResponse(into *Response) CallOption {
	return reading(func(response *Response) error {
		*into = *response
		return nil
	})
}
