package gateway_test

import (
	"context"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestFaultKeepsItsDetail(t *testing.T) {
	got := start(t, store(), gateway.Options{}).post("/Shop/PlaceOrder", `{"Customer": "c", "Line": [{"Sku": "ABC-1", "Quantity": 11}]}`)
	got.wantProblem(t, 422, `"fault":{"Code":"Client","Reason":"out of stock","Detail":[{"OutOfStock":{"Sku":"ABC-1","Available":10}}]}`)
}

func TestFaultShowsNoSecret(t *testing.T) {
	service := replying(500, func(r *http.Request) string {
		_, basic, _ := r.BasicAuth()
		quoted := strings.Join([]string{"http://" + r.Host + r.URL.Path, basic, r.Header.Get("Authorization"), r.Header.Get("X-Key"), "token-password", "listed"}, " ")
		return `<e:Body><e:Fault><faultcode>e:Server</faultcode><faultstring>failed: ` + quoted + `</faultstring><faultactor>http://node.inner/</faultactor>
			<detail><s:OutOfStock><s:sku>` + quoted + `</s:sku><s:available>1</s:available></s:OutOfStock><hostname>node.inner</hostname></detail></e:Fault></e:Body>`
	})
	f := start(t, service, gateway.Options{Secrets: []string{"listed"}},
		soap.WithBasicAuth("me", "basic-password"), soap.WithHTTPHeader("X-Key", "header-key"), wsse.WithPasswordText("me", "token-password"))
	got := f.post("/Shop/PlaceOrder", order)
	got.wantProblem(t, 502, `"Code":"Server"`, `"Reason":"failed: [hidden] `, `"Available":1`)
	secrets := []string{"-password", "bWU6", "header-key", "listed"}
	check.Lacks(t, got.body, append(secrets, "127.0.0.1", "inner")...)
	check.Lacks(t, f.log.String(), secrets...)
}

func TestFaultShowsNoOtherService(t *testing.T) {
	service := httptest.NewServer(replying(500, func(r *http.Request) string {
		return `<e:Body><e:Fault><faultcode>e:Server</faultcode><faultstring>CALC01 refused ` + r.URL.RawQuery + `</faultstring></e:Fault></e:Body>`
	}))
	defer service.Close()
	f := fixture{handler: check.Must(gateway.New([]gateway.Service{
		{Contract: contract(), URL: service.URL + "?key=ab%2Fcd"},
		{Contract: contract(), PortType: "Calculator", URL: "http://calc01/"}, // never called
	}, gateway.Options{Log: slog.New(slog.DiscardHandler)}))}
	f.post("/Shop/Ping", `{}`).wantProblem(t, 502, `"Reason":"[hidden] refused key=[hidden]"`)
}

func TestFaultShowsNoAddressBehindTheService(t *testing.T) {
	service := replying(500, func(*http.Request) string {
		return `<e:Body><e:Fault><faultcode>e:Server</faultcode><faultstring>no route to db01:5432</faultstring>
			<detail><s:OutOfStock><s:sku>at db01:5432</s:sku><s:available>1</s:available></s:OutOfStock></detail></e:Fault></e:Body>`
	})
	f := start(t, service, gateway.Options{})
	got := f.post("/Shop/PlaceOrder", order)
	got.wantProblem(t, 502, `"Reason":"no route to [hidden]"`, `"Sku":"at [hidden]"`)
	check.Lacks(t, got.body, "db01")
	check.Contains(t, f.log.String(), "db01:5432")
}

func TestCallerCannotUncoverAHeaderByItsName(t *testing.T) {
	addSession := soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			request.Headers = append(request.Headers, soap.Header{Element: xsd.Wrap(shop.SessionElement, &shop.Session{ID: "own-session"})})
			return next(ctx, request)
		}
	})
	service := replying(500, func(*http.Request) string {
		return `<e:Body><e:Fault><faultcode>e:Client</faultcode><faultstring>callers-session or own-session?</faultstring></e:Fault></e:Body>`
	})
	got := start(t, service, gateway.Options{}, addSession).post("/Shop/PlaceOrder", order, "Soap-Header-Session", `{"ID": "callers-session"}`)
	got.wantProblem(t, 422, `"Reason":"callers-session or [hidden]?"`)
}

func TestStatusTellsWhoFailed(t *testing.T) {
	page := func(status int) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Location", "http://"+r.Host+"/login")
			http.Error(w, "a page of "+r.Host, status)
		})
	}
	silent := http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body) // so that the server notices when the caller goes
		<-r.Context().Done()
	})
	wantsLogin := store(wsse.RequireUsernameToken(nil))
	for name, c := range map[string]struct {
		service http.Handler
		status  int
		option  soap.ClientOption
	}{
		"a page":        {service: page(200), status: 502},
		"a redirect":    {service: page(302), status: 502},
		"a login":       {service: page(401), status: 502},
		"a bad token":   {service: wantsLogin, status: 502},
		"a bad reply":   {service: replying(200, func(*http.Request) string { return "<e:Body><s:Other/></e:Body>" }), status: 502},
		"a cut":         {service: http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }), status: 502},
		"busy":          {service: page(429), status: 503},
		"a slow server": {service: silent, status: 504, option: soap.WithTimeout(50 * time.Millisecond)},
	} {
		t.Run(name, func(t *testing.T) {
			got := start(t, c.service, gateway.Options{}, c.option).post("/Shop/PlaceOrder", order)
			got.wantProblem(t, c.status)
			check.Lacks(t, got.body+got.header.Get("Location"), "127.0.0.1")
		})
	}

	f := start(t, store(), gateway.Options{})
	f.service.Close()
	got := f.post("/Shop/Ping", `{}`)
	got.wantProblem(t, 503, "cannot be reached")
	check.Lacks(t, got.body, "127.0.0.1")
	check.Contains(t, f.log.String(), `"level":"ERROR"`, "127.0.0.1")
}
