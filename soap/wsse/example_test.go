package wsse_test

import (
	"context"
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

func TestMain(m *testing.M) { pki.RunAmongFiles(m) }

type members struct{ shop.UnimplementedShopServer }

func (members) PlaceOrder(ctx context.Context, _ *shop.Order) (*shop.Receipt, error) {
	return &shop.Receipt{Customer: wsse.User(ctx)}, nil
}

func Example() {
	handler := shop.NewShopHandler(members{}, wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool {
		return token.User == "me" && token.Matches("secret")
	}))
	server := httptest.NewServer(handler)
	defer server.Close()

	client := shop.NewShopClient(server.URL, wsse.WithPasswordDigest("me", "secret"), wsse.WithTimestamp(time.Minute))
	receipt, err := client.PlaceOrder(context.Background(), &shop.Order{})
	fmt.Println(receipt.Customer, err)
	// Output: me <nil>
}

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
	server := httptest.NewServer(shop.NewShopHandler(members{}, wsse.WithClock(cameraTime),
		wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") })))
	defer server.Close()

	client := shop.NewShopClient(server.URL, wsse.WithPasswordText("me", "secret"), wsse.WithNonce(), wsse.WithClock(cameraTime))
	receipt, err := client.PlaceOrder(context.Background(), &shop.Order{})
	fmt.Println(receipt.Customer, err)
	// Output: me <nil>
}

func ExampleFromPolicy() {
	key, err := xmlsig.LoadKey("client.p12", "secret")
	if err != nil {
		panic(err)
	}
	theirs, err := xmlsig.LoadCertificates("server.crt")
	if err != nil {
		panic(err)
	}
	client := shop.NewShopClient("https://shop.example/",
		wsse.FromPolicy(wsse.Credentials{Key: key, Service: theirs[0]}, wsse.AllowWeakAlgorithms()))

	// This contract has no policy, so nothing is sent.
	_, err = client.PlaceOrder(context.Background(), &shop.Order{})
	fmt.Println(err != nil)
	// Output: true
}

func ExampleWithEncryption() {
	key, serverKey, roots := pki.Client(), pki.Server(), pki.Roots()
	handler := shop.NewShopHandler(bank{},
		wsse.RequireSignature(roots), wsse.RequireEncryption(serverKey),
		wsse.WithSignature(serverKey), wsse.WithEncryptionForSigner())
	server := httptest.NewServer(handler)
	defer server.Close()

	theirs := []*x509.Certificate{serverKey.Leaf}
	client := shop.NewShopClient(server.URL,
		wsse.WithSignature(key), wsse.WithEncryption(theirs[0]),
		wsse.RequireSignature(roots), wsse.RequireEncryption(key))

	receipt, err := client.PlaceOrder(context.Background(), &shop.Order{})
	fmt.Println(receipt.Customer, err)
	// Output: client <nil>
}

func ExampleWithConversation() {
	login := wsse.RequireUsernameToken(func(_ context.Context, token wsse.Token) bool { return token.Matches("secret") })
	handler := shop.NewShopHandler(members{}, login,
		wsse.AcceptConversations(time.Hour, wsse.AllowWeakAlgorithms()),
		wsse.WithReplyTimestamp(5*time.Minute), soap.WithFaultStatus(500))
	server := httptest.NewTLSServer(handler)
	defer server.Close()
	ctx := context.Background()

	conversation := &wsse.Conversation{Hash: crypto.SHA1}
	defer conversation.Close(ctx)
	client := shop.NewShopClient(server.URL, wsse.WithPasswordText("me", "secret"), wsse.WithConversation(conversation))

	receipt, err := client.PlaceOrder(ctx, &shop.Order{}, soap.WithHTTPClient(server.Client()))
	fmt.Println(receipt.Customer, err)
	// Output: me <nil>
}
