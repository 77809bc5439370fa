package soap

import (
	"cmp"
	"encoding/base64"
	"net/http"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// clientSettings are copied for each call, so an option must not change a slice or map in place.
type clientSettings struct {
	settings
	http         transport.Settings
	httpHeader   http.Header
	headers      []Header
	addressing   string
	newMessageID func() string
	retry        RetryPolicy
	readers      []func(*Response) error

	attachments      Attachments
	takesAttachments bool
	records          *records
	readStreams      streamsReader
	noAction         bool
}

// deliver hands a response to the options that read it.
func (s *clientSettings) deliver(response *Response) (err error) {
	s.reportDeviations(response.Message)
	for _, read := range s.readers {
		err = cmp.Or(err, read(response))
	}
	return err
}

type clientOption func(*clientSettings)

func (clientOption) suitsClient()                    {}
func (o clientOption) applyToCall(s *clientSettings) { o(s) }

type callOption func(*clientSettings)

func (o callOption) applyToCall(s *clientSettings) { o(s) }

// WithHTTPClient sets the HTTP client that sends the requests. It decides on TLS, proxies and cookies, and
// on logins such as OAuth 2 and NTLM. Its CheckRedirect can refuse a redirect, but cannot allow one that
// [WithFollowRedirects] rules out.
func WithHTTPClient(client *http.Client) ClientOption {
	return clientOption(func(s *clientSettings) { s.http.HTTPClient = client })
}

// WithCookieJar keeps cookies in jar, unless the HTTP client has one of its own.
func WithCookieJar(jar http.CookieJar) ClientOption {
	return clientOption(func(s *clientSettings) { s.http.Jar = jar })
}

// WithTimeout limits the time of each attempt, and 0 removes the limit. Without it, [DefaultTimeout] applies
// unless the context or the HTTP client has a deadline.
func WithTimeout(timeout time.Duration) ClientOption {
	return clientOption(func(s *clientSettings) { s.http.Timeout = &timeout })
}

// WithHTTPHeader sets an HTTP header of each request. It can replace Content-Type and SOAPAction.
func WithHTTPHeader(key, value string) ClientOption {
	return clientOption(func(s *clientSettings) {
		s.httpHeader = cloneHeader(s.httpHeader)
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

// WithHeaderBlocks is like [WithHeader], but allows raw XML, a role, mustUnderstand, and several headers
// with one name.
func WithHeaderBlocks(headers ...Header) ClientOption {
	return clientOption(func(s *clientSettings) {
		replacing := Message{Headers: headers}
		kept := slices.DeleteFunc(slices.Clone(s.headers), func(h Header) bool {
			return h.Element != nil && h.IsForReceiver() && replacing.header(h.Element.Name()) != nil
		})
		s.headers = slices.Concat(kept, headers)
	})
}

// WithFollowRedirects follows a 301 or 302 to the same server, and posts the request there again.
// Without it only a 307 or 308 is followed, since a server that answers a POST with 302 may have
// acted on it already. A redirect to another server, or from HTTPS to HTTP, is never followed.
func WithFollowRedirects() ClientOption {
	return clientOption(func(s *clientSettings) { s.http.FollowsMoves = true })
}

// WithRetry sends a call again when the policy allows. Without it, nothing is sent twice.
func WithRetry(policy RetryPolicy) ClientOption {
	return clientOption(func(s *clientSettings) { s.retry = policy })
}

// WithoutSOAPAction leaves out the header SOAPAction, and the action in the Content-Type of SOAP 1.2.
func WithoutSOAPAction() ClientOption {
	return clientOption(func(s *clientSettings) { s.noAction = true })
}

// WithoutKeepAlive closes the connection after each call, for a device that silently drops idle connections.
// NTLM does not work with it.
func WithoutKeepAlive() ClientOption {
	return clientOption(func(s *clientSettings) { s.http.NoKeepAlive = true })
}

func (s *clientSettings) addReader(read func(*Response) error) {
	s.readers = append(slices.Clip(s.readers), read)
}

// ReadHeader stores a SOAP header of the response, or of a fault, in *into. If there is no such header,
// *into is left as it is.
func ReadHeader[T any](element xsd.Element[T], into *T) CallOption {
	read := func(response *Response) error {
		value, err := FindHeader(response.Message, element)
		if value != nil && into != nil {
			*into = *value
		}
		return err
	}
	return callOption(func(s *clientSettings) {
		s.understood = append(slices.Clip(s.understood), element.Name)
		s.addReader(read)
	})
}

// ReadResponse stores the whole response in *into, with its HTTP status and headers. It does so also for a
// call that fails, if the server has answered.
func ReadResponse(into *Response) CallOption {
	if into == nil {
		return ClientOptions{}
	}
	return callOption(func(s *clientSettings) {
		s.takesAttachments = true
		s.addReader(func(response *Response) error {
			*into = *response
			return nil
		})
	})
}
