package soap_test

import (
	"context"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestTypedFault(t *testing.T) {
	url := shopAt(t)
	for binding, want := range map[*soap.Binding]struct {
		code   xsd.QName
		status int
	}{
		shop.Shop11Binding: {xsd.QName{Space: ns.Envelope11, Local: "Client"}, 500},
		shop.Shop12Binding: {xsd.QName{Space: ns.Envelope12, Local: "Sender"}, 400},
	} {
		var trace shop.Trace
		_, err := shop.NewShopClient(url, soap.WithBinding(binding)).PlaceOrder(t.Context(), &shop.Order{Line: []shop.Line{{Sku: "ABC-1", Quantity: 11}}},
			soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s"}), soap.ReadHeader(shop.TraceElement, &trace))
		fault := check.As[*soap.Fault](t, err)
		check.Equal(t, fault.Code, want.code)
		check.Equal(t, fault.StatusCode, want.status)
		check.Equal(t, fault.BlamesSender(), true)
		detail, _ := soap.FaultDetail(err, shop.OutOfStockElement)
		check.Equal(t, detail, &shop.OutOfStock{Sku: "ABC-1", Available: shop.Stock})
		check.Equal(t, trace.Hop, "s")
	}
}

func TestFaultWhateverTheStatus(t *testing.T) {
	for _, status := range []int{200, 400, 401, 500, 503} {
		_, err := place(t, start(t, answering(status, envelope11(`<e:Fault><e:faultcode>500</e:faultcode><faultstring>no&#x1B;</faultstring>`+
			`<detail>text<OutOfStock xmlns="urn:example:shop"><sku/><available>few</available></OutOfStock></detail></e:Fault>`))))
		fault := check.As[*soap.Fault](t, err)
		check.Equal(t, fault.Error(), "SOAP fault 500: no\uFFFD")
		check.Equal(t, fault.DetailText, "text")
		check.Equal(t, check.Must(fault.Detail[0].Any()).Child("available").Text, "few")
	}
}

func TestFaultInPlaceOfSeveralParts(t *testing.T) {
	url := start(t, answering(500, envelope11(`<e:Fault><faultcode>e:Server</faultcode><faultstring>no</faultstring></e:Fault>`)))
	_, err := shop.NewShopClient(url).Redirect(t.Context(), &shop.RedirectRequest{})
	check.Equal(t, check.As[*soap.Fault](t, err).Reason, "no")
}

func TestSOAP12FaultSurvives(t *testing.T) {
	data := []byte(envelope(ns.Envelope12, "", `<e:Fault xmlns:x="urn:x"><e:Code><e:Value>e:Sender</e:Value><e:Subcode><e:Value>x:A</e:Value>`+
		`<e:Subcode><e:Value xmlns:y="urn:y">y:B</e:Value></e:Subcode></e:Subcode></e:Code>`+
		`<e:Reason><e:Text xml:lang="de">nein</e:Text><e:Text xml:lang="fr">non</e:Text></e:Reason><e:Node>n</e:Node><e:Role>r</e:Role></e:Fault>`))
	for range 2 {
		m, err := shop.Shop12Binding.Operation("PlaceOrder").DecodeResponse(data, xsd.Strict)
		check.OK(t, err)
		check.Equal(t, m.Fault.Subcodes, []xsd.QName{{Space: "urn:x", Local: "A"}, {Space: "urn:y", Local: "B"}})
		check.Equal(t, m.Fault.Translations, []soap.Translation{{Reason: "non", Language: "fr"}})
		check.Equal(t, []string{m.Fault.Reason, m.Fault.Language, m.Fault.Node, m.Fault.Role}, []string{"nein", "de", "n", "r"})
		data = check.Must(m.Encode())
	}
}

func TestFaultCodesCrossVersions(t *testing.T) {
	own := xsd.QName{Space: "urn:x", Local: "Busy"}
	for _, c := range []struct {
		sent       soap.Fault
		in11, in12 string
	}{
		{soap.Fault{}, "Server", "Receiver"},
		{soap.Fault{Code: own}, "Busy", "Receiver/Busy"},
		{soap.Fault{Code: xsd.QName{Space: ns.Envelope11, Local: "Client.Login"}}, "Client.Login", "Sender/Client.Login"},
		{soap.Fault{Code: xsd.QName{Space: ns.Envelope12, Local: "Sender"}, Subcodes: []xsd.QName{own}}, "Busy", "Sender/Busy"},
	} {
		url := start(t, shop.NewShopHandler(ordering{place: func(context.Context, *shop.Order) (*shop.Receipt, error) { return nil, &c.sent }}))
		_, err := place(t, url)
		check.Fails(t, err, "SOAP fault "+c.in11+":")
		_, err = place(t, url, soap.WithBinding(shop.Shop12Binding))
		check.Fails(t, err, "SOAP fault "+c.in12+":")
	}
}
