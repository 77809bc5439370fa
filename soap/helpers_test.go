package soap_test

import (
	"context"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

const (
	xml11 = "text/xml; charset=utf-8"
	xml12 = "application/soap+xml; charset=utf-8"

	orderXML   = `<Order xmlns="urn:example:shop"><customer>c</customer></Order>`
	receiptXML = `<Receipt xmlns="urn:example:shop"><customer>c</customer><items>0</items><status>open</status></Receipt>`
)

var bindings = []*soap.Binding{shop.Shop11Binding, shop.Shop12Binding, shop.ShopAddressedBinding}

func envelope(space, header, body string) string {
	return `<e:Envelope xmlns:e="` + space + `"><e:Header>` + header + `</e:Header><e:Body>` + body + `</e:Body></e:Envelope>`
}

func envelope11(body string) string { return envelope(ns.Envelope11, "", body) }

func start(t *testing.T, handler http.Handler) string {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func shopAt(t *testing.T, options ...soap.HandlerOption) string {
	t.Helper()
	return start(t, shop.NewShopHandler(shop.Store{}, options...))
}

// answering takes headers as pairs of key and value.
func answering(status int, body string, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", xml11)
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// recorder keeps the requests that pass through it.
type recorder struct {
	next     http.Handler
	mutex    sync.Mutex
	requests []recorded
}

type recorded struct {
	header http.Header
	body   string
}

func (r *recorder) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	body := string(check.Must(io.ReadAll(request.Body)))
	r.mutex.Lock()
	r.requests = append(r.requests, recorded{request.Header.Clone(), body})
	r.mutex.Unlock()
	request.Body = io.NopCloser(strings.NewReader(body))
	r.next.ServeHTTP(w, request)
}

func (r *recorder) all() []recorded {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.requests
}

func (r *recorder) last() recorded { return r.all()[len(r.all())-1] }

func record(t *testing.T, next http.Handler) (*recorder, string) {
	t.Helper()
	r := &recorder{next: next}
	return r, start(t, r)
}

// post takes headers as pairs of key and value.
func post(handler http.Handler, contentType, body string, headers ...string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body)), httptest.NewRecorder()
	request.Header.Set("Content-Type", contentType)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	handler.ServeHTTP(response, request)
	return response
}

func place(t *testing.T, url string, options ...soap.CallOption) (*shop.Receipt, error) {
	t.Helper()
	return shop.NewShopClient(url).PlaceOrder(t.Context(), &shop.Order{Customer: "c"}, options...)
}

// logBuffer can be read while a server writes to it.
type logBuffer struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.String()
}

func (b *logBuffer) logger() *slog.Logger {
	return slog.New(slog.NewTextHandler(b, &slog.HandlerOptions{Level: slog.LevelDebug}))
}

// ordering is a shop with its own PlaceOrder.
type ordering struct {
	shop.Store
	place func(context.Context, *shop.Order) (*shop.Receipt, error)
}

func (o ordering) PlaceOrder(ctx context.Context, order *shop.Order) (*shop.Receipt, error) {
	return o.place(ctx, order)
}
