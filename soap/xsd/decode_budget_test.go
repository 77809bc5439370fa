package xsd_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func numbered(format string, count int) string {
	var out strings.Builder
	for i := range count {
		fmt.Fprintf(&out, format, i)
	}
	return out.String()
}

func TestEveryKindOfContentCountsAgainstTheBudget(t *testing.T) {
	const budget, count = 2 << 20, 200_000
	schema := schemaOf(t, `<xs:complexType name="Wide"><xs:sequence>`+numbered(`<xs:element name="f%d" type="xs:int" minOccurs="0"/>`, 500)+`</xs:sequence></xs:complexType>
<xs:element name="r"><xs:complexType mixed="true"><xs:choice minOccurs="0" maxOccurs="unbounded">
  <xs:element name="wide" type="Wide"/><xs:element name="n" type="xs:decimal"/><xs:element name="open"/>
  <xs:element name="names"><xs:simpleType><xs:list itemType="xs:QName"/></xs:simpleType></xs:element>
  <xs:element name="marked"><xs:complexType><xs:anyAttribute processContents="skip"/></xs:complexType></xs:element>
</xs:choice></xs:complexType></xs:element>`)
	long := "urn:" + strings.Repeat("x", 2000)
	for name, content := range map[string]string{
		"wide structs":    strings.Repeat("<wide/>", 1000),
		"items":           strings.Repeat("<n>1</n>", count),
		"notes":           strings.Repeat(`<n xsi:type="xs:int">1</n>`, 5000),
		"raw elements":    "<open>" + strings.Repeat("<a/>", count) + "</open>",
		"long namespaces": `<t:open xmlns="` + long + `">` + strings.Repeat("<a/>", 2000) + "</t:open>",
		"lists":           `<names xmlns:p="` + long + `">` + strings.Repeat("p:a ", 2000) + "</names>",
		"attributes":      strings.Repeat("<marked"+numbered(` a%d=""`, 1000)+"/>", 30),
		"targets":         `<wide href="#1"/><unknown>` + numbered(`<a id="%d"/>`, 30000) + "</unknown>",
	} {
		t.Run(name, func(t *testing.T) {
			d, document := xsd.Decoder{Mode: xsd.Lenient, Limits: xmlio.Limits{Memory: budget}}, declared("<r>"+content+"</r>")
			var err error
			cost.AtMost(t, 8*budget, func() {
				check.OK(t, d.Open(document, ""))
				_, err = d.Decode(xsd.Declaration{Schema: schema, Name: xsd.QName{Space: "urn:t", Local: "r"}})
			})
			check.Fails(t, err, "raise Limits.Memory")
			check.Equal(t, errors.Is(err, xmlio.ErrLimit), true)
		})
	}
}

func TestReserveIsAskedInStepsAndCanRefuse(t *testing.T) {
	reserved, errFull := 0, errors.New("full")
	d := xsd.Decoder{Reserve: func(bytes int) error {
		if reserved += bytes; reserved > 1<<20 {
			return errFull
		}
		return nil
	}}
	check.OK(t, d.Open([]byte("<r>"+strings.Repeat("<a/>", 100)+"</r>"), ""))
	check.Must(d.Decode(xsd.Declaration{}))
	check.Equal(t, reserved, 0)
	check.OK(t, d.Open([]byte("<r>"+strings.Repeat("<a/>", 10000)+"</r>"), ""))
	_, err := d.Decode(xsd.Declaration{})
	check.Equal(t, errors.Is(err, errFull), true)
}

func TestNestedOpenContentIsCheckedOnce(t *testing.T) {
	const start, end = `<s:Order xmlns:s="urn:example:shop"><s:customer/><o xmlns="urn:o">`, "</o></s:Order>"
	text := strings.Repeat(start, 100) + strings.Repeat("<a/>", 20000) + strings.Repeat(end, 100)
	document := check.Must(shop.Schema().Decode([]byte(text), xsd.Strict))
	cost.AtMost(t, 4*len(text), func() { check.OK(t, document.Validate()) })
}

func TestManyIncludesAfterLongTextAreCopiedOnce(t *testing.T) {
	document := []byte(`<h xmlns:x="` + ns.XOP + `">` + strings.Repeat("t", 100_000) + strings.Repeat(` <x:Include href="cid:a"/>`, 2000) + "</h>")
	d := xsd.Decoder{Attachments: map[string][]byte{"a": {1}}}
	cost.AtMost(t, 10*len(document), func() {
		check.OK(t, d.Open(document, ""))
		check.Must(d.Decode(xsd.Declaration{}))
	})
}
