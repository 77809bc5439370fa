package mockserver

import (
	"fmt"
	"net/http"
	"net/http/httputil"
	"net/url"

	"github.com/wsdlc/wsdlc/soap/mock"
)

// WithCalls gives each POST to calls, and leaves the rest, such as a GET of the contract, to next.
func WithCalls(calls, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			calls.ServeHTTP(w, r)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// Forward sends each request to one URL, with the credentials that its caller gave it.
func Forward(to *url.URL, transport http.RoundTripper) http.Handler {
	return http.NewCrossOriginProtection().Handler(&httputil.ReverseProxy{
		Transport: transport,
		Rewrite:   func(r *httputil.ProxyRequest) { r.Out.URL, r.Out.Host = new(*to), "" },
		ModifyResponse: func(response *http.Response) error {
			response.Header.Set(mock.SourceHeader, "service")
			return nil
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			http.Error(w, fmt.Sprint("calling the service: ", err), http.StatusBadGateway)
		},
	})
}
