package kerberos_test

import (
	"context"
	"log"
	"net/http"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/kerberos"
)

func ExampleNewTransport() {
	transport, err := kerberos.NewTransport(kerberos.Login{User: "me@CORP.EXAMPLE.COM", Keytab: "me.keytab"}, nil)
	if err != nil {
		log.Fatal(err)
	}
	httpClient := &http.Client{Transport: transport}
	client := shop.NewShopClient(shop.ShopAddress, soap.WithHTTPClient(httpClient))
	if _, err := client.PlaceOrder(context.Background(), &shop.Order{Customer: "me"}); err != nil {
		log.Fatal(err)
	}
}
