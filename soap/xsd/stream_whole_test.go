package xsd_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/wsdlc/wsdlc/examples/payments"
	"github.com/wsdlc/wsdlc/examples/shop"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func ExamplePeekRoot() {
	file := strings.NewReader(orderStart + line("ABC-1") + "</Order>")

	root, whole, err := xsd.PeekRoot(file)
	if err != nil {
		log.Fatal(err)
	}
	schema := shop.Schema()
	if root == payments.PaymentsElement.Name {
		schema = payments.Schema()
	}
	document, err := schema.Stream(whole, xsd.Strict).Decode()
	fmt.Printf("%T %v\n", document.Value(), err)
	// Output: *shop.Order <nil>
}

func TestPeekingLeavesTheStreamWhole(t *testing.T) {
	for _, text := range []string{"\uFEFF<?xml version='1.0'?><!-- " + strings.Repeat("x", 100_000) + " --><p:a xmlns:p='urn:p'>" + strings.Repeat("<b/>", 50_000) + "</p:a>", "<a xmlns='urn:p'/>"} {
		root, whole, err := xsd.PeekRoot(iotest.HalfReader(strings.NewReader(text)))
		check.OK(t, err)
		check.Equal(t, root, xsd.QName{Space: "urn:p", Local: "a"})
		check.Equal(t, string(check.Must(io.ReadAll(whole))) == text, true)
	}
	_, whole, err := xsd.PeekRoot(strings.NewReader("{}"))
	check.Fails(t, err, "line 1")
	check.Equal(t, string(check.Must(io.ReadAll(whole))), "{}")
}

func TestAStreamIsValidatedAsItIsDecodedWhole(t *testing.T) {
	text := orderStart + line("ABC-1") + line("bad") + "</Order>"
	_, err := shop.Schema().Stream(strings.NewReader(text), xsd.Strict).Decode()
	violation := check.As[*xsd.ValidationError](t, err).Violations[0]
	check.Equal(t, []any{violation.Path, violation.Line}, []any{"/line[2]/sku", 2})

	document := check.Must(shop.Schema().Stream(strings.NewReader(text), xsd.Lenient).Decode())
	check.Equal(t, len(document.Value().(*shop.Order).Line), 2)
	check.Equal(t, document.Deviations, []xsd.Problem{violation})
}

func TestDeviationsAloneDoNotStopAStream(t *testing.T) {
	const count = 5000
	stream := shop.Schema().Stream(strings.NewReader(orderStart+strings.Repeat("<z/>"+line("ABC-1"), count)+"</Order>"), xsd.Lenient)
	stream.Limits.Memory = 100 << 10
	read := 0
	for _, err := range xsd.Records[shop.Line](stream, "/line") {
		check.OK(t, err)
		read++
	}
	deviations := stream.Document().Deviations
	check.Equal(t, read, count)
	check.Contains(t, deviations[len(deviations)-1].Reason, "the rest are not listed")
}

func TestStreamDecodeChecksAttributesAndSimpleContent(t *testing.T) {
	schema := schemaOf(t, `<xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:maxLength value="3"/></xs:restriction></xs:simpleType>
		<xs:simpleType name="Cents"><xs:restriction base="xs:decimal"><xs:fractionDigits value="2"/></xs:restriction></xs:simpleType>
		<xs:element name="sum"><xs:complexType><xs:simpleContent><xs:extension base="Cents">
		<xs:attribute name="in" type="Code"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>`)
	decode := func(document string) error {
		_, err := schema.Stream(bytes.NewReader(declared(document)), xsd.Strict).Decode()
		return err
	}
	check.OK(t, decode(`<sum in="€€€">1.50</sum>`))
	check.Fails(t, decode(`<sum in="EURO">1.505</sum>`), `/@in`, `"EURO"`, `"1.505"`)
}
