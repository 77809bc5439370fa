package main

import (
	"context"
	"errors"
	"net/http/httptest"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// compareEncrypted has each stack call itself over loopback, with both messages signed and then
// encrypted: RSA-2048, SHA-256, RSA-OAEP and AES-256-GCM. WSS4J's time is its best of six runs of
// 300 calls in one process, so that its compiler is warm. It works on a DOM, and binds no values.
func compareEncrypted(m scratch.Module) error {
	var jars []string
	for _, name := range []string{"wss4j", "xmlsec", "commons-logging", "commons-codec", "slf4j-api", "slf4j-nop"} {
		jars = append(jars, "/usr/share/java/"+name+".jar")
	}
	if _, err := m.Run("ls", jars...); err != nil {
		return errors.Join(errSkipped, err)
	}
	root, err := scratch.Root()
	if err = errors.Join(err, pki.WriteFiles(string(m))); err != nil {
		return err
	}
	server := httptest.NewServer(shop.NewShopHandler(shop.Store{},
		wsse.RequireSignature(pki.Roots()), wsse.RequireEncryption(pki.Server()), wsse.WithSignature(pki.Server()), wsse.WithEncryptionForSigner()))
	defer server.Close()
	client := shop.NewShopClient(server.URL,
		wsse.WithSignature(pki.Client()), wsse.WithEncryption(pki.Server().Leaf), wsse.RequireSignature(pki.Roots()), wsse.RequireEncryption(pki.Client()))
	ours := repeated(func() error {
		_, err := client.PlaceOrder(context.Background(), &shop.Order{Customer: "Zoë", Line: []shop.Line{{Sku: "ABC-1", Quantity: 2}}})
		return err
	})
	source := filepath.Join(root, "lab", "interop", "signatures", "testdata", "EncryptedShop.java")
	theirs := reporting(m, "java", "-cp", strings.Join(jars, ":"), source, "", ".", "300")
	return compare("a signed and encrypted call, both sides", 1, ours, "WSS4J", theirs)
}
