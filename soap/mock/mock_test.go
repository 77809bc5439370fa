package mock_test

import (
	"context"
	"net/http/httptest"
	"testing"
	"testing/fstest"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
)

func folder(files map[string]string) fstest.MapFS {
	all := fstest.MapFS{}
	for name, text := range files {
		all[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return all
}

// eachBinding returns a client for each version of SOAP, and for WS-Addressing.
func eachBinding(t *testing.T, server shop.ShopServer, option soap.HandlerOption, test func(*testing.T, shop.ShopClient)) {
	t.Helper()
	running := httptest.NewServer(shop.NewShopHandler(server, option))
	t.Cleanup(running.Close)
	for _, binding := range []*soap.Binding{shop.Shop11Binding, shop.Shop12Binding, shop.ShopAddressedBinding} {
		t.Run(binding.Name.Local, func(t *testing.T) { test(t, shop.NewShopClient(running.URL, soap.WithBinding(binding))) })
	}
}

func withFiles(t *testing.T, files map[string]string, test func(*testing.T, shop.ShopClient)) {
	t.Helper()
	replies, err := mock.WithReplies(folder(files), shop.Bindings())
	check.OK(t, err)
	eachBinding(t, shop.UnimplementedShopServer{}, replies, test)
}

func envelope11(header, body string) string {
	return `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:s="urn:example:shop"><e:Header>` + header +
		`</e:Header><e:Body>` + body + `</e:Body></e:Envelope>`
}

func TestSamplesAnswerEveryShapeOfOperation(t *testing.T) {
	eachBinding(t, shop.UnimplementedShopServer{}, mock.WithSamples(), func(t *testing.T, client shop.ShopClient) {
		var trace shop.Trace
		var response soap.Response
		receipt := check.Must(client.PlaceOrder(t.Context(), &shop.Order{}, soap.ReadHeader(shop.TraceElement, &trace), soap.ReadResponse(&response)))
		check.OK(t, receipt.Validate())
		check.Equal(t, trace.Hop, "text")
		check.Equal(t, response.HTTPHeader.Get(mock.SourceHeader), "sample")
		check.Equal(t, check.Must(client.Redirect(t.Context(), &shop.RedirectRequest{})), &shop.RedirectResponse{Address: "text", OrderID: 1})
		check.OK(t, client.Ping(t.Context()))
		check.OK(t, client.Notify(t.Context(), new("event")))

		_, err := client.PlaceOrder(t.Context(), &shop.Order{Line: []shop.Line{{Sku: "bad"}}})
		check.Fails(t, err, "the request is not valid", `"bad"`)
	})
}

type closed struct{ shop.UnimplementedShopServer }

func (closed) Ping(context.Context) error { return soap.ReceiverFault("closed") }

func TestAMethodsOwnFaultIsKept(t *testing.T) {
	eachBinding(t, closed{}, mock.WithSamples(), func(t *testing.T, client shop.ShopClient) { check.Fails(t, client.Ping(t.Context()), "closed") })
}

func TestRepliesComeInEveryForm(t *testing.T) {
	withFiles(t, map[string]string{
		"README.md":      "not a reply",
		"Ship.json":      "\uFEFF\"shipped\"",
		"Reopen.XML":     `<State xmlns="urn:example:shop">shipped</State>`,
		"Echo.json":      `{"Name": "n", "Data": ["AAE="]}`,
		"Redirect.xml":   envelope11("", `<s:Address>here</s:Address><s:OrderId>7</s:OrderId>`),
		"PlaceOrder.xml": envelope11(`<s:Trace><s:hop>h</s:hop></s:Trace>`, `<s:Receipt><s:customer>c</s:customer><s:items>3</s:items><s:status>open</s:status></s:Receipt>`),
	}, func(t *testing.T, client shop.ShopClient) {
		ctx := t.Context()
		check.Equal(t, *check.Must(client.Ship(ctx, new(int64))), shop.StatusShipped)
		check.Equal(t, *check.Must(client.Reopen(ctx, new(int64))), shop.StatusShipped)
		check.Equal(t, check.Must(client.Echo(ctx, &shop.File{Data: [][]byte{{9}}})), &shop.File{Name: "n", Data: [][]byte{{0, 1}}})
		check.Equal(t, check.Must(client.Redirect(ctx, &shop.RedirectRequest{})), &shop.RedirectResponse{Address: "here", OrderID: 7})
		var trace shop.Trace
		receipt := check.Must(client.PlaceOrder(ctx, &shop.Order{}, soap.ReadHeader(shop.TraceElement, &trace)))
		check.Equal(t, receipt, &shop.Receipt{Customer: "c", Items: 3, Status: shop.StatusOpen})
		check.Equal(t, trace.Hop, "h")
	})
}

func TestFaultsComeInEveryForm(t *testing.T) {
	const detail = `<s:OutOfStock xmlns:s="urn:example:shop"><s:sku>ABC-1</s:sku><s:available>2</s:available></s:OutOfStock>`
	whole := envelope11("", `<e:Fault><faultcode>e:Client</faultcode><faultstring>none left</faultstring><detail>`+detail+`</detail></e:Fault>`)
	for _, c := range []struct {
		name, text, reason string
		blamesSender       bool
	}{
		{"PlaceOrder.fault.xml", detail, "OutOfStock", false},
		{"PlaceOrder.fault.xml", whole, "none left", true},
		{"PlaceOrder.xml", whole, "none left", true},
		{"PlaceOrder.fault.json", `{"Code": "Client", "Reason": "r", "Detail": [{"OutOfStock": {"Sku": "ABC-1", "Available": 2}}]}`, "r", true},
	} {
		withFiles(t, map[string]string{c.name: c.text}, func(t *testing.T, client shop.ShopClient) {
			_, err := client.PlaceOrder(t.Context(), &shop.Order{})
			fault := check.As[*soap.Fault](t, err)
			check.Equal(t, fault.Reason, c.reason)
			check.Equal(t, fault.BlamesSender(), c.blamesSender)
			found, _ := soap.FaultDetail(err, shop.OutOfStockElement)
			check.Equal(t, found, &shop.OutOfStock{Sku: "ABC-1", Available: 2})
		})
	}
}

func TestEveryWrongFileIsReportedAtStart(t *testing.T) {
	_, err := mock.WithReplies(folder(map[string]string{
		"PlaceOrdr.json":        `{}`,
		"Ship.json":             `"lost"`,
		"Reopen.xml":            `<State xmlns="urn:example:shop">open</Stat>`,
		"Echo.json":             `{"Names": "n"}`,
		"Notify.json":           `{}`,
		"Ping.json":             `{}`,
		"Ping.xml":              envelope11("", ""),
		"Redirect.fault.xml":    envelope11("", `<s:Address/><s:OrderId>7</s:OrderId>`),
		"PlaceOrder.fault.json": `{"Reason": "r", "Detail": [{"OutOfStok": {}}]}`,
		"Echo.fault.json":       "{\"Reason\": \"Zo\xEB\"}",
		"Divide.fault.json":     `{"Message": "r"}`,
	}), shop.Bindings())
	check.Fails(t, err,
		`PlaceOrdr.json: the contract has no operation "PlaceOrdr"; did you mean PlaceOrder?`,
		`Ship.json: /: "lost"`,
		"Reopen.xml: / (line 1, column",
		"Echo.json: ", "did you mean Name?",
		"Echo.fault.json: the text is not valid UTF-8",
		"Notify.json: the operation Notify is one-way",
		"Ping.xml: Ping.json answers Ping too",
		"Redirect.fault.xml: the envelope holds no fault",
		`declares no fault "OutOfStok"; did you mean OutOfStock?`,
		`Divide.fault.json: json: unknown field "Message"; a fault has the form`)
}
