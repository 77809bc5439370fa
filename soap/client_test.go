package soap_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"strings"
	"testing"

	"golang.org/x/oauth2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestEveryKindOfOperation(t *testing.T) {
	url, ctx := shopAt(t), t.Context()
	for _, binding := range bindings {
		t.Run(binding.Name.Local, func(t *testing.T) {
			client := shop.NewShopClient(url, soap.WithBinding(binding), soap.WithMode(xsd.Strict))
			var trace shop.Trace
			order := &shop.Order{Customer: "<&>\r", Line: []shop.Line{{Sku: "ABC-1", Quantity: 2}}, Payment: &shop.Card{Holder: "h"}}
			receipt, err := client.PlaceOrder(ctx, order, soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s"}), soap.ReadHeader(shop.TraceElement, &trace))
			check.OK(t, err)
			check.Equal(t, receipt, &shop.Receipt{Customer: "<&>\r", Items: 2, Status: shop.StatusOpen})
			check.Equal(t, trace.Hop, "s")

			check.OK(t, client.Ping(ctx))
			check.OK(t, client.Notify(ctx, new("event")))
			check.Equal(t, check.As[*soap.HTTPError](t, client.Notify(ctx, new(""))).StatusCode, 400)
			check.Equal(t, *check.Must(client.Ship(ctx, new(int64(1)))), shop.StatusShipped)
			check.Equal(t, *check.Must(client.Reopen(ctx, new(int64(1)))), shop.StatusOpen)
			check.Equal(t, check.Must(client.Redirect(ctx, &shop.RedirectRequest{Address: "a", OrderID: 3})), &shop.RedirectResponse{Address: "a", OrderID: 3})
		})
	}
}

func TestContentTypeAndAction(t *testing.T) {
	seen, url := record(t, shop.NewShopHandler(shop.Store{}))
	check.Must(place(t, url))
	check.Equal(t, seen.last().header.Get("Content-Type"), xml11)
	check.Equal(t, seen.last().header.Get("SOAPAction"), `"urn:example:shop:PlaceOrder"`)
	check.Lacks(t, seen.last().body, "Header")

	check.Must(place(t, url, soap.WithBinding(shop.Shop12Binding)))
	check.Equal(t, seen.last().header.Get("Content-Type"), xml12+`; action="urn:example:shop:PlaceOrder"`)
	check.Equal(t, seen.last().header.Values("SOAPAction"), nil)

	check.Must(place(t, url, soap.WithHTTPHeader("SOAPAction", "mine")))
	check.Equal(t, seen.last().header.Values("SOAPAction"), []string{"mine"})
}

func TestHeadersPerClientAndPerCall(t *testing.T) {
	seen, url := record(t, answering(200, envelope11(receiptXML)))
	raw := &xsd.Any{Name: xsd.QName{Space: "urn:x", Local: "Route"}, Text: "r"}
	client := shop.NewShopClient(url, soap.WithHTTPHeader("X-A", "client"), soap.WithHeader(shop.SessionElement, &shop.Session{ID: "client"}))
	check.Must(client.PlaceOrder(t.Context(), &shop.Order{}, soap.WithHTTPHeader("X-A", "call"), soap.WithHeader(shop.SessionElement, &shop.Session{ID: "call"}),
		soap.WithHeaderBlocks(soap.Header{Element: raw.Document(), MustUnderstand: true, Role: "urn:relay"})))
	check.Equal(t, seen.last().header.Get("X-A"), "call")
	check.Contains(t, seen.last().body, ">call<", `Route soap:mustUnderstand="1" soap:actor="urn:relay">r<`)
	check.Lacks(t, seen.last().body, "client")

	check.Must(client.PlaceOrder(t.Context(), &shop.Order{}))
	check.Equal(t, seen.last().header.Get("X-A"), "client")
	check.Lacks(t, seen.last().body, "call", "Route")
}

func TestAddressing(t *testing.T) {
	seen, url := record(t, shop.NewShopHandler(shop.Store{}))
	var response soap.Response
	check.Must(place(t, strings.Replace(url, "//", "//me:secret@", 1), soap.WithBinding(shop.ShopAddressedBinding), soap.ReadResponse(&response)))
	sent := seen.last().body
	check.Contains(t, sent, `<wsa:Action soap:mustUnderstand="true">urn:example:shop:PlaceOrder<`, ">"+url+"</wsa:To>", "/anonymous</wsa:Address>")
	action, relatesTo := check.Must(response.Headers[0].Element.Any()), check.Must(response.Headers[1].Element.Any())
	check.Equal(t, action.Text, "urn:example:shop:Shop:PlaceOrderResponse")
	check.Contains(t, sent, "<wsa:MessageID>"+relatesTo.Text+"<")

	check.Must(place(t, url, soap.WithAddressing()))
	check.Contains(t, seen.last().body, "<wsa:Action>")
}

func TestAnswersThatAreNotSOAP(t *testing.T) {
	page := "<html>\n<body>\x1b[2JBad gateway</body>" + strings.Repeat(" ", 5000)
	for _, c := range []struct {
		status     int
		body, want string
	}{
		{502, page, "HTTP 502 Bad Gateway: <html> <body>\uFFFD[2JBad gateway"},
		{200, page, "HTTP 200 OK, with no SOAP envelope"},
		{200, "", "with no SOAP envelope"},
		{500, envelope11(receiptXML), "HTTP 500"},
		{401, "", "HTTP 401 Unauthorized"},
	} {
		receipt, err := place(t, start(t, answering(c.status, c.body, "Content-Type", "text/html")))
		check.Fails(t, err, "PlaceOrder: ", c.want)
		check.Equal(t, string(check.As[*soap.HTTPError](t, err).Body), c.body[:min(len(c.body), 4096)])
		check.Equal(t, receipt, nil)
	}
}

func TestDeviationsAndDecodingErrors(t *testing.T) {
	url := start(t, answering(200, envelope(ns.Envelope11, `<Trace xmlns="urn:example:shop"/>`, strings.Replace(receiptXML, "<items>", "\n<extra>x</extra><items>", 1))))
	var problems []xsd.Problem
	check.Must(place(t, url, soap.WithDeviations(func(p xsd.Problem) { problems = append(problems, p) })))
	check.Equal(t, len(problems), 2)
	check.Equal(t, problems[0].Path, "/Header/Trace")
	check.Equal(t, problems[1], xsd.Problem{Path: "/extra", Line: 2, Column: 1, Value: "x", Reason: "the element {urn:example:shop}extra is not in the schema"})

	_, err := place(t, start(t, answering(200, envelope11(strings.Replace(receiptXML, "<items>0", "\n<items>many", 1)))))
	check.Equal(t, check.As[*xsd.DecodeError](t, err).Problem, xsd.Problem{Path: "/items", Line: 2, Column: 1, Value: "many", Reason: `"many" is not a valid int`})
}

func TestMandatoryHeaderInAResponse(t *testing.T) {
	url := start(t, answering(200, envelope(ns.Envelope11, `<Session xmlns="urn:example:shop" e:mustUnderstand="1"><id>s</id></Session>`, receiptXML)))
	var response soap.Response
	check.Must(place(t, url, soap.ReadResponse(&response)))
	check.Contains(t, response.Deviations[0].String(), "/Header/Session: ", "must be understood")
	_, err := place(t, url, soap.WithMode(xsd.Strict))
	check.Fails(t, err, "must be understood")

	var session shop.Session
	check.Must(place(t, url, soap.WithMode(xsd.Strict), soap.ReadHeader(shop.SessionElement, &session)))
	check.Equal(t, session.ID, "s")
}

func TestWhatIsNotSent(t *testing.T) {
	seen, url := record(t, answering(200, envelope11(receiptXML)))
	client, invalid := shop.NewShopClient(url), &shop.Order{Line: []shop.Line{{Sku: "?"}}}
	_, err := client.PlaceOrder(t.Context(), invalid, soap.WithValidation())
	check.Equal(t, check.As[*xsd.ValidationError](t, err).Violations[0].Path, "/line[1]/sku")
	_, err = client.PlaceOrder(t.Context(), &shop.Order{Customer: "\x00"})
	check.Fails(t, err, "/customer", "U+0000")
	_, err = client.PlaceOrder(t.Context(), nil)
	check.Fails(t, err, "is nil")
	_, err = place(t, url, soap.WithHTTPHeader("X-A", "a\r\nX-B: b"))
	check.Fails(t, err, "invalid header")
	_, err = place(t, url, soap.WithBinding(shop.Calculator11Binding))
	check.Fails(t, err, "not one of this client's")
	_, err = place(t, "shop.example")
	check.Fails(t, err, "the endpoint")
	check.Equal(t, len(seen.all()), 0)

	check.Must(client.PlaceOrder(t.Context(), invalid))
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	check.Must(io.WriteString(w, text))
	_ = w.Close()
	return out.String()
}

func TestEncodingsGiveTheSameValues(t *testing.T) {
	text := envelope11(strings.Replace(receiptXML, ">c<", ">Zoë €<", 1))
	legacy := check.Must(charmap.Windows1252.NewEncoder().String(text))
	for name, handler := range map[string]http.Handler{
		"BOM":         answering(200, "\uFEFF"+text),
		"UTF-16LE":    answering(200, check.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))),
		"UTF-16BE":    answering(200, check.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)), "Content-Type", "text/xml; charset=utf-16be"),
		"declaration": answering(200, `<?xml version="1.0" encoding="windows-1252"?>`+legacy, "Content-Type", "text/xml"),
		"header":      answering(200, legacy, "Content-Type", `text/xml;charset="Windows-1252"`),
		"gzip":        answering(200, gzipped(text), "Content-Encoding", "gzip"),
	} {
		t.Run(name, func(t *testing.T) {
			url := start(t, handler)
			check.Equal(t, check.Must(place(t, url)).Customer, "Zoë €")
			check.Equal(t, check.Must(place(t, url, soap.WithHTTPHeader("Accept-Encoding", "gzip"))).Customer, "Zoë €")
		})
	}
}

func TestRedirects(t *testing.T) {
	other, otherURL := record(t, answering(200, envelope11(receiptXML)))
	mux := http.NewServeMux()
	mux.Handle("POST /new", shop.NewShopHandler(shop.Store{}))
	mux.Handle("/kept", answering(307, "", "Location", "/new"))
	mux.Handle("/as-get", answering(302, "", "Location", "/new"))
	mux.Handle("/away", answering(307, "", "Location", otherURL))
	mux.Handle("/loop", answering(308, "", "Location", "/loop"))
	url := start(t, mux)
	check.Equal(t, check.Must(place(t, url+"/kept")).Customer, "c")
	for path, status := range map[string]int{"/as-get": 302, "/away": 307, "/loop": 308} {
		_, err := place(t, url+path, soap.WithBasicAuth("me", "secret"), soap.WithHTTPClient(http.DefaultClient))
		check.Equal(t, check.As[*soap.HTTPError](t, err).StatusCode, status)
	}
	check.Equal(t, len(other.all()), 0)
}

func TestCredentialsAndCookies(t *testing.T) {
	seen, url := record(t, answering(200, envelope11(receiptXML), "Set-Cookie", "a=b"))
	jar := soap.WithCookieJar(check.Must(cookiejar.New(nil)))
	check.Must(place(t, url, soap.WithBasicAuth("me", "secret"), jar))
	check.Equal(t, seen.last().header.Get("Authorization"), "Basic bWU6c2VjcmV0")
	bearer := oauth2.NewClient(t.Context(), oauth2.StaticTokenSource(&oauth2.Token{AccessToken: "t"}))
	check.Must(place(t, url, soap.WithHTTPClient(bearer), jar))
	check.Equal(t, seen.last().header.Get("Authorization"), "Bearer t")
	check.Equal(t, seen.last().header.Get("Cookie"), "a=b")
}

func TestMutualTLS(t *testing.T) {
	server := httptest.NewUnstartedServer(shop.NewShopHandler(ordering{place: func(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
		return &shop.Receipt{Customer: soap.HTTPRequest(ctx).TLS.PeerCertificates[0].Subject.Organization[0]}, nil
	}}))
	server.TLS, server.EnableHTTP2 = &tls.Config{ClientAuth: tls.RequireAnyClientCert}, true
	server.StartTLS()
	defer server.Close()
	client := server.Client()
	client.Transport.(*http.Transport).TLSClientConfig.Certificates = server.TLS.Certificates
	check.Equal(t, check.Must(place(t, server.URL, soap.WithHTTPClient(client))).Customer, "Acme Co")
}

func TestInterceptors(t *testing.T) {
	marking := func(mark string) soap.Interceptor {
		return func(next soap.Invoker) soap.Invoker {
			return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
				request.Body.Value().(*shop.Order).Customer += mark
				response, err := next(ctx, request)
				response.Body.Value().(*shop.Receipt).Customer += mark
				return response, err
			}
		}
	}
	url := shopAt(t, soap.WithInterceptors(marking("3"), marking("4")))
	check.Equal(t, check.Must(place(t, url, soap.WithInterceptors(marking("1")), soap.WithInterceptors(marking("2")))).Customer, "c12344321")

	refused := errors.New("refused")
	_, err := place(t, url, soap.WithInterceptors(func(soap.Invoker) soap.Invoker {
		return func(context.Context, *soap.Request) (*soap.Response, error) { return nil, refused }
	}))
	check.Equal(t, errors.Is(err, refused), true)
}

func TestWireLogHidesCredentials(t *testing.T) {
	var log logBuffer
	login := &xsd.Any{
		Name: xsd.QName{Space: "urn:x", Local: "Login"}, Attrs: []xsd.Attr{{Name: xsd.QName{Local: "api_key"}, Value: "hush1"}},
		Children: []xsd.Any{{Name: xsd.QName{Local: "user"}, Text: "visible"}, {Name: xsd.QName{Local: "Password"}, Text: "hush2"}},
	}
	url := strings.Replace(shopAt(t, soap.WithWireLog(log.logger())), "//", "//me:hush3@", 1) + "?token=hush4"
	check.Must(place(t, url, soap.WithWireLog(log.logger()), soap.WithHTTPHeader("Authorization", "hush5"), soap.WithHeaderBlocks(soap.Header{Element: login.Document()})))
	_, err := place(t, start(t, answering(200, "<a><b>shown</b><secret>hush6", "Set-Cookie", "hush7")), soap.WithWireLog(log.logger()))
	check.Fails(t, err)
	check.Contains(t, log.String(), "<user>visible</user><Password>[hidden]</Password>", "</soap:Envelope>", "200 OK", "shown")
	check.Lacks(t, log.String(), "hush")
	check.Equal(t, strings.Count(log.String(), "msg="), 6)
}
