package main

import (
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
)

func TestPlaceOrder(t *testing.T) {
	server := httptest.NewServer(newHandler())
	defer server.Close()
	client := shop.NewShopClient(server.URL, soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s-1"}))

	order := &shop.Order{Customer: "c-7", Line: []shop.Line{{Sku: "ABC-1", Quantity: 2}, {Sku: "ABC-2", Quantity: 3}}}
	receipt, err := client.PlaceOrder(t.Context(), order)
	if err != nil || receipt.Items != 5 {
		t.Errorf("got %+v and %v, want a receipt for 5 items", receipt, err)
	}

	order.Line[1].Quantity = stock + 1
	_, err = client.PlaceOrder(t.Context(), order)
	if detail, ok := soap.FaultDetail(err, shop.OutOfStockElement); !ok || detail.Sku != "ABC-2" {
		t.Errorf("got %v, want ABC-2 to be out of stock", err)
	}
}
