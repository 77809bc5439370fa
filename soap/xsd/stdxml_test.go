package xsd_test

import (
	"encoding/xml"
	"math"
	"reflect"
	"testing"

	"github.com/wsdlc/wsdlc/examples/invoice"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestEncodingXMLAgreesWithTheRuntime(t *testing.T) {
	for _, file := range []string{"plain.xml", "home.xml"} {
		want := kindsDocument(kindsFile(file)).Value()
		got := reflect.New(reflect.TypeOf(want).Elem())
		check.OK(t, xml.Unmarshal(kindsFile(file), got.Interface()))
		check.Equal(t, got.Interface(), any(want))
		check.Equal(t, kindsDocument(check.Must(xml.Marshal(got.Elem().Interface()))).Value(), want)
		check.Equal(t, kindsDocument(check.Must(xml.MarshalIndent(want, "", "\t"))).Value(), want)
	}
}

func TestNamesInEncodingXML(t *testing.T) {
	var amount invoice.Amount
	check.OK(t, xml.Unmarshal([]byte(`<Amt currency="EUR">1.00</Amt>`), &amount))
	check.Equal(t, string(check.Must(xml.Marshal(amount))), `<Amount currency="EUR">1.00</Amount>`)
	check.Equal(t, string(check.Must(xml.Marshal(&kinds.Home{}))), `<home xmlns="urn:kinds"></home>`)
	check.Contains(t, string(check.Must(xml.Marshal(kinds.Dog{}))), `<Dog `, ` xsi:type="k:Dog">`)

	type parent struct {
		XMLName xml.Name   `xml:"urn:parent parent"`
		Home    kinds.Home `xml:"home"`
		Own     kinds.Pet  `xml:"own"`
		Spelled kinds.Pet  `xml:"p:spelled"`
	}
	check.Equal(t, string(check.Must(xml.Marshal(parent{}))), `<parent xmlns="urn:parent"><home xmlns="urn:kinds"></home>`+
		`<own xmlns="urn:parent"><name xmlns=""></name></own><p:spelled xmlns=""><name></name></p:spelled></parent>`)
}

// own is a struct of a user's, with fields of generated types and of this package's.
type own struct {
	Heat    kinds.Celsius             `xml:"heat,attr"`
	Sizes   kinds.Sizes               `xml:"sizes,attr"`
	Homes   []kinds.Home              `xml:"urn:kinds home"`
	Digest  kinds.Digest              `xml:"digest"`
	Names   kinds.Names               `xml:"names"`
	Colour  kinds.Colour              `xml:"colour"`
	Name    xsd.QName                 `xml:"name"`
	Either  xsd.ScopedText            `xml:"either"`
	Absent  xsd.Nillable[string]      `xml:"absent"`
	Remarks []xsd.Nillable[string]    `xml:"remark"`
	Price   xsd.Nillable[kinds.Price] `xml:"price"`
	Rest    []xsd.Any                 `xml:",any"`
}

func TestFieldsOfAUsersStruct(t *testing.T) {
	// Every prefix is declared on the ancestor, which encoding/xml does not show to an Unmarshaler.
	text := []byte(`<own xmlns:a="urn:kinds" xmlns:b="urn:other" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" heat="INF" sizes="1 2">
		<a:home><pet i:type="a:Dog"><name>Rex</name><weight>2</weight></pet><plain kind="b:x"><text/></plain></a:home>
		<digest>00FF</digest><names>a:x y</names><colour> red </colour><name>b:n</name><either>b:e</either>
		<remark i:nil="1"/><remark>fine</remark><price i:nil="true" why="free"/><b:raw>a:text</b:raw></own>`)
	want := own{
		Heat: kinds.Celsius(math.Inf(1)), Sizes: kinds.Sizes{1, 2},
		Homes: []kinds.Home{{
			Pet:   []kinds.AnyPet{&kinds.Dog{Pet: kinds.Pet{Name: "Rex"}, Weight: 2}},
			Plain: &kinds.Plain{Kind: &xsd.QName{Space: "urn:other", Local: "x"}},
		}},
		Digest: kinds.Digest{0, 255}, Names: kinds.Names{{Space: "urn:kinds", Local: "x"}, {Local: "y"}}, Colour: kinds.ColourRed,
		Name: xsd.QName{Space: "urn:other", Local: "n"}, Either: xsd.ScopedText{Text: "b:e"},
		Remarks: []xsd.Nillable[string]{xsd.Nil[string](), xsd.Some("fine")},
		Price:   xsd.Nillable[kinds.Price]{Nil: true, Value: &kinds.Price{Why: new("free")}},
		Rest:    []xsd.Any{xsd.NewAny("urn:other", "raw", "a:text")},
	}
	for range 2 {
		var got own
		check.OK(t, xml.Unmarshal(text, &got))
		check.Equal(t, got, want)
		check.Contains(t, asJSON(got.Rest[0].Namespaces), `{"Prefix":"a","URI":"urn:kinds"}`)
		check.Contains(t, asJSON(got.Either.Namespaces), `{"Prefix":"b","URI":"urn:other"}`)
		text = check.Must(xml.MarshalIndent(got, "", " "))
	}
}

func TestEncodingXMLGivesAnErrorWhereItWouldLose(t *testing.T) {
	const xsi = ` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:k="urn:kinds"`
	for text, want := range map[string]string{
		`<pet><name>Tom</name><age>3</age></pet>`: "/age: the element age is not in the schema",
		`<pet age="3"/>`:                      "the attribute age is not in the schema",
		`<pet` + xsi + ` xsi:type="k:Dog"/>`:  "cannot stand for the declared type",
		`<pet` + xsi + ` xsi:type="no:Cat"/>`: `the prefix`,
		`<pet` + xsi + ` xsi:nil="true"/>`:    "only an xsd.Nillable",
		`<pet><name>`:                         "unexpected EOF",
	} {
		pet := kinds.Pet{Name: "kept"}
		check.Fails(t, xml.Unmarshal([]byte(text), &pet), want)
		check.Equal(t, pet.Name, "kept")
	}
	_, err := xml.Marshal(kinds.PlainItem{})
	check.Fails(t, err, "an item of a repeated group")

	var attribute struct {
		Name xsd.QName `xml:"name,attr"`
	}
	check.Fails(t, xml.Unmarshal([]byte(`<a xmlns:p="urn:p" name="p:x"/>`), &attribute), "prefix of a name in an attribute")
}

func TestEncodingXMLTakesAPartialFixture(t *testing.T) {
	var got invoice.Invoice
	check.OK(t, xml.Unmarshal([]byte(`<Invoice><Note>n</Note><Number>7</Number></Invoice>`), &got))
	check.Equal(t, got, invoice.Invoice{Number: "7", Note: new("n")})
}

func TestANillableInterfaceIsNotReadAsEmpty(t *testing.T) {
	var home struct{ Guest xsd.Nillable[kinds.AnyPet] }
	check.Fails(t, xml.Unmarshal([]byte(`<home><Guest><name>Rex</name></Guest></home>`), &home), "Guest", "kinds.AnyPet", "Typed")
}
