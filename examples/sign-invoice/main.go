// Command sign-invoice adds up an invoice, checks it against its schema and its business rules,
// signs it with XAdES and prints it.
package main

import (
	"bytes"
	"crypto/tls"
	"embed"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/wsdlc/wsdlc/examples/sign-invoice/taxinvoice"
	"github.com/wsdlc/wsdlc/soap/schematron"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

//go:embed rules.sch
var files embed.FS

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: sign-invoice KEY, a PEM or PKCS #12 file; KEY_PASSWORD has any password")
	}
	key, err := xmlsig.LoadKey(os.Args[1], os.Getenv("KEY_PASSWORD"))
	if err != nil {
		log.Fatal(err)
	}
	signed, err := issue(addUp(sampleInvoice()), key)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := os.Stdout.Write(signed); err != nil {
		log.Fatal(err)
	}
}

func sampleInvoice() *taxinvoice.Invoice {
	return &taxinvoice.Invoice{
		Number: "2026-17",
		Issued: xsd.NewDate(time.Now()),
		Line: []taxinvoice.Line{
			{Item: "Nuts & bolts", Quantity: xsd.NewDecimal(250, 0), UnitPrice: xsd.NewDecimal(795, 4)},
			{Item: "Fitting", Quantity: xsd.NewDecimal(15, 1), UnitPrice: xsd.NewDecimal(60, 0)},
		},
	}
}

// addUp fills in the amounts. Rounding to 2 also gives each the two digits that the schema's pattern wants.
func addUp(invoice *taxinvoice.Invoice) *taxinvoice.Invoice {
	euros, rate := xsd.WithAttr("Currency", "EUR"), xsd.NewDecimal(19, 2)
	var net xsd.Decimal
	for i, line := range invoice.Line {
		amount := line.Quantity.Mul(line.UnitPrice).Round(2, xsd.RoundHalfUp)
		invoice.Line[i].Net = xsd.Text[taxinvoice.Amount](amount, euros)
		net = net.Add(amount)
	}
	tax := net.Mul(rate).Round(2, xsd.RoundHalfUp)
	invoice.Net = xsd.Text[taxinvoice.Amount](net, euros)
	invoice.Tax = xsd.Text[taxinvoice.TaxAmount](tax, euros, xsd.WithAttr("Rate", rate))
	invoice.Due = xsd.Text[taxinvoice.Amount](net.Add(tax), euros)
	return invoice
}

// issue returns the signed XML of an invoice, if the schema and the rules accept it.
func issue(invoice *taxinvoice.Invoice, key tls.Certificate) ([]byte, error) {
	document := xsd.Wrap(taxinvoice.InvoiceElement, invoice)
	validator := xsd.Validator{RefuseUnset: true, Skip: []xsd.QName{taxinvoice.SignatureElement.Name}}
	if err := validator.Validate(document); err != nil {
		return nil, err
	}
	if err := checkRules(document); err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := document.EncodeTo(&text, xsd.Format{Indent: "  ", Prefixes: map[string]string{"urn:example:tax": ""}}); err != nil {
		return nil, err
	}
	return xmlsig.Sign(text.Bytes(), key, xmlsig.SignOptions{XAdES: &xmlsig.XAdES{}})
}

func checkRules(document *xsd.Document) error {
	rules, err := schematron.Load(files, "rules.sch", schematron.Options{})
	if err != nil {
		return err
	}
	report, err := rules.CheckValue(document)
	if err == nil && !report.Valid() {
		return fmt.Errorf("the invoice breaks business rules: %v", report.Problems)
	}
	return err
}
