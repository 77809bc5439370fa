package ntlm_test

import (
	"context"
	"log"
	"net/http"
	"os"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/ntlm"
)

func ExampleNewTransport() {
	httpClient := &http.Client{Transport: ntlm.NewTransport(`CORP\me`, os.Getenv("SHOP_PASSWORD"), nil)}
	client := shop.NewShopClient(shop.ShopAddress, soap.WithHTTPClient(httpClient))
	if _, err := client.PlaceOrder(context.Background(), &shop.Order{Customer: "me"}); err != nil {
		log.Fatal(err)
	}
}
