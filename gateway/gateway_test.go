package gateway_test

import (
	"context"
	"encoding/json"
	"io"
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
)

const order = `{"Customer": "Zoë", "Line": [{"Sku": "ABC-1", "Quantity": 2}], "Payment": {"$type": "Card", "Amount": 19.90, "Holder": "Z"}}`

func TestCalls(t *testing.T) {
	f := start(t, store(), gateway.Options{})
	for _, c := range []struct {
		path, request string
		status        int
		reply         string
	}{
		{"/Shop/PlaceOrder", order, 200, `{"Customer":"Zoë","Items":2,"Status":"open"}`},
		{"/Shop/Ship", `7`, 200, `"shipped"`},
		{"/Shop/Reopen", `7`, 200, `"open"`},
		{"/Shop/Ping", `{ }`, 200, `{}`},
		{"/Shop/Ping", ``, 200, `{}`},
		{"/Shop/Notify", `"e"`, 202, ``},
		{"/Calculator/Divide", `{"Dividend": 7, "Divisor": 2}`, 200, `{"Quotient":3,"Remainder":1}`},
	} {
		got := f.post(c.path, c.request)
		check.Equal(t, got.body, c.reply)
		check.Equal(t, got.status, c.status)
	}
	check.Contains(t, f.log.String(), `"msg":"call","operation":"Divide","path":"/Calculator/Divide","status":200,"duration_us":`)
	check.Equal(t, strings.Count(f.log.String(), "\n"), 7)
}

func TestMistakesAreNotSent(t *testing.T) {
	f := start(t, unreached(t), gateway.Options{})
	for body, pointer := range map[string]string{
		`{}`:                             "/Customer",
		`{"Customer": null}`:             "/Customer",
		`{"Customer": "c", "Notes": ""}`: "/Notes",
		`{"Customer": "c", "Line": [{"Sku": "ABC-1", "Quantity": 1}, {"Sku": "hunter2", "Quantity": 1}]}`: "/Line/1/Sku",
		`{"Customer": "c", "Line": [{"Sku": "ABC-1", "Quantity": true}]}`:                                 "/Line/0/Quantity",
		`{"Customer": "c", "Payment": {"Amount": 1}}`:                                                     "/Payment/$type",
		`{"Customer": "c", "Any": [{"Name": "{urn:example:shop}x"}]}`:                                     "",
		`{"Customer": "\u0000"}`: "/Customer",
		`{"Customer": `:          "",
		``:                       "",
	} {
		f.post("/Shop/PlaceOrder", body).wantProblem(t, 400, `"errors":[{"pointer":"`+pointer+`"`)
	}
	f.post("/Shop/Ping", `{"A": 1}`).wantProblem(t, 400, "takes no values")
	f.post("/Shop/Missing", `{}`).wantProblem(t, 404)
	f.get("/Shop/Ping").wantProblem(t, 405)
	f.post("/Shop/Ping", `{}`, "Content-Type", "text/plain").wantProblem(t, 415)
	f.post("/Shop/Ping", `{}`, "Content-Encoding", "gzip").wantProblem(t, 415)
	check.Lacks(t, f.log.String(), "hunter2")
}

func TestLimits(t *testing.T) {
	f := start(t, unreached(t), gateway.Options{Limits: soap.Limits{Size: 20000, Depth: 20, Memory: 100000}})
	long := `{"Customer": "` + strings.Repeat("x", 20000) + `"}`
	f.post("/Shop/PlaceOrder", long).wantProblem(t, 413, "20000 bytes")
	f.send(newRequest("/Shop/PlaceOrder", io.MultiReader(strings.NewReader(long)))).wantProblem(t, 413) // its length is not announced
	deep := `{"Customer": "c", "Any": [` + strings.Repeat(`{"Name": "{urn:x}a", "Children": [`, 100) + strings.Repeat(`]}`, 100) + `]}`
	f.post("/Shop/PlaceOrder", deep).wantProblem(t, 413)
	f.post("/Shop/PlaceOrder", `{"Customer": "c", "Any": [{}`+strings.Repeat(`,{}`, 6000)+`]}`).wantProblem(t, 413)
}

func TestOperationWithoutValues(t *testing.T) {
	f := start(t, store(), gateway.Options{})
	for _, body := range []string{"", "{}", " {" + strings.Repeat(" ", 100) + "}\n"} {
		check.Equal(t, f.post("/Shop/Ping", body).status, 200)
	}
	f.post("/Shop/Ping", `{"a/b": 1}`).wantProblem(t, 400, `"pointer":"/a~1b"`)
	for _, body := range []string{"{", "{}}", "[]", "null"} {
		f.post("/Shop/Ping", body).wantProblem(t, 400, `"pointer":""`)
	}
}

func TestServiceThatServesNothingIsAnError(t *testing.T) {
	const url = "http://127.0.0.1:1/"
	second := check.Must(gateway.LoadEmbedded(t.Context(), shop.Contract))
	_, err := gateway.New([]gateway.Service{{Contract: contract(), URL: url}, {Contract: second, PortType: "Shop", URL: url}}, gateway.Options{})
	check.Fails(t, err, `no port type "Shop"; choose from `)
	_, err = gateway.New([]gateway.Service{{Contract: contract(), PortType: "Shop", URL: url}}, gateway.Options{Operations: []string{"Divide"}})
	check.Fails(t, err, "none of the chosen operations")
}

func TestSOAPHeaders(t *testing.T) {
	f := start(t, store(), gateway.Options{})
	got := f.post("/Shop/PlaceOrder", order, "Soap-Header-Session", `{"ID": "é😀"}`)
	check.Equal(t, got.header.Get("Soap-Header-Trace"), `{"Hop":"\u00e9\ud83d\ude00"}`)
	f.post("/Shop/PlaceOrder", order, "Soap-Header-Session", `{}`).wantProblem(t, 400, `"pointer":"/ID","header":"Soap-Header-Session"`)
	f.post("/Shop/Ping", `{}`, "Soap-Header-Session", `{"ID": "s"}`).wantProblem(t, 400, "no such SOAP header")

	f = start(t, store(), gateway.Options{}, soap.WithHeader(shop.SessionElement, &shop.Session{ID: "the-gateway's"}))
	f.post("/Shop/PlaceOrder", order, "Soap-Header-Session", `{"ID": "mine"}`).wantProblem(t, 400, "the gateway sets this SOAP header")
	check.Equal(t, f.post("/Shop/PlaceOrder", order).header.Get("Soap-Header-Trace"), `{"Hop":"[hidden]"}`)
}

func TestOnlyTheTraceIsPassedOn(t *testing.T) {
	const parent = "00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01"
	var seen *http.Request
	f := start(t, replying(200, func(r *http.Request) string { seen = r; return "<e:Body/>" }), gateway.Options{Token: "t"})
	f.post("/Shop/Ping?url=other", `{}`, "traceparent", parent, "tracestate", "a=b", "Authorization", "Bearer t", "Cookie", "c=d", "SOAPAction", "x")
	check.Equal(t, seen.RequestURI, "/inner")
	check.Equal(t, seen.Header.Get("SOAPAction"), `"urn:example:shop:Ping"`)
	check.Equal(t, seen.Header.Get("Traceparent")+" "+seen.Header.Get("Tracestate"), parent+" a=b")
	check.Equal(t, seen.Header.Get("Authorization")+seen.Header.Get("Cookie"), "")
	check.Contains(t, f.log.String(), `"trace_id":"4bf92f3577b34da6a3ce929d0e0e4736"`)

	f.post("/Shop/Ping", `{}`, "traceparent", "nonsense", "Authorization", "Bearer t")
	check.Equal(t, seen.Header.Get("Traceparent"), "")
}

func TestSecureConversation(t *testing.T) {
	isMe := func(_ context.Context, token wsse.Token) bool { return token.Matches("pw") }
	conversation := new(wsse.Conversation)
	service := httptest.NewTLSServer(store(wsse.RequireUsernameToken(isMe), wsse.AcceptConversations(time.Hour)))
	defer service.Close()
	options := []soap.ClientOption{soap.WithHTTPClient(service.Client()), wsse.WithPasswordText("me", "pw"), wsse.WithConversation(conversation)}
	services := []gateway.Service{{Contract: contract(), URL: service.URL, Options: options}}
	f := fixture{handler: check.Must(gateway.New(services, gateway.Options{Bindings: []string{"ShopAddressed"}}))}
	check.Equal(t, f.post("/Shop/Ship", `7`).body, `"shipped"`)
	check.Equal(t, f.post("/Shop/Reopen", `7`).body, `"open"`)
	check.OK(t, conversation.Close(t.Context()))
}

func TestDeviationsAreCounted(t *testing.T) {
	const body = `<e:Body><s:Receipt><s:customer>c</s:customer><s:items>1</s:items><s:status>open</s:status><s:new/></s:Receipt></e:Body>`
	f := start(t, replying(200, func(*http.Request) string { return body }), gateway.Options{})
	got := f.post("/Shop/PlaceOrder", order)
	check.Equal(t, got.status, 200)
	check.Equal(t, got.header.Get("Soap-Deviations"), "1")
	check.Contains(t, f.log.String(), `"level":"WARN"`, `"first_deviation":"/new"`)
}

func TestAnAttachmentIsNotLostQuietly(t *testing.T) {
	attaching := soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			soap.AddResponseAttachment(ctx, soap.NewAttachment("text/plain", []byte("a")))
			return next(ctx, request)
		}
	})
	check.Equal(t, start(t, store(attaching), gateway.Options{}).post("/Shop/Ship", `7`).header.Get("Soap-Deviations"), "1")
}

func TestChosenOperationsAndBinding(t *testing.T) {
	f := start(t, store(soap.WithBinding(shop.ShopAddressedBinding)), gateway.Options{Operations: []string{"P*"}, Bindings: []string{"ShopAddressed"}})
	check.Equal(t, f.post("/Shop/Ping", `{}`).status, 200)
	f.post("/Shop/Ship", `7`).wantProblem(t, 404)
	var document struct{ Paths map[string]json.RawMessage }
	check.OK(t, json.Unmarshal([]byte(f.get("/openapi.json").body), &document))
	check.Equal(t, len(document.Paths), 2)
}

func TestMountedBeneathAPrefix(t *testing.T) {
	f := start(t, store(), gateway.Options{})
	check.Contains(t, f.get("/openapi.json").body, `"url": "/"`)
	f.handler = http.StripPrefix("/api/", f.handler)
	check.Contains(t, f.get("/api/openapi.json").body, `"url": "."`)
	check.Equal(t, f.post("/api/Shop/Ship", `7`).body, `"shipped"`)
	check.Equal(t, f.get("/api/healthz").status, 200)
}

func TestNewRefuses(t *testing.T) {
	const url = "http://127.0.0.1:1/"
	fails := func(service gateway.Service, options gateway.Options, want string) {
		t.Helper()
		_, err := gateway.New([]gateway.Service{service}, options)
		check.Fails(t, err, want)
	}
	fails(gateway.Service{URL: url}, gateway.Options{}, "no SOAP operations")
	fails(gateway.Service{Contract: contract()}, gateway.Options{}, "https://host/path")
	fails(gateway.Service{Contract: contract(), URL: url, PortType: "Shops"}, gateway.Options{}, "choose from Calculator, Shop")
	fails(gateway.Service{Contract: contract(), URL: url}, gateway.Options{Operations: []string{"Shipp"}}, "did you mean Ship?")
	fails(gateway.Service{Contract: contract(), URL: url}, gateway.Options{Bindings: []string{"Nope"}}, `no SOAP binding "Nope"`)
}
