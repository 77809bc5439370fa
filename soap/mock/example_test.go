package mock_test

import (
	"context"
	"fmt"
	"log"
	"net/http/httptest"
	"testing/fstest"

	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/mock"
)

func ExampleWithSamples() {
	server := httptest.NewServer(shop.NewShopHandler(shop.UnimplementedShopServer{}, mock.WithSamples()))
	defer server.Close()

	receipt, err := shop.NewShopClient(server.URL).PlaceOrder(context.Background(), &shop.Order{Customer: "c1"})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(receipt.Status, receipt.Due)
	// Output: open 2025-01-02
}

// shipsAtOnce overrides Ship, and leaves the other operations to the mock.
type shipsAtOnce struct{ shop.UnimplementedShopServer }

func (shipsAtOnce) Ship(context.Context, *int64) (*shop.Status, error) {
	return new(shop.StatusShipped), nil
}

func ExampleWithSamples_override() {
	server := httptest.NewServer(shop.NewShopHandler(shipsAtOnce{}, mock.WithSamples()))
	defer server.Close()

	status, err := shop.NewShopClient(server.URL).Ship(context.Background(), new(int64(7)))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(*status)
	// Output: shipped
}

func ExampleWithReplies() {
	folder := fstest.MapFS{ // or os.DirFS("testdata/replies")
		"PlaceOrder.fault.json": {Data: []byte(`{"Code": "Sender", "Reason": "out of stock"}`)},
	}
	replies, err := mock.WithReplies(folder, shop.Bindings())
	if err != nil {
		log.Fatal(err)
	}
	server := httptest.NewServer(shop.NewShopHandler(shop.UnimplementedShopServer{}, replies))
	defer server.Close()

	_, err = shop.NewShopClient(server.URL).PlaceOrder(context.Background(), &shop.Order{Customer: "c1"})
	fmt.Println(err)
	// Output: PlaceOrder: SOAP fault Client: out of stock
}
