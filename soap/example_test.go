package soap_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type server struct {
	shop.UnimplementedShopServer
}

func (server) PlaceOrder(ctx context.Context, order *shop.Order) (*shop.Receipt, error) {
	session, err := soap.RequestHeader(ctx, shop.SessionElement)
	if err != nil {
		return nil, err
	}
	if session == nil {
		return nil, soap.SenderFault("log in first")
	}
	soap.AddResponseHeader(ctx, shop.TraceElement, &shop.Trace{Hop: "warehouse"})
	for _, line := range order.Line {
		if line.Quantity > 10 {
			detail := &shop.OutOfStock{Sku: line.Sku, Available: 10}
			return nil, soap.SenderFault("out of stock", xsd.Wrap(shop.OutOfStockElement, detail))
		}
	}
	return &shop.Receipt{Customer: order.Customer, Status: shop.StatusOpen}, nil
}

// Package shop stands for one that wsdlc has generated.
func Example() {
	mux := http.NewServeMux()
	mux.Handle("/shop", shop.NewShopHandler(server{}, soap.WithContract(shop.Contract)))
	listener := httptest.NewServer(mux)
	defer listener.Close()
	ctx, endpoint := context.Background(), listener.URL+"/shop"

	client := shop.NewShopClient(endpoint,
		soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s-1"}),
		soap.WithRetry(soap.RetryPolicy{Attempts: 3}))

	var trace shop.Trace
	receipt, err := client.PlaceOrder(ctx, &shop.Order{Customer: "c-7"},
		soap.ReadHeader(shop.TraceElement, &trace))
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(receipt.Status, trace.Hop)
	// Output: open warehouse
}

func ExampleFaultDetail() {
	listener := httptest.NewServer(shop.NewShopHandler(server{}))
	defer listener.Close()
	client := shop.NewShopClient(listener.URL, soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s-1"}))
	_, err := client.PlaceOrder(context.Background(), &shop.Order{Line: []shop.Line{{Sku: "ABC-1", Quantity: 99}}})

	if detail, ok := soap.FaultDetail(err, shop.OutOfStockElement); ok {
		fmt.Println("only", detail.Available, "of", detail.Sku)
	} else if fault, ok := errors.AsType[*soap.Fault](err); ok {
		fmt.Println(fault.Code, fault.Reason)
	}
	// Output: only 10 of ABC-1
}

func ExampleInterceptor() {
	timing := func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			start := time.Now()
			response, err := next(ctx, request)
			slog.Info("called", "operation", request.Operation.Name, "took", time.Since(start), "error", err)
			return response, err
		}
	}
	_ = shop.NewShopClient(shop.ShopAddress, soap.WithInterceptors(timing))
}

func ExampleWithHTTPClient() {
	// The timeout keeps one fetch that hangs from holding up every later call.
	ctx := context.WithValue(context.Background(), oauth2.HTTPClient, &http.Client{Timeout: 30 * time.Second})
	login := clientcredentials.Config{ClientID: "shop", ClientSecret: "...", TokenURL: "https://login.example/token"}
	_ = shop.NewShopClient(shop.ShopAddress, soap.WithHTTPClient(login.Client(ctx)))
}

func ExampleOperation_DecodeResponse() {
	saved := `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><Receipt xmlns="urn:example:shop">
		<customer>c-7</customer><items>1</items><status>lost</status></Receipt></Body></Envelope>`
	message, err := shop.Shop11Binding.Operation("PlaceOrder").DecodeResponse([]byte(saved), xsd.Strict)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(message.Body.Value().(*shop.Receipt).Status)
	fmt.Println(message.Validate())
	// Output:
	// lost
	// /status: "lost" is not one of ["open" "shipped"]
}

func ExampleCombine() {
	// In a program, these would be handlers of different contracts.
	orders := shop.NewShopHandler(server{}, soap.WithBinding(shop.Shop11Binding))
	refunds := shop.NewShopHandler(server{}, soap.WithBinding(shop.Shop12Binding))

	mux := http.NewServeMux()
	mux.Handle("/services", soap.Combine(orders, refunds))
}

func ExampleWithViolations() {
	tolerant := soap.WithViolations(func(_ context.Context, request *soap.Request, violations []xsd.Problem) error {
		fmt.Println(request.Operation.Name, violations[0].Path)
		return nil
	})
	listener := httptest.NewServer(shop.NewShopHandler(mirror{}, tolerant))
	defer listener.Close()
	_, err := shop.NewShopClient(listener.URL).PlaceOrder(context.Background(), &shop.Order{Line: []shop.Line{{Sku: "no such pattern"}}})
	fmt.Println(err)
	// Output:
	// PlaceOrder /line[1]/sku
	// <nil>
}
