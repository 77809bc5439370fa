package schematron_test

import (
	"embed"
	"fmt"
	"log"
	"time"

	"github.com/wsdlc/wsdlc/examples/invoice"
	"github.com/wsdlc/wsdlc/soap/schematron"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

//go:embed testdata/invoice.sch
var files embed.FS

func Example() {
	rules, err := schematron.Load(files, "testdata/invoice.sch", schematron.Options{})
	if err != nil {
		log.Fatal(err)
	}

	document := xsd.Wrap(invoice.InvoiceElement, &invoice.Invoice{
		Number: "2026-17",
		Issued: xsd.NewDate(time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC)),
		Line:   []invoice.Line{{Item: "Nuts", Price: invoice.Amount{Value: xsd.NewDecimal(1990, 2), Currency: invoice.CurrencyEUR}}},
		Total:  invoice.Amount{Value: xsd.NewDecimal(1909, 2), Currency: invoice.CurrencyEUR},
	})

	report, err := rules.CheckValue(document)
	if err != nil {
		log.Fatal(err)
	}
	for _, problem := range report.Problems {
		fmt.Println(problem)
	}
	fmt.Println("valid:", report.Valid())
	// Output:
	// /Total: error SUM: The total is 19.09, but the lines add up to 19.9.
	// valid: false
}
