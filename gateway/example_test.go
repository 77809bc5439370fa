package gateway_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
)

func Example() {
	service := httptest.NewServer(shop.NewShopHandler(shop.UnimplementedShopServer{}, mock.WithSamples()))
	ctx, mux, password := context.Background(), http.NewServeMux(), "secret"

	contract, err := gateway.LoadEmbedded(ctx, shop.Contract) // or wsdl.Load
	if err != nil {
		log.Fatal(err)
	}
	handler, err := gateway.New([]gateway.Service{{
		Contract: contract,
		URL:      service.URL,
		Options:  []soap.ClientOption{soap.WithBasicAuth("me", password)},
	}}, gateway.Options{Operations: []string{"PlaceOrder"}})
	if err != nil {
		log.Fatal(err)
	}
	mux.Handle("/api/", http.StripPrefix("/api", handler))

	request := httptest.NewRequestWithContext(ctx, http.MethodPost, "/api/Shop/PlaceOrder", strings.NewReader(`{"Customer": "Ada"}`))
	request.Header.Set("Content-Type", "application/json")
	answer := httptest.NewRecorder()
	mux.ServeHTTP(answer, request)
	service.Close()
	fmt.Println(answer.Code, answer.Body)
	// Output: 200 {"Customer":"text","Items":1,"Status":"open","Due":"2025-01-02"}
}
