package soap_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func numbered(format string, count int) string {
	var out strings.Builder
	for i := range count {
		fmt.Fprintf(&out, format, i)
	}
	return out.String()
}

func TestLimitsRefuseAndCanBeRaised(t *testing.T) {
	for name, c := range map[string]struct {
		header string
		raised soap.Limits
	}{
		"depth":      {strings.Repeat("<a>", 600) + strings.Repeat("</a>", 600), soap.Limits{Depth: 700}},
		"attributes": {"<a" + numbered(` a%d=""`, 5000) + "/>", soap.Limits{Attributes: 5000}},
		"namespaces": {"<a" + numbered(` xmlns:a%d="u"`, 2000) + "/>", soap.Limits{Namespaces: 2000}},
	} {
		t.Run(name, func(t *testing.T) {
			url := start(t, answering(200, envelope(ns.Envelope11, c.header, receiptXML)))
			_, err := place(t, url)
			check.Equal(t, errors.Is(err, soap.ErrLimit), true)
			check.Must(place(t, url, soap.WithLimits(c.raised)))

			request := envelope(ns.Envelope11, c.header, orderXML)
			check.Contains(t, post(shop.NewShopHandler(shop.Store{}), xml11, request).Body.String(), "limit exceeded")
			check.Equal(t, post(shop.NewShopHandler(shop.Store{}, soap.WithLimits(c.raised)), xml11, request).Code, 200)
		})
	}
}

func TestSizeCountsAfterDecompression(t *testing.T) {
	padding, limit := strings.Repeat(" ", 3<<20), soap.WithLimits(soap.Limits{Size: 2 << 20})
	url := start(t, answering(200, gzipped(envelope11(receiptXML+padding)), "Content-Encoding", "gzip"))
	check.Must(place(t, url))
	_, err := place(t, url, limit)
	check.Fails(t, err, "larger than 2097152 bytes")

	handler := shop.NewShopHandler(shop.Store{}, limit)
	check.Equal(t, post(handler, xml11, envelope11(orderXML+padding)).Code, 413)
	check.Equal(t, post(handler, xml11, gzipped(envelope11(orderXML+padding)), "Content-Encoding", "gzip").Code, 413)
}

func TestEveryCutOffMessageIsAnError(t *testing.T) {
	whole := envelope(ns.Envelope11, `<Trace xmlns="urn:example:shop"><hop>a&amp;b</hop></Trace>`, receiptXML)
	for end := range len(whole) {
		if m, err := shop.Shop11Binding.Operation("PlaceOrder").DecodeResponse([]byte(whole[:end]), xsd.Lenient); m != nil || err == nil {
			t.Fatalf("%q was decoded", whole[:end])
		}
	}
}

func TestValuesDoNotAliasTheInput(t *testing.T) {
	operation := shop.Shop11Binding.Operation("Echo")
	data := []byte(envelope(ns.Envelope11, `<h a="attr">header</h>`, `<File xmlns="urn:example:shop"><name>first name</name><data>AQI=</data></File>`))
	m := check.Must(operation.DecodeRequest(data, xsd.Strict))
	before := check.Must(m.Encode())
	copy(data, strings.NewReplacer("first", "other", "attr", "rtta", "AQI", "BBA").Replace(string(data)))
	check.Must(check.Must(operation.DecodeRequest(data, xsd.Strict)).Encode())
	check.Equal(t, m.Body.Value().(*shop.File), &shop.File{Name: "first name", Data: [][]byte{{1, 2}}})
	check.Equal(t, string(check.Must(m.Encode())), string(before))
}

func TestLimitsOfACallKeepThoseOfItsClient(t *testing.T) {
	client := shop.NewShopClient(shopAt(t), soap.WithLimits(soap.Limits{Size: 100}))
	_, err := client.PlaceOrder(t.Context(), &shop.Order{Customer: "c"}, soap.WithLimits(soap.Limits{Depth: 50}))
	check.Fails(t, err, "larger than 100 bytes")
	check.Must(client.PlaceOrder(t.Context(), &shop.Order{Customer: "c"}, soap.WithLimits(soap.Limits{Size: 1000})))
}
