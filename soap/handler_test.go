package soap_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

func TestHandlerAnswersAsTheStandardsSay(t *testing.T) {
	const mandatory = `<x:H xmlns:x="urn:x" e:mustUnderstand="1"/>`
	only11, only12 := soap.WithBinding(shop.Shop11Binding), soap.WithBinding(shop.Shop12Binding)
	replyTo := `<a:ReplyTo xmlns:a="` + ns.Addressing + `"><a:Address>urn:elsewhere</a:Address></a:ReplyTo>`
	for name, c := range map[string]struct {
		option            soap.HandlerOption
		contentType, body string
		status            int
		want              []string
	}{
		"no action needed":    {nil, xml11, envelope11(orderXML), 200, []string{"Receipt"}},
		"one-way":             {nil, xml11, envelope11(`<Event xmlns="urn:example:shop">e</Event>`), 202, nil},
		"media type":          {nil, "application/json", "{}", 415, []string{"text/xml for SOAP 1.1"}},
		"no media type":       {nil, "", envelope11(orderXML), 415, nil},
		"other media type":    {nil, xml12, envelope11(orderXML), 415, nil},
		"malformed 1.1":       {nil, xml11, envelope11(orderXML)[:150], 400, []string{"ends inside"}},
		"malformed 1.2":       {nil, xml12, "<a", 400, []string{"soap:Sender"}},
		"DTD":                 {nil, xml11, `<!DOCTYPE e [<!ENTITY x "y">]>` + envelope11(orderXML), 400, []string{"DTD"}},
		"not an envelope":     {nil, xml11, orderXML, 500, []string{"soap:VersionMismatch"}},
		"1.2 to a 1.1 server": {only11, xml12, envelope(ns.Envelope12, "", orderXML), 500, []string{"<faultcode>soap:VersionMismatch"}},
		"1.1 to a 1.2 server": {only12, xml11, envelope11(orderXML), 500, []string{"<faultcode>soap:VersionMismatch", "SupportedEnvelope"}},
		"unknown operation":   {nil, xml11, envelope11("<Nope/>"), 500, []string{"soap:Client", "Nope"}},
		"wrong namespace":     {nil, xml11, envelope11(`<Order xmlns="urn:old"/>`), 500, []string{"urn:old", "urn:example:shop"}},
		"two bodies":          {nil, xml11, envelope11(orderXML + orderXML), 500, []string{"soap:Client", "not allowed here"}},
		"no action to choose": {nil, xml11, envelope11(`<OrderId xmlns="urn:example:shop">1</OrderId>`), 500, []string{"does not choose one"}},
		"not valid": {nil, xml12, envelope(ns.Envelope12, "", strings.Replace(orderXML, "</Order>", "<line><sku>?</sku><quantity>1</quantity></line></Order>", 1)),
			400, []string{"soap:Sender", "/line[1]/sku"}},
		"mustUnderstand 1.1":  {nil, xml11, envelope(ns.Envelope11, mandatory, `<Order xmlns="urn:example:shop"/>`), 500, []string{"soap:MustUnderstand"}},
		"mustUnderstand 1.2":  {nil, xml12, envelope(ns.Envelope12, mandatory, orderXML), 500, []string{"soap:MustUnderstand", `NotUnderstood xmlns:q="urn:x" qname="q:H"`}},
		"inside a header":     {nil, xml11, envelope(ns.Envelope11, `<Session xmlns="urn:example:shop"><id e:mustUnderstand="1"/></Session>`, orderXML), 200, nil},
		"for another node":    {nil, xml11, envelope(ns.Envelope11, strings.Replace(mandatory, "/>", ` e:actor="urn:relay"/>`, 1), orderXML), 200, nil},
		"understood":          {soap.WithUnderstoodHeaders(xsd.QName{Space: "urn:x", Local: "H"}), xml11, envelope(ns.Envelope11, mandatory, orderXML), 200, nil},
		"declared":            {nil, xml11, envelope(ns.Envelope11, `<Session xmlns="urn:example:shop" e:mustUnderstand="1"><id>s</id></Session>`, orderXML), 200, []string{"Trace"}},
		"addressing required": {soap.WithBinding(shop.ShopAddressedBinding), xml12, envelope(ns.Envelope12, "", orderXML), 400, []string{"MessageAddressingHeaderRequired"}},
		"reply elsewhere":     {nil, xml12, envelope(ns.Envelope12, replyTo, orderXML), 400, []string{"OnlyAnonymousAddressSupported"}},
		"lenient":             {soap.WithMode(xsd.Lenient), xml11, envelope11(strings.Replace(orderXML, "<customer>", "<x/><customer>", 1)), 200, nil},
	} {
		t.Run(name, func(t *testing.T) {
			var options soap.HandlerOptions
			if c.option != nil {
				options = append(options, c.option)
			}
			response := post(shop.NewShopHandler(shop.Store{}, options), c.contentType, c.body)
			check.Equal(t, response.Code, c.status)
			check.Contains(t, response.Body.String(), c.want...)
		})
	}
}

func TestMalformedXMLGets400WhateverElseIsWrong(t *testing.T) {
	const mandatory = `<x:H xmlns:x="urn:x" e:mustUnderstand="1"/>`
	strict, lenient := shop.NewShopHandler(shop.Store{}), shop.NewShopHandler(shop.Store{}, soap.WithMode(xsd.Lenient))
	for name, c := range map[string]struct {
		handler http.Handler
		request string
	}{
		"unknown operation": {strict, envelope11("<Nope/>")},
		"lenient":           {lenient, envelope11("<Nope/>")},
		"unknown element":   {strict, envelope11(strings.Replace(orderXML, "<customer>", "<x/><customer>", 1))},
		"mustUnderstand":    {strict, envelope(ns.Envelope11, mandatory, orderXML)},
		"other version":     {strict, envelope("urn:x", "", orderXML)},
		"several services":  {soap.Combine(strict, lenient), envelope11(orderXML)},
		"long text":         {strict, envelope11(`<File xmlns="urn:example:shop"><data>` + strings.Repeat("AAAA", mebibyte) + "</data><x/></File>")},
	} {
		t.Run(name, func(t *testing.T) {
			for request, status := range map[string]int{c.request: 500, strings.TrimSuffix(c.request, "</e:Envelope>"): 400} {
				chunked, response := httptest.NewRequest(http.MethodPost, "/", once(request)), httptest.NewRecorder()
				chunked.Header.Set("Content-Type", xml11)
				c.handler.ServeHTTP(response, chunked)
				check.Equal(t, response.Code, status)
				check.Equal(t, strings.Contains(response.Body.String(), "ends inside"), status == 400)
			}
		})
	}
	check.Contains(t, post(lenient, xml11, envelope11("<Nope>a & b</Nope>")).Body.String(), "no operation takes") // which can be repaired
}

func TestOnlyPOST(t *testing.T) {
	response := httptest.NewRecorder()
	shop.NewShopHandler(shop.Store{}).ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/?wsdl", nil))
	check.Equal(t, response.Code, 405)
	check.Equal(t, response.Header().Get("Allow"), "POST")
}

func TestCompressedRequest(t *testing.T) {
	handler := shop.NewShopHandler(shop.Store{})
	check.Equal(t, post(handler, xml11, gzipped(envelope11(orderXML)), "Content-Encoding", "gzip").Code, 200)
	check.Equal(t, post(handler, xml11, envelope11(orderXML), "Content-Encoding", "br").Code, 415)
}

func TestFailuresRevealNothing(t *testing.T) {
	downstream := start(t, answering(500, envelope11(`<e:Fault><faultcode>e:Client</faultcode><faultstring>classified</faultstring></e:Fault>`)))
	for logged, method := range map[string]func() (*shop.Receipt, error){
		"error=classified":   func() (*shop.Receipt, error) { return nil, errors.New("classified") },
		"panic: classified":  func() (*shop.Receipt, error) { panic("classified") },
		"Client: classified": func() (*shop.Receipt, error) { return place(t, downstream) },
		"is nil":             func() (*shop.Receipt, error) { return nil, nil },
		"U+0000":             func() (*shop.Receipt, error) { return nil, soap.SenderFault("classified\x00") },
		"/status":            func() (*shop.Receipt, error) { return &shop.Receipt{Customer: "classified"}, nil },
	} {
		var log logBuffer
		server := ordering{place: func(context.Context, *shop.Order) (*shop.Receipt, error) { return method() }}
		response := post(shop.NewShopHandler(server, soap.WithErrorLog(log.logger()), soap.WithValidation()), xml11, envelope11(orderXML))
		check.Equal(t, response.Code, 500)
		check.Contains(t, response.Body.String(), "<faultcode>soap:Server</faultcode><faultstring>internal error</faultstring><detail/></soap:Fault>")
		check.Lacks(t, response.Body.String(), "classified")
		check.Contains(t, log.String(), "operation=PlaceOrder", logged)
	}
}

func TestWrappedFaultGoesOut(t *testing.T) {
	_, err := place(t, start(t, shop.NewShopHandler(ordering{place: func(context.Context, *shop.Order) (*shop.Receipt, error) {
		return nil, fmt.Errorf("inner detail: %w", soap.ReceiverFault("closed"))
	}})))
	check.Equal(t, check.As[*soap.Fault](t, err).Reason, "closed")
}

func TestServedContractCanBeLoaded(t *testing.T) {
	url := start(t, http.StripPrefix("/a&b", shop.NewShopHandler(shop.Store{}, soap.WithContract(shop.Contract)))) + "/a&b/shop"
	contract, err := wsdl.Load(t.Context(), []string{url + "?WSDL"}, wsdl.Options{HTTPClient: http.DefaultClient})
	check.OK(t, err)
	check.Equal(t, contract.Documents[1].Location, url+"?wsdl=1")
	check.Equal(t, contract.Bindings[0].Ports[0].Address, url)

	_, err = wsdl.Load(t.Context(), []string{url + "?wsdl=2"}, wsdl.Options{HTTPClient: http.DefaultClient})
	check.Fails(t, err, "404")
}

func TestContextOutsideAHandler(t *testing.T) {
	check.Equal(t, check.Must(shop.Store{}.PlaceOrder(t.Context(), &shop.Order{Customer: "c"})).Customer, "c")
	check.Equal(t, soap.HTTPRequest(t.Context()) == nil, true)
}
