package xmlsig_test

import (
	"fmt"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

func TestMain(m *testing.M) { pki.RunAmongFiles(m) }

func Example() {
	key, err := xmlsig.LoadKey("client.p12", "secret")
	if err != nil {
		panic(err)
	}
	roots, err := xmlsig.LoadRoots("root.crt")
	if err != nil {
		panic(err)
	}
	invoice := []byte(`<Batch><Invoice Id="i1"><Total>12.50</Total></Invoice></Batch>`)

	document, err := xmlsig.Sign(invoice, key, xmlsig.SignOptions{ID: "i1", Parent: "Batch", Inclusive: true})
	if err != nil {
		panic(err)
	}
	signed, err := xmlsig.Verify(document, xmlsig.VerifyOptions{Roots: roots, Element: "Invoice"})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s signed %s\n", signed.Signer.Subject, signed.XML)
	// Output: CN=client signed <Invoice Id="i1"><Total>12.50</Total></Invoice>
}
