package xsd_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestValuesThatWereNeverSetAreFoundOnRequest(t *testing.T) {
	bill := xsd.Declaration{Name: xsd.QName{Space: "urn:t", Local: "bill"}, Schema: schemaOf(t, `<xs:element name="bill"><xs:complexType><xs:sequence>
		<xs:element name="total" type="xs:decimal"/><xs:element name="due" type="xs:date"/><xs:element name="paid" type="xs:date" minOccurs="0"/>
		<xs:element name="rate" type="xs:decimal" fixed="7"/>
	</xs:sequence><xs:attribute name="at" type="xs:time" use="required"/></xs:complexType></xs:element>`)}
	unset := check.Must(bill.DecodeJSON([]byte(`{}`)))
	check.OK(t, unset.Validate())
	check.Equal(t, xsd.Validator{RefuseUnset: true}.Validate(unset).Error(),
		"/@at: the time was never set\n/total: the decimal was never set\n/due: the date was never set")

	zero := check.Must(bill.DecodeJSON([]byte(`{"Total":0,"Due":"0001-01-01","At":"00:00:00"}`)))
	check.OK(t, xsd.Validator{RefuseUnset: true}.Validate(zero))
}

func TestASkippedElementCountsAsPresentAndValid(t *testing.T) {
	note := xsd.Declaration{Name: xsd.QName{Space: "urn:t", Local: "note"}, Schema: schemaOf(t, `<xs:element name="note"><xs:complexType><xs:sequence>
		<xs:element name="code" type="xs:language"/><xs:element name="stamp" type="xs:int" maxOccurs="2"/>
		<xs:element name="seal"><xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>
	</xs:sequence></xs:complexType></xs:element>`)}
	unsealed := xsd.Validator{Skip: []xsd.QName{{Space: "urn:t", Local: "stamp"}, {Space: "urn:t", Local: "seal"}}}
	document := check.Must(note.DecodeJSON([]byte(`{"Code":"en"}`)))
	check.Fails(t, document.Validate(), "stamp is missing", "/seal")
	check.OK(t, unsealed.Validate(document))
	check.Fails(t, unsealed.Validate(check.Must(note.DecodeJSON([]byte(`{"Code":"?"}`)))), "/code")
}

func TestReferencesBelowALongPathShareIt(t *testing.T) {
	const count = 20_000
	name := "o:" + strings.Repeat("a", 200)
	text := `<Order xmlns="urn:example:shop" xmlns:o="urn:o" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:x="http://www.w3.org/2001/XMLSchema"><customer/>` +
		strings.Repeat("<"+name+">", 64) + strings.Repeat(`<o:b i:type="x:IDREFS">a a</o:b>`, count/2) + `<o:c i:type="x:ID">a</o:c>` + strings.Repeat("</"+name+">", 64) + "</Order>"
	document := check.Must(shop.Schema().Decode([]byte(text), xsd.Strict))
	cost.AtMost(t, 1000*count, func() { check.OK(t, document.Validate()) })

	reserved := 0
	err := xsd.Validator{Memory: 1 << 20, Reserve: func(bytes int) error {
		reserved += bytes
		return nil
	}}.Validate(document)
	check.Equal(t, errors.Is(err, xmlio.ErrLimit), true)
	check.Equal(t, reserved > 1<<19 && reserved <= 1<<20, true)
}
