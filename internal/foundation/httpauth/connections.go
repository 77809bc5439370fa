package httpauth

import "net/http"

// PrivateTransport returns a copy of base, or of the default transport if that is nil, for a scheme
// with which Windows logs in a whole connection. The copy shares no connection with base, keeps
// its own alive, and speaks only HTTP/1.1.
func PrivateTransport(base *http.Transport) *http.Transport {
	if base == nil {
		base, _ = http.DefaultTransport.(*http.Transport)
	}
	if base == nil {
		base = &http.Transport{Proxy: http.ProxyFromEnvironment}
	}
	private := base.Clone()
	private.DisableKeepAlives = false
	private.Protocols, private.TLSNextProto = new(http.Protocols), nil
	private.Protocols.SetHTTP1(true)
	if private.TLSClientConfig != nil {
		private.TLSClientConfig.NextProtos = nil
	}
	return private
}

// TransportFunc is a function that serves as an [http.RoundTripper].
type TransportFunc func(*http.Request) (*http.Response, error)

// RoundTrip calls f.
func (f TransportFunc) RoundTrip(request *http.Request) (*http.Response, error) { return f(request) }
