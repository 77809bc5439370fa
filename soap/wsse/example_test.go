package wsse_test

import (
	"context"
	"crypto"
	"errors"
	"fmt"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

func TestMain(m *testing.M) { pki.RunAmongFiles(m) }

type bank struct{ shop.UnimplementedShopServer }

func (bank) PlaceOrder(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
	return &shop.Receipt{Customer: wsse.Signer(ctx).Subject.CommonName}, nil
}

func startBank(options ...wsse.VerifyOption) *httptest.Server {
	key, err := xmlsig.LoadKey("server.p12", "secret")
	if err != nil {
		panic(err)
	}
	roots, err := xmlsig.LoadRoots("root.crt")
	if err != nil {
		panic(err)
	}
	handler := shop.NewShopHandler(bank{}, wsse.RequireSignature(roots, options...), wsse.WithSignature(key))
	return httptest.NewServer(handler)
}

func ExampleWithSignature() {
	server := startBank()
	defer server.Close()

	key, err := xmlsig.LoadKey("client.p12", "secret")
	if err != nil {
		panic(err)
	}
	roots, err := xmlsig.LoadRoots("root.crt")
	if err != nil {
		panic(err)
	}
	client := shop.NewShopClient(server.URL, wsse.WithSignature(key), wsse.RequireSignature(roots))

	var response soap.Response
	receipt, err := client.PlaceOrder(context.Background(), &shop.Order{}, soap.ReadResponse(&response))
	if err != nil {
		panic(err)
	}
	fmt.Println("ordered by", receipt.Customer, "and confirmed by", response.Signer.Subject.CommonName)
	// Output: ordered by client and confirmed by server
}

func ExampleNameKeyBy() {
	key := pki.Client()
	server := startBank(wsse.Pin(key.Leaf))
	defer server.Close()

	theirs, err := xmlsig.LoadCertificates("server.crt")
	if err != nil {
		panic(err)
	}
	client := shop.NewShopClient(server.URL,
		wsse.WithSignature(key, wsse.NameKeyBy(wsse.Thumbprint), wsse.Hash(crypto.SHA512)),
		wsse.RequireSignature(nil, wsse.Pin(theirs...)))

	receipt, err := client.PlaceOrder(context.Background(), &shop.Order{})
	fmt.Println(receipt.Customer, err)
	// Output: client <nil>
}

func ExampleRequireSignature_faults() {
	server := httptest.NewServer(shop.NewShopHandler(shop.UnimplementedShopServer{}))
	defer server.Close()
	client := shop.NewShopClient(server.URL, wsse.RequireSignature(pki.Roots()))

	_, err := client.PlaceOrder(context.Background(), &shop.Order{})
	if fault, ok := errors.AsType[*soap.Fault](err); ok && fault.Unsigned {
		fmt.Println("anyone could have sent this:", fault.Reason)
	} else if errors.Is(err, wsse.ErrRefused) {
		fmt.Println("the reply is not to be trusted:", err)
	}
	// Output: anyone could have sent this: the operation PlaceOrder is not implemented
}

func ExampleWithClock() {
	cameraTime := func() time.Time { return time.Now().Add(-3 * time.Hour) }
	server := httptest.NewServer(shop.NewShopHandler(greeter{}, wsse.WithClock(cameraTime),
		wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") })))
	defer server.Close()

	client := shop.NewShopClient(server.URL, wsse.WithPasswordText("me", "secret"), wsse.WithNonce(), wsse.WithClock(cameraTime))
	receipt, err := client.PlaceOrder(context.Background(), &shop.Order{})
	fmt.Println(receipt.Customer, err)
	// Output: me <nil>
}
