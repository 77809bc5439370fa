package soap_test

import (
	"cmp"
	"context"
	"fmt"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type fakeShop struct{ shop.ShopClient }

func (fakeShop) PlaceOrder(_ context.Context, _ *shop.Order, options ...soap.CallOption) (*shop.Receipt, error) {
	call := soap.NewFakeCall(options...)
	session, err := soap.FindHeader(call.Message, shop.SessionElement)
	if session == nil {
		return nil, cmp.Or(err, error(soap.SenderFault("log in first")))
	}
	trace := xsd.Wrap(shop.TraceElement, &shop.Trace{Hop: "fake, for " + session.ID})
	return &shop.Receipt{}, call.Reply(&soap.Message{Headers: []soap.Header{{Element: trace}}})
}

func ExampleNewFakeCall() {
	var client shop.ShopClient = fakeShop{}
	var trace shop.Trace
	_, err := client.PlaceOrder(context.Background(), &shop.Order{},
		soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s-1"}), soap.ReadHeader(shop.TraceElement, &trace))
	fmt.Println(trace.Hop, err)
	// Output: fake, for s-1 <nil>
}
