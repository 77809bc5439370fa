package xsd_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/examples/invoice"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func writeInvoice(name string) error {
	price := invoice.Amount{Value: xsd.NewDecimal(1990, 2), Currency: invoice.CurrencyEUR}
	document := xsd.Wrap(invoice.InvoiceElement, &invoice.Invoice{
		Number: "2026-17",
		Issued: xsd.NewDate(time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC)),
		Line:   []invoice.Line{{Item: "Nuts & bolts", Price: price}},
		Total:  price,
	})
	document.SchemaLocation = "urn:example:invoice invoice.xsd"
	if err := document.Validate(); err != nil {
		return err
	}
	var text bytes.Buffer
	format := xsd.Format{Indent: "  ", Prefixes: map[string]string{"urn:example:invoice": ""}}
	if err := document.EncodeTo(&text, format); err != nil {
		return err
	}
	return os.WriteFile(name, text.Bytes(), 0o666)
}

func readInvoice(name string) (*invoice.Invoice, error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	document, err := invoice.Schema().Decode(text, xsd.Strict)
	if err != nil {
		return nil, err
	}
	if err := document.Validate(); err != nil {
		return nil, err
	}
	return xsd.Unwrap(invoice.InvoiceElement, document)
}

// TestTheInvoiceOfTheManual holds the page to the schema and the file, and xmllint to both.
func TestTheInvoiceOfTheManual(t *testing.T) {
	const schema = "../../examples/invoice/invoice.xsd"
	name := filepath.Join(t.TempDir(), "invoice.xml")
	check.OK(t, writeInvoice(name))
	check.Equal(t, check.Must(readInvoice(name)).Total.Value.String(), "19.90")
	text := func(name string) string { return strings.ReplaceAll(string(check.Must(os.ReadFile(name))), "\r", "") }
	check.Contains(t, text("../../docs/documents.md"), text(schema), text(name))
	peer.Output(t, peer.Program(t, "xmllint", "--noout", "--nonet", "--schema", schema, name))
}

func ExampleWriteRecords() {
	frame := &invoice.Invoice{Number: "2026-18"}
	lines := func(yield func(*invoice.Line, error) bool) {
		var cents int64
		for _, item := range []string{"Nuts", "Bolts"} { // or the rows of a query
			price := invoice.Amount{Value: xsd.NewDecimal(250, 2), Currency: invoice.CurrencyEUR}
			if !yield(&invoice.Line{Item: item, Price: price}, nil) {
				return
			}
			cents += 250
		}
		frame.Total = invoice.Amount{Value: xsd.NewDecimal(cents, 2), Currency: invoice.CurrencyEUR}
	}
	format := xsd.Format{Indent: " ", NoDeclaration: true, Prefixes: map[string]string{"urn:example:invoice": ""}}
	err := xsd.WriteRecords(os.Stdout, xsd.Wrap(invoice.InvoiceElement, frame), "/Line", lines, format)
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// <Invoice xmlns="urn:example:invoice" version="2.1">
	//  <Number>2026-18</Number>
	//  <Issued>0001-01-01</Issued>
	//  <Line>
	//   <Item>Nuts</Item>
	//   <Price currency="EUR">2.50</Price>
	//  </Line>
	//  <Line>
	//   <Item>Bolts</Item>
	//   <Price currency="EUR">2.50</Price>
	//  </Line>
	//  <Total currency="EUR">5.00</Total>
	// </Invoice>
}

func ExampleElementOf() {
	row := xsd.ElementOf[invoice.Amount](invoice.Schema(), xsd.QName{Local: "fee"})
	document, err := xsd.DecodeAs(row, []byte(`<fee currency="USD">1.50</fee>`), xsd.Strict)
	if err != nil {
		log.Fatal(err)
	}
	fee, err := xsd.Unwrap(row, document)
	if err != nil {
		log.Fatal(err)
	}
	fee.Currency = invoice.CurrencyEUR
	text, err := xsd.Wrap(row, fee).Encode()
	fmt.Println(string(text), err)
	// Output: <?xml version="1.0" encoding="utf-8"?><fee currency="EUR">1.50</fee> <nil>
}
