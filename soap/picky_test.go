package soap_test

import (
	"context"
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

func TestFormat(t *testing.T) {
	format := soap.WithFormat(xsd.Format{
		Prefixes:      map[string]string{ns.Envelope11: "SOAP-ENV", "urn:example:shop": ""},
		NoDeclaration: true, CDATA: []xsd.QName{{Local: "customer"}},
	})
	seen, url := record(t, shop.NewShopHandler(shop.Store{}, format))
	var reply string
	check.Must(place(t, url, format, keepingReceived(&reply)))
	for _, sent := range []string{seen.last().body, reply} {
		check.Equal(t, strings.HasPrefix(sent, "<SOAP-ENV:Envelope "), true)
		check.Contains(t, sent, ` xmlns="urn:example:shop"`, "<customer><![CDATA[c]]></customer>")
	}
	check.Must(place(t, url))
	check.Contains(t, seen.last().body, "<?xml", "<soap:Envelope")

	_, err := shop.NewShopClient(url, soap.WithMode(xsd.Strict)).PlaceOrder(t.Context(), &shop.Order{Line: []shop.Line{{Sku: "ABC-1", Quantity: 99}}})
	detail, _ := soap.FaultDetail(err, shop.OutOfStockElement)
	check.Equal(t, detail, &shop.OutOfStock{Sku: "ABC-1", Available: shop.Stock})
}

func TestMessageCanBeWrittenIndented(t *testing.T) {
	var out strings.Builder
	message := check.Must(shop.Shop11Binding.Operation("PlaceOrder").DecodeRequest([]byte(envelope11(orderXML)), xsd.Strict))
	check.OK(t, message.EncodeTo(&out, xsd.Format{Indent: "\t"}))
	check.Contains(t, out.String(), "\n\t<soap:Body>\n\t\t<")
}

func TestWithoutSOAPAction(t *testing.T) {
	seen, url := record(t, shop.NewShopHandler(shop.Store{}))
	for binding, contentType := range map[*soap.Binding]string{shop.Shop11Binding: xml11, shop.Shop12Binding: xml12} {
		check.Must(place(t, url, soap.WithBinding(binding), soap.WithoutSOAPAction()))
		check.Equal(t, seen.last().header.Values("SOAPAction"), nil)
		check.Equal(t, seen.last().header.Get("Content-Type"), contentType)
	}
}

func TestWithoutKeepAlive(t *testing.T) {
	url := start(t, shop.NewShopHandler(ordering{place: func(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
		return &shop.Receipt{Customer: soap.HTTPRequest(ctx).RemoteAddr}, nil
	}}))
	connections := func(options ...soap.CallOption) int {
		seen := map[string]bool{}
		for range 3 {
			seen[check.Must(place(t, url, options...)).Customer] = true
		}
		return len(seen)
	}
	check.Equal(t, connections(), 1)
	check.Equal(t, connections(soap.WithoutKeepAlive()), 3)
	check.Equal(t, connections(soap.WithoutKeepAlive(), soap.WithHTTPClient(&http.Client{Transport: new(http.Transport)})), 3)
}

func TestEndpointOfOneCallOrADerivedClient(t *testing.T) {
	first, firstURL := record(t, shop.NewShopHandler(shop.Store{}))
	second, secondURL := record(t, shop.NewShopHandler(shop.Store{}))
	client := shop.NewShopClient(firstURL, soap.WithAddressing(), soap.WithHTTPHeader("X-A", "kept"))
	derived, _ := shop.DeriveShopClient(client, soap.WithEndpoint(secondURL))
	check.OK(t, client.Ping(t.Context(), soap.WithEndpoint(secondURL)))
	check.OK(t, derived.Ping(t.Context()))
	check.OK(t, client.Ping(t.Context()))
	check.Equal(t, []int{len(first.all()), len(second.all())}, []int{1, 2})
	check.Contains(t, second.last().body, ">"+secondURL+"</wsa:To>")
	check.Equal(t, second.last().header.Get("X-A"), "kept")
	check.Fails(t, client.Ping(t.Context(), soap.WithEndpoint("nowhere")), "the endpoint")
}

func TestContractBehindAProxy(t *testing.T) {
	served := func(prefix string, option soap.HandlerOption) string {
		request, response := httptest.NewRequest(http.MethodGet, "http://inner/shop?wsdl", nil), httptest.NewRecorder()
		request.Header.Set("X-Forwarded-Prefix", prefix)
		shop.NewShopHandler(shop.Store{}, soap.WithContract(shop.Contract), option).ServeHTTP(response, request)
		return response.Body.String()
	}
	check.Contains(t, served("/api/", nil), `"http://inner/api/shop"`, `"http://inner/api/shop?wsdl=1"`)
	check.Contains(t, served("http://other/api", nil), `"http://inner/shop"`)
	check.Contains(t, served("/api", soap.WithEndpoint("https://outer/v1/orders")), `"https://outer/v1/orders"`, `"https://outer/v1/orders?wsdl=1"`)

	defer func() { check.Contains(t, recover().(string), "cannot have a password") }()
	served("", soap.WithEndpoint("https://me:secret@outer/"))
}
