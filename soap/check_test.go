package soap_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestCheckFindsTheMessageAndReportsAllOfItsProblems(t *testing.T) {
	const space = ` xmlns="urn:example:shop"`
	fault := func(detail string) string {
		return envelope11(`<e:Fault><faultcode>e:Client</faultcode><faultstring>no</faultstring><detail>` + detail + `</detail></e:Fault>`)
	}
	for document, want := range map[string][]string{
		envelope11(orderXML):                    nil,
		envelope(ns.Envelope12, "", receiptXML): nil,
		receiptXML:                              nil,
		fault(`<other/>`):                       nil,
		fault(`<OutOfStock` + space + `><sku>x</sku><available>1</available></OutOfStock>`): {`"x" does not match the pattern`},
		envelope11(`<Receipt` + space + `><items>x</items><status>lost</status></Receipt>`): {"customer is missing", `"x" is not a valid int`, `"lost" is not one of`},
		envelope(ns.Envelope11, `<Session`+space+`/>`, orderXML):                            {"id is missing"},
		envelope11(`<Order xmlns="urn:other"><customer/></Order>`):                          {`want "urn:example:shop"`, `want "urn:example:shop"`},
		envelope11(`<Nothing/>`): {"no operation has a message that begins with the element Nothing"},
		"<a":                     {"ends"},
	} {
		var got []xsd.Problem
		check.OK(t, soap.Check(strings.NewReader(document), shop.Schema(), shop.Bindings(), func(p xsd.Problem) { got = append(got, p) }))
		if len(got) != len(want) {
			t.Fatalf("%s: got %q, want %q", document, got, want)
		}
		for i := range want {
			check.Contains(t, got[i].String(), want[i], "line ")
		}
	}
}
