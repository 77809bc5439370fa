package main

import (
	"context"
	"net/http/httptest"
	"testing"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestBuy(t *testing.T) {
	server := httptest.NewServer(shop.NewShopHandler(shop.UnimplementedShopServer{}, mock.WithSamples()))
	defer server.Close()

	if got, err := buy(t.Context(), server.URL, "ABC-1", 2); got != "the order is open" {
		t.Errorf("got %q and %v", got, err)
	}
	if _, err := buy(t.Context(), server.URL, "abc", 2); err == nil {
		t.Error("the server took a SKU that breaks the schema's pattern")
	}
}

type soldOut struct{ shop.UnimplementedShopServer }

func (soldOut) PlaceOrder(context.Context, *shop.Order) (*shop.Receipt, error) {
	detail := &shop.OutOfStock{Sku: "ABC-1", Available: 1}
	return nil, soap.SenderFault("out of stock", xsd.Wrap(shop.OutOfStockElement, detail))
}

func TestBuyTooMany(t *testing.T) {
	server := httptest.NewServer(shop.NewShopHandler(soldOut{}))
	defer server.Close()

	if got, err := buy(t.Context(), server.URL, "ABC-1", 2); got != "only 1 left" {
		t.Errorf("got %q and %v", got, err)
	}
}
