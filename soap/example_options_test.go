package soap_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// mirror takes any order, and sends each file back.
type mirror struct{}

func (mirror) PlaceOrder(context.Context, *shop.Order) (*shop.Receipt, error) {
	return &shop.Receipt{Status: shop.StatusOpen}, nil
}

func (mirror) Echo(_ context.Context, file *shop.File) (*shop.File, error) { return file, nil }

// exampleShop returns a client of a server that runs until stop is called.
func exampleShop(server shop.ShopServer) (client shop.ShopClient, url string, stop func()) {
	listener := httptest.NewServer(shop.NewShopHandler(server))
	return shop.NewShopClient(listener.URL), listener.URL, listener.Close
}

func ExampleWithEndpoint() {
	_, sessionURL, stop := exampleShop(mirror{})
	defer stop()
	ctx, client := context.Background(), shop.NewShopClient(shop.ShopAddress)

	session, _ := shop.DeriveShopClient(client,
		soap.WithEndpoint(sessionURL),
		soap.WithHeader(shop.SessionElement, &shop.Session{ID: "s-1"}))
	_, err := session.PlaceOrder(ctx, &shop.Order{})
	fmt.Println(err)
	// Output: <nil>
}

func ExampleWithFormat() {
	client, _, stop := exampleShop(mirror{})
	defer stop()
	printing := soap.WithSendHook(func(_ context.Context, e *soap.Envelope) error {
		fmt.Println(string(e.XML))
		return nil
	})

	picky := soap.WithFormat(xsd.Format{
		Prefixes: map[string]string{
			"http://schemas.xmlsoap.org/soap/envelope/": "soapenv",
			"urn:example:shop":                          "",
		},
		NoDeclaration: true,
		CDATA:         []xsd.QName{{Local: "customer"}},
	})
	if _, err := client.PlaceOrder(context.Background(), &shop.Order{Customer: "c-7"}, picky, printing); err != nil {
		log.Print(err)
	}
	// Output: <soapenv:Envelope xmlns:soapenv="http://schemas.xmlsoap.org/soap/envelope/"><soapenv:Body><Order xmlns="urn:example:shop"><customer><![CDATA[c-7]]></customer></Order></soapenv:Body></soapenv:Envelope>
}

func ExampleWithSendHook() {
	client, _, stop := exampleShop(mirror{})
	defer stop()

	spellOut := soap.WithSendHook(func(_ context.Context, e *soap.Envelope) error {
		e.XML = bytes.ReplaceAll(e.XML, []byte("<s:customer/>"), []byte("<s:customer></s:customer>"))
		return nil
	})
	_, err := client.PlaceOrder(context.Background(), &shop.Order{}, spellOut)
	fmt.Println(err)
	// Output: <nil>
}

func ExampleReadRecords() {
	client, _, stop := exampleShop(mirror{})
	defer stop()
	ctx, request := context.Background(), &shop.File{Name: "pages", Data: [][]byte{[]byte("one"), []byte("three")}}

	rest, err := client.Echo(ctx, request,
		soap.WithTimeout(time.Hour),
		soap.ReadRecords("/data", func(page *[]byte) error {
			fmt.Println(len(*page), "bytes")
			return nil
		}))
	fmt.Println(rest.Name, len(rest.Data), err)
	// Output:
	// 3 bytes
	// 5 bytes
	// pages 0 <nil>
}

func ExampleWithMTOM() {
	client, _, stop := exampleShop(mirror{})
	defer stop()
	ctx, scan := context.Background(), make([]byte, 5000)

	file, err := client.Echo(ctx, &shop.File{Name: "scan", Data: [][]byte{scan}}, soap.WithMTOM(1024))
	fmt.Println(len(file.Data[0]), err)
	// Output: 5000 <nil>
}

type archive struct{ shop.UnimplementedShopServer }

func (archive) Echo(ctx context.Context, file *shop.File) (*shop.File, error) {
	scan := soap.RequestAttachments(ctx).Find(file.Name)
	if scan == nil {
		return nil, soap.SenderFault("the scan is not attached")
	}
	receipt := soap.NewAttachment("text/plain", fmt.Appendf(nil, "got %d bytes", len(scan.Data)))
	soap.AddResponseAttachment(ctx, receipt)
	return &shop.File{Name: receipt.URI(), Data: file.Data}, nil
}

// The field Name stands for one of type swaRef.
func ExampleWithAttachments() {
	client, _, stop := exampleShop(archive{})
	defer stop()
	ctx, pdf := context.Background(), []byte("%PDF")
	request := &shop.File{Data: [][]byte{{}}}

	scan := soap.NewAttachment("application/pdf", pdf)
	request.Name = scan.URI()

	var attachments soap.Attachments
	reply, err := client.Echo(ctx, request, soap.WithAttachments(scan), soap.ReadAttachments(&attachments))
	if err != nil {
		log.Print(err)
		return
	}
	if receipt := attachments.Find(reply.Name); receipt != nil {
		fmt.Println(string(receipt.Data))
	}
	// Output: got 4 bytes
}

func ExampleAttachment() {
	jpeg := []byte("\xFF\xD8")

	withPhoto := soap.WithAttachments(soap.Attachment{Part: "photo", ContentType: "image/jpeg", Data: jpeg})
	_, _ = shop.NewShopClient("").Echo(context.Background(), &shop.File{}, withPhoto)
}

func ExampleWithContract() {
	mux := http.NewServeMux()
	mux.Handle("/shop", shop.NewShopHandler(server{},
		soap.WithContract(shop.Contract),
		soap.WithEndpoint("https://api.example/v1/orders")))

	listener := &http.Server{Addr: ":8080", Handler: mux, ReadTimeout: time.Minute, WriteTimeout: 2 * time.Minute}
	_ = listener
}
