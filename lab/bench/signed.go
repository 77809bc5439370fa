package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"net/http/httptest"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

//go:embed testdata/zeep_signed.py
var zeepSignedDriver []byte

// compareSigned has both clients sign a request and verify the reply, with RSA-2048 and SHA-256.
// They call the same handler, so each time includes what that takes to verify and to sign.
func compareSigned(m scratch.Module) error {
	const python = "/usr/bin/python3"
	if _, err := m.Run(python, "-c", "import xmlsec, zeep"); err != nil {
		return fmt.Errorf("%w: zeep with python3-xmlsec is not installed", errSkipped)
	}
	err := errors.Join(pki.WriteFiles(string(m)), m.Write("zeep_signed.py", zeepSignedDriver))
	server := httptest.NewServer(shop.NewShopHandler(shop.Store{},
		soap.WithContract(shop.Contract), wsse.WithSignature(pki.Server()), wsse.RequireSignature(pki.Roots())))
	defer server.Close()
	client := shop.NewShopClient(server.URL, wsse.WithSignature(pki.Client()), wsse.RequireSignature(pki.Roots()))
	for _, lines := range []int{1, 1000} {
		if err != nil {
			return err
		}
		order := &shop.Order{Customer: "c", Line: slices.Repeat([]shop.Line{{Sku: "ABC-1", Quantity: 1}}, lines)}
		ours := repeated(func() error {
			_, err := client.PlaceOrder(context.Background(), order)
			return err
		})
		theirs := reporting(m, python, "zeep_signed.py", server.URL, strconv.Itoa(lines))
		err = compare(fmt.Sprintf("a signed call, %d-line order", lines), rounds, ours, "zeep", theirs)
	}
	return err
}
