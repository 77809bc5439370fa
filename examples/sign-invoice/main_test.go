package main

import (
	"bytes"
	"crypto/x509"
	"fmt"
	"testing"

	"github.com/wsdlc/wsdlc/examples/sign-invoice/taxinvoice"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// receive is what the other side does.
func receive(text []byte, roots *x509.CertPool) (*taxinvoice.Invoice, error) {
	signed, err := xmlsig.Verify(text, xmlsig.VerifyOptions{Roots: roots})
	if err != nil {
		return nil, err
	}
	document, err := taxinvoice.Schema().Decode(signed.XML, xsd.Lenient)
	if err != nil {
		return nil, err
	}
	return xsd.Unwrap(taxinvoice.InvoiceElement, document)
}

func TestTheReceiverAcceptsTheInvoice(t *testing.T) {
	text := check.Must(issue(addUp(sampleInvoice()), pki.Client()))
	check.OK(t, check.Must(taxinvoice.Schema().Decode(text, xsd.Strict)).Validate())
	check.Contains(t, string(text), "<xades:SigningTime>")

	got := check.Must(receive(text, pki.Roots()))
	check.Equal(t, fmt.Sprint(got.Line[0].Net.Value, got.Line[1].Net.Value, got.Net.Value, got.Tax.Value, got.Due.Value), "19.88 90.00 109.88 20.88 130.76")
	_, err := receive(bytes.Replace(text, []byte("130.76"), []byte("30.76"), 1), pki.Roots())
	check.Fails(t, err, "has changed since it was signed")

	xmllint := peer.Program(t, "xmllint", "--noout", "--nonet", "--schema", "taxinvoice/taxinvoice.xsd", "-")
	xmllint.Stdin = bytes.NewReader(text)
	peer.Output(t, xmllint)
}

func TestAWrongInvoiceIsNotSigned(t *testing.T) {
	for want, spoil := range map[string]func(*taxinvoice.Invoice){
		"/Issued":                    func(i *taxinvoice.Invoice) { i.Issued = xsd.Date{} },
		"does not match the pattern": func(i *taxinvoice.Invoice) { i.Tax.Value = xsd.NewDecimal(208772, 4) },
		"not the net total plus tax": func(i *taxinvoice.Invoice) { i.Due = i.Net },
		"not the sum of the lines":   func(i *taxinvoice.Invoice) { i.Line = i.Line[:1] },
		"Fitting must be positive":   func(i *taxinvoice.Invoice) { i.Line[1].Quantity = xsd.NewDecimal(0, 0) },
	} {
		invoice := addUp(sampleInvoice())
		spoil(invoice)
		_, err := issue(invoice, pki.Client())
		check.Fails(t, err, want)
	}
}
