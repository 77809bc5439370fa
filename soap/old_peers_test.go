package soap_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestLenientHandlerGoesByTheBodyWhereTheActionMeansNothing(t *testing.T) {
	messageID := addressingHeader("MessageID", "urn:1")
	for name, c := range map[string]struct{ headers, httpAction, lenient, strict string }{
		"no headers":          {"", "", "Receipt", "MessageAddressingHeaderRequired"},
		"no action":           {messageID, "", "<wsa:RelatesTo>urn:1<", "MessageAddressingHeaderRequired"},
		"None in HTTP":        {orderAction, "None", "Receipt", "ActionMismatch"},
		"None in both":        {addressingHeader("Action", "None"), "None", "Receipt", "ActionNotSupported"},
		"another one in HTTP": {"", "urn:example:shop:Ping", "ActionMismatch", "MessageAddressingHeaderRequired"},
		"another one":         {addressingHeader("Action", "urn:example:shop:Ping"), "", "ActionNotSupported", "ActionNotSupported"},
	} {
		t.Run(name, func(t *testing.T) {
			deviations := 0
			for mode, want := range map[xsd.Mode]string{xsd.Lenient: c.lenient, xsd.Strict: c.strict} {
				handler := shop.NewShopHandler(shop.Store{}, soap.WithBinding(shop.ShopAddressedBinding), soap.WithMode(mode), soap.WithDeviations(func(xsd.Problem) { deviations++ }))
				check.Contains(t, post(handler, xml12+`; action="`+c.httpAction+`"`, envelope(ns.Envelope12, c.headers, orderXML)).Body.String(), want)
			}
			check.Equal(t, deviations > 0, !strings.HasPrefix(name, "another"))
		})
	}
}

func TestProgramJudgesViolations(t *testing.T) {
	invalid := envelope11(strings.Replace(orderXML, "</Order>", "<line><sku>?</sku><quantity>1</quantity></line></Order>", 1))
	for verdict, want := range map[error]string{nil: "Receipt", soap.SenderFault("too odd"): "too odd"} {
		var told string
		handler := shop.NewShopHandler(shop.Store{}, soap.WithViolations(func(_ context.Context, r *soap.Request, violations []xsd.Problem) error {
			told = r.Operation.Name + violations[0].Path
			return verdict
		}))
		check.Contains(t, post(handler, xml11, invalid).Body.String(), want)
		check.Equal(t, told, "PlaceOrder/line[1]/sku")
	}
}

func TestAnyReplyToIsAnsweredOnTheConnection(t *testing.T) {
	request := envelope(ns.Envelope12, orderAction+replyTo("http://caller.example/back", ""), orderXML)
	check.Contains(t, post(shop.NewShopHandler(shop.Store{}), xml12, request).Body.String(), "OnlyAnonymousAddressSupported")
	check.Contains(t, post(shop.NewShopHandler(shop.Store{}, soap.WithAnyReplyTo()), xml12, request).Body.String(), "Receipt", "<wsa:To>http://caller.example/back<")
}

func TestMalformedRequestGetsAFault(t *testing.T) {
	for contentType, code := range map[string]string{xml11: "soap:Client", xml12: "soap:Sender", "multipart/related; boundary=b": "soap:Client"} {
		for _, request := range []string{"hello", "<Envelope><Body>"} {
			response := post(shop.NewShopHandler(shop.Store{}), contentType, request)
			check.Equal(t, response.Code, 400)
			check.Contains(t, response.Body.String(), code)
		}
	}
}

func TestCombinedHandlersShareAURL(t *testing.T) {
	calculator := shop.NewCalculatorHandler(nilCalculator{})
	combined := soap.Combine(calculator, shop.NewShopHandler(shop.Store{}, soap.WithContract(soap.Contract{"<definitions/>"}), soap.WithMode(xsd.Lenient)))
	url := start(t, combined)
	for _, binding := range bindings {
		check.Equal(t, check.Must(place(t, url, soap.WithBinding(binding), soap.WithMTOM(0))).Customer, "c")
	}
	_, err := shop.NewCalculatorClient(url).Divide(t.Context(), &shop.DivideRequest{})
	check.Fails(t, err, "Divide is not implemented")

	check.Contains(t, post(combined, xml11, gzipped("junk"+envelope11(orderXML)), "Content-Encoding", "gzip").Body.String(), "Receipt")
	renamed := envelope11(strings.ReplaceAll(orderXML, "Order", "Bestellung"))
	check.Contains(t, post(combined, xml11, renamed, "SOAPAction", "urn:example:shop:PlaceOrder").Body.String(), "Receipt")
	check.Contains(t, post(combined, xml11, renamed).Body.String(), "no operation takes")
	for _, malformed := range []string{"", "<Envelope", envelope11("\xff<")} { // which both could take for an empty body
		check.Equal(t, post(soap.Combine(shop.NewShopHandler(shop.Store{}), combined), xml11, malformed).Code, 400)
	}
	check.Contains(t, post(soap.Combine(combined, shop.NewShopHandler(shop.Store{})), xml11, envelope11(orderXML)).Body.String(), "several services take")
	check.Equal(t, post(soap.Combine(shop.NewShopHandler(shop.Store{}, soap.WithLimits(soap.Limits{Size: 10}))), xml11, envelope11(orderXML)).Code, 413)

	contract := httptest.NewRecorder()
	combined.ServeHTTP(contract, httptest.NewRequest(http.MethodGet, "/?wsdl", nil))
	check.Equal(t, contract.Body.String(), "<definitions/>")
}

func TestRequestInAnotherCharsetWithAnEmptyHeader(t *testing.T) {
	seen, url := record(t, shop.NewShopHandler(shop.Store{}, soap.WithFormat(xsd.Format{Charset: "UTF-16"})))
	var hooked string
	client := shop.NewShopClient(url, soap.WithMode(xsd.Strict), soap.WithEmptyHeader(), soap.WithFormat(xsd.Format{Charset: "latin1"}),
		soap.WithSendHook(func(_ context.Context, e *soap.Envelope) error { hooked = string(e.XML); return nil }))
	for _, option := range []soap.CallOption{nil, soap.WithMTOM(0)} {
		check.Equal(t, check.Must(client.PlaceOrder(t.Context(), &shop.Order{Customer: "é€"}, option)).Customer, "é€")
		check.Contains(t, seen.last().header.Get("Content-Type")+seen.last().body, "charset=ISO-8859-1", `encoding="ISO-8859-1"`, "<soap:Header/>", "\xE9&#8364;")
		check.Contains(t, hooked, "é€")
	}
	check.Fails(t, client.Ping(t.Context(), soap.WithFormat(xsd.Format{Charset: "Klingon"})), `"Klingon"`)
}

func TestAddressingHeadersTakeAttributesAndIDs(t *testing.T) {
	attributes := soap.WithAddressingAttributes(true, "urn:gateway")
	seen, url := record(t, shop.NewShopHandler(shop.Store{}, soap.WithBinding(shop.ShopAddressedBinding), attributes))
	var response soap.Response
	check.Must(place(t, url, soap.WithBinding(shop.ShopAddressedBinding), attributes, soap.WithMessageIDs(func() string { return "urn:1" }), soap.ReadResponse(&response)))
	check.Equal(t, strings.Count(seen.last().body, `soap:mustUnderstand="true" soap:role="urn:gateway"`), 4)
	check.Contains(t, string(check.Must(response.Encode())), `soap:role="urn:gateway">urn:1</wsa:RelatesTo>`)

	check.Must(place(t, url, soap.WithBinding(shop.ShopAddressedBinding), soap.WithAddressingAttributes(false, "")))
	check.Lacks(t, seen.last().body, "mustUnderstand")
}

func TestMovedEndpointIsFollowedOnRequest(t *testing.T) {
	elsewhere, other := record(t, shop.NewShopHandler(shop.Store{}))
	mux := http.NewServeMux()
	mux.Handle("/301", http.RedirectHandler("/307", http.StatusMovedPermanently))
	mux.Handle("/307", http.RedirectHandler("/302", http.StatusTemporaryRedirect))
	mux.Handle("/302", http.RedirectHandler("/shop", http.StatusFound))
	mux.Handle("/303", http.RedirectHandler("/shop", http.StatusSeeOther))
	mux.Handle("/away", http.RedirectHandler(other, http.StatusMovedPermanently))
	mux.Handle("/shop", shop.NewShopHandler(shop.Store{}))
	seen, url := record(t, mux)
	check.Equal(t, check.Must(place(t, url+"/301", soap.WithFollowRedirects(), soap.WithBasicAuth("u", "p"))).Customer, "c")
	check.Contains(t, seen.last().header.Get("Authorization")+seen.last().header.Get("SOAPAction"), "Basic", "PlaceOrder")
	for path, option := range map[string]soap.CallOption{"/301": nil, "/303": soap.WithFollowRedirects(), "/away": soap.WithFollowRedirects()} {
		_, err := place(t, url+path, option)
		check.Equal(t, check.As[*soap.HTTPError](t, err).StatusCode/100, 3)
	}
	check.Equal(t, len(elsewhere.all()), 0)
}

func TestUnimplementedIsUnsupported(t *testing.T) {
	check.Equal(t, errors.Is(soap.Unimplemented("Ping"), errors.ErrUnsupported), true)
	check.Equal(t, errors.Is(soap.ReceiverFault("no"), errors.ErrUnsupported), false)
}

func TestFakeReadsAndFillsHeaders(t *testing.T) {
	var trace shop.Trace
	var content []byte
	call := soap.NewFakeCall(soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s-1"}), nil,
		soap.WithHTTPHeader("X-Key", "k"), soap.ReadHeader(shop.TraceElement, &trace),
		soap.ReadStreams(func(_ *shop.File, streams *soap.Streams) (err error) {
			content, err = io.ReadAll(check.Must(streams.Find("scan")).Reader())
			return err
		}))
	check.Equal(t, check.Must(soap.FindHeader(call.Message, shop.SessionElement)).ID, "s-1")
	check.Equal(t, call.HTTPHeader.Get("X-Key"), "k")
	check.OK(t, call.Reply(&soap.Message{
		Headers:     []soap.Header{{Element: xsd.Wrap(shop.TraceElement, &shop.Trace{Hop: "h"})}},
		Attachments: soap.Attachments{{ID: "scan", Data: []byte("text")}},
	}))
	check.Equal(t, []string{trace.Hop, string(content)}, []string{"h", "text"})
	check.OK(t, call.Reply(&soap.Message{Fault: soap.SenderFault("no")})) // which has no streams to read
}

func TestFaultsTakeAChosenStatus(t *testing.T) {
	handler := shop.NewShopHandler(shop.Store{}, soap.WithFaultStatus(500))
	refused := post(handler, xml12, envelope(ns.Envelope12, "", tooManyXML))
	check.Equal(t, []int{refused.Code, post(handler, xml12, envelope(ns.Envelope12, "", orderXML)).Code}, []int{500, 200})
	check.Contains(t, refused.Body.String(), "soap:Sender")
}
