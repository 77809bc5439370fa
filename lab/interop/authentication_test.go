package interop_test

import (
	"context"
	"crypto/tls"
	"log"
	"net/http"
	"os"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

func Example_basic() {
	client := shop.NewShopClient(shop.ShopAddress, soap.WithBasicAuth("me", os.Getenv("SHOP_PASSWORD")))
	if err := client.Ping(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func Example_oauth2() {
	config := clientcredentials.Config{
		ClientID:     "my-app",
		ClientSecret: os.Getenv("SHOP_SECRET"),
		TokenURL:     "https://login.example/token",
	}
	// Tokens are fetched with this client, and not under the context of a call.
	ctx := context.WithValue(context.Background(), oauth2.HTTPClient, &http.Client{Timeout: 10 * time.Second})
	httpClient := &http.Client{Transport: &oauth2.Transport{Source: config.TokenSource(ctx)}}
	client := shop.NewShopClient(shop.ShopAddress, soap.WithHTTPClient(httpClient))
	if err := client.Ping(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func Example_clientCertificate() {
	certificate, err := tls.LoadX509KeyPair("client.crt", "client.key")
	if err != nil {
		log.Fatal(err)
	}
	transport := &http.Transport{
		Proxy: http.ProxyFromEnvironment,
		TLSClientConfig: &tls.Config{
			Certificates:  []tls.Certificate{certificate},
			Renegotiation: tls.RenegotiateFreelyAsClient, // only for IIS and its like
		},
	}
	client := shop.NewShopClient(shop.ShopAddress, soap.WithHTTPClient(&http.Client{Transport: transport}))
	if err := client.Ping(context.Background()); err != nil {
		log.Fatal(err)
	}
}
