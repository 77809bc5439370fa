package gateway_test

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/wsdl"
)

var contract = sync.OnceValue(func() *wsdl.Contract { return check.Must(gateway.LoadEmbedded(context.Background(), shop.Contract)) })

// store serves both port types of the shop.
func store(options ...soap.HandlerOption) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/", shop.NewShopHandler(shop.Store{}, options...))
	mux.Handle("/calculator", shop.NewCalculatorHandler(shop.Store{}))
	return mux
}

// fixture is a gateway before a service.
type fixture struct {
	handler http.Handler
	service *httptest.Server
	log     bytes.Buffer
}

func start(t *testing.T, service http.Handler, options gateway.Options, clientOptions ...soap.ClientOption) *fixture {
	t.Helper()
	f := &fixture{service: httptest.NewServer(service)}
	t.Cleanup(f.service.Close)
	options.Log = slog.New(slog.NewJSONHandler(&f.log, nil))
	f.handler = check.Must(gateway.New([]gateway.Service{
		{Contract: contract(), URL: f.service.URL + "/inner", Options: clientOptions},
		{Contract: contract(), PortType: "Calculator", URL: f.service.URL + "/calculator"},
	}, options))
	return f
}

// answer is a response, with its body read.
type answer struct {
	status int
	header http.Header
	body   string
}

// post takes further HTTP headers as names and values in turn.
func (f *fixture) post(path, body string, header ...string) answer {
	return f.send(newRequest("http://localhost"+path, strings.NewReader(body), header...))
}

func newRequest(url string, body io.Reader, header ...string) *http.Request {
	r := httptest.NewRequestWithContext(context.Background(), http.MethodPost, url, body)
	r.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(header); i += 2 {
		r.Header.Set(header[i], header[i+1])
	}
	return r
}

func (f *fixture) get(path string) answer {
	return f.send(httptest.NewRequestWithContext(context.Background(), http.MethodGet, path, nil))
}

func (f *fixture) send(r *http.Request) answer {
	w := httptest.NewRecorder()
	f.handler.ServeHTTP(w, r)
	return answer{w.Code, w.Header(), strings.TrimSpace(w.Body.String())}
}

// wantProblem checks the status and the media type, and that the body has each of the parts.
func (a answer) wantProblem(t *testing.T, status int, parts ...string) {
	t.Helper()
	if a.status != status || a.header.Get("Content-Type") != "application/problem+json" {
		t.Errorf("got %d, %s: %s; want a problem with the status %d", a.status, a.header.Get("Content-Type"), a.body, status)
	}
	check.Contains(t, a.body, parts...)
}

// unreached is a service that no request may get to.
func unreached(t *testing.T) http.Handler {
	return http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the request was sent") })
}

// replying is a service that answers everything with the given children of an envelope.
func replying(status int, children func(r *http.Request) string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/xml")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:s="urn:example:shop">`+children(r)+`</e:Envelope>`)
	})
}
