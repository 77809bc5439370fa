package replay_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/replay"
)

func Example() {
	dir, err := os.MkdirTemp("", "traffic")
	if err != nil {
		log.Fatal(err)
	}
	service := httptest.NewServer(shop.NewShopHandler(shop.UnimplementedShopServer{}, mock.WithSamples()))
	for _, recording := range []bool{true, false} {
		var transport http.RoundTripper
		if recording {
			transport, err = replay.NewRecorder(dir, http.DefaultTransport, replay.Options{})
		} else {
			transport, err = replay.NewPlayer(os.DirFS(dir))
		}
		if err != nil {
			log.Fatal(err)
		}
		client := shop.NewShopClient(service.URL, soap.WithHTTPClient(&http.Client{Transport: transport}))

		receipt, err := client.PlaceOrder(context.Background(), &shop.Order{Customer: "Ada"})
		fmt.Println(receipt.Status, err)
		service.Close()
	}
	_ = os.RemoveAll(dir)
	// Output:
	// open <nil>
	// open <nil>
}
