package soap_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestConcurrentCallers(t *testing.T) {
	const callers, each = 200, 10
	var connections atomic.Int32
	server := httptest.NewUnstartedServer(shop.NewShopHandler(shop.Store{}))
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.Start()
	defer server.Close()
	client := shop.NewShopClient(server.URL, soap.WithHTTPHeader("X-A", "a"), soap.WithHeader(shop.SessionElement, &shop.Session{ID: "shared"}))
	var group sync.WaitGroup
	for caller := range callers {
		group.Go(func() {
			for call := range each {
				var trace shop.Trace
				id := fmt.Sprint(caller, "/", call)
				receipt, err := client.PlaceOrder(t.Context(), &shop.Order{Customer: id}, soap.WithBinding(bindings[call%len(bindings)]),
					soap.WithHeader(shop.SessionElement, &shop.Session{ID: id}), soap.ReadHeader(shop.TraceElement, &trace))
				if err != nil || receipt.Customer != id || trace.Hop != id {
					t.Errorf("call %s got %v, %v, %v", id, receipt, trace, err)
				}
			}
		})
	}
	group.Wait()
	if n := connections.Load(); n > callers*each/2 {
		t.Errorf("%d calls made %d connections", callers*each, n)
	}
}

func TestServersThatBreak(t *testing.T) {
	whole := envelope11(receiptXML)
	hijacked := func(sent string, reset bool) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			check.Must(io.Copy(io.Discard, r.Body))
			connection, _, _ := http.NewResponseController(w).Hijack()
			check.Must(io.WriteString(connection, sent))
			if reset {
				_ = connection.(*net.TCPConn).SetLinger(0)
			}
			_ = connection.Close()
		}
	}
	const head = "HTTP/1.1 200 OK\r\nContent-Type: text/xml\r\n"
	for name, handler := range map[string]http.Handler{
		"resets":                   hijacked("", true),
		"stops short of a length":  hijacked(fmt.Sprintf("%sContent-Length: %d\r\n\r\n%s", head, len(whole)+1, whole), false),
		"stops between chunks":     hijacked(fmt.Sprintf("%sTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n", head, len(whole), whole), false),
		"stops with nothing known": hijacked(head+"\r\n"+whole[:len(whole)-5], false),
	} {
		t.Run(name, func(t *testing.T) {
			seen, url := record(t, handler)
			receipt, err := place(t, url, soap.WithRetry(soap.RetryPolicy{Attempts: 3}))
			check.Fails(t, err)
			check.Equal(t, receipt, nil)
			check.Equal(t, len(seen.all()), 1)
		})
	}
}

func TestServerThatHangsMidBody(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, url := record(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		answering(200, "<e:Envelope")(w, r)
		_ = http.NewResponseController(w).Flush()
		cancel()
		<-r.Context().Done()
	}))
	_, err := shop.NewShopClient(url).PlaceOrder(ctx, &shop.Order{})
	check.Equal(t, errors.Is(err, context.Canceled), true)
}
