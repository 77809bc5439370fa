package xsd_test

import (
	"bytes"
	"maps"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const librarySchema = `
<xs:element name="library"><xs:complexType><xs:sequence>
  <xs:element name="shelf" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
    <xs:element name="book" minOccurs="0" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence><xs:element name="title" type="xs:token" minOccurs="0" maxOccurs="2"/></xs:sequence>
      <xs:attribute name="number" type="xs:decimal"/><xs:attribute name="edition" type="xs:int" default="1"/>
      <xs:attribute name="id" type="xs:ID"/><xs:attribute name="see" type="xs:IDREFS"/>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType>
    <xs:key name="numbers"><xs:selector xpath="t:book"/><xs:field xpath="@number"/></xs:key>
  </xs:element>
  <xs:element name="loan" type="xs:int" minOccurs="0" maxOccurs="unbounded"/>
  <xs:any namespace="##other" processContents="lax" minOccurs="0"/>
</xs:sequence></xs:complexType>
  <xs:unique name="titles"><xs:selector xpath=".//t:book"/><xs:field xpath="t:title"/><xs:field xpath="@edition"/></xs:unique>
  <xs:keyref name="lent" refer="numbers"><xs:selector xpath="t:loan"/><xs:field xpath="."/></xs:keyref>
</xs:element>
<xs:element name="big" type="xs:integer"/>`

func TestIdentityConstraintsAndIDs(t *testing.T) {
	schema := schemaOf(t, librarySchema)
	for content, want := range map[string]string{
		`<shelf><book number="1" see="b"/><book number="2" id="b"/></shelf><shelf><book number="2"/></shelf><loan>01</loan>`: "",
		`<shelf><book number="1"/><book number="1.0"/></shelf>`:                                                              `/shelf[1]/book[2]: "1.0" occurs twice, against the key numbers`,
		`<shelf><book/></shelf>`:                                                                                                             `/shelf[1]/book[1]: the field @number of the key numbers is missing`,
		`<shelf><book number="1"/></shelf><loan>2</loan>`:                                                                                    `/loan[1]: "2" is not a value of numbers, which the keyref lent refers to`,
		`<shelf><book number="1"/></shelf><shelf><book number="1"/></shelf><loan>1</loan>`:                                                   `/loan[1]: "1" is not a value of numbers, which the keyref lent refers to`,
		`<shelf><book number="1"><title>A</title></book><book number="2" edition="1"><title> A </title></book></shelf>`:                      `/shelf[1]/book[2]: "A, 1" occurs twice, against the unique constraint titles`,
		`<shelf><book number="1"><title>A</title><title>B</title></book></shelf>`:                                                            `/shelf[1]/book[1]: the field {urn:t}title of the unique constraint titles has more than one value`,
		`<shelf><book number="1" id="a"/><book number="2" id="a"/></shelf>`:                                                                  `/shelf[1]/book[2]/@id: the ID "a" occurs twice`,
		`<shelf><book number="1" id="a" see="a c"/></shelf>`:                                                                                 `/shelf[1]/book[1]/@see: no element has the ID "c"`,
		`<shelf><book number="1" id="a"/></shelf><o xmlns="urn:o"><t:library><t:shelf><t:book number="1" id="a"/></t:shelf></t:library></o>`: `/*/library/shelf[1]/book[1]/@id: the ID "a" occurs twice`,
		`<o xmlns="urn:o"><t:big>123456789012345678901234567890</t:big></o>`:                                                                 "",
	} {
		check.Equal(t, problemsOf(t, schema, "<library>"+content+"</library>"), want)
	}
}

func TestIdentityNeedsTypedValues(t *testing.T) {
	schema := schemaOf(t, `<xs:attribute name="a" type="xs:ID"/><xs:attribute name="b" type="xs:ID"/>
<xs:element name="closed"/>
<xs:element name="ids"><xs:complexType><xs:anyAttribute/></xs:complexType></xs:element>
<xs:element name="skipped"><xs:complexType><xs:anyAttribute processContents="skip"/></xs:complexType>
  <xs:key name="k"><xs:selector xpath="."/><xs:field xpath="@code"/></xs:key></xs:element>
<xs:element name="open" nillable="true"><xs:unique name="u"><xs:selector xpath="."/><xs:field xpath="."/></xs:unique></xs:element>`)
	for document, want := range map[string]string{
		`<open xsi:type="xs:int">1</open>`:         "",
		`<open xsi:type="xs:int" xsi:nil="true"/>`: "",
		`<open xsi:nil="true"/>`:                   "/: the field . of the unique constraint u is not a simple value",
		`<skipped code="1"/>`:                      "/: the field @code of the key k is missing",
		`<ids t:a="x"/>`:                           "",
		`<ids t:a="x" t:b="y"/>`:                   "/: the element can have only one attribute of type ID",
		`<closed xsi:nil="false"/>`:                "/: the element has xsi:nil, but is not nillable",
	} {
		check.Equal(t, problemsOf(t, schema, document), want)
	}
}

func TestIDsCountAcrossTheDocumentsOfAMessage(t *testing.T) {
	schema := schemaOf(t, librarySchema)
	shelved := func(book string) *xsd.Document {
		return check.Must(schema.Decode(declared("<library><shelf>"+book+"</shelf></library>"), xsd.Strict))
	}
	header, body := shelved(`<book number="1" see="b"/>`), shelved(`<book number="1" id="b"/>`)
	check.Fails(t, header.Validate(), `no element has the ID "b"`)
	check.OK(t, xsd.ValidateTogether(maps.All(map[string]*xsd.Document{"/Header/library": header, "": body})))
	check.Fails(t, xsd.ValidateTogether(maps.All(map[string]*xsd.Document{"/Header/library": header})), "/Header/library/shelf[1]/book[1]/@see")
}

func TestCheckReportsEveryProblemWithItsPlace(t *testing.T) {
	var got []string
	document := declared("<library>\n<shelf colour='red'>\n<book number='x'/><lamp/></shelf>\n<loan>1.5</loan>\n<loan>")
	check.OK(t, schemaOf(t, librarySchema).Check(bytes.NewReader(document), func(p xsd.Problem) { got = append(got, p.String()) }))
	check.Equal(t, got, []string{
		"/shelf[1]/@colour (line 2, column 16): the attribute colour is not in the schema",
		`/shelf[1]/book[1]/@number (line 3, column 15): "x" is not a valid decimal`,
		"/shelf[1]/lamp (line 3, column 19): the element {urn:t}lamp is not in the schema",
		`/loan[1] (line 4, column 1): "1.5" is not a valid int`,
		"/loan[2] (line 5, column 7): the document ends inside <loan>",
	})
}

func TestALongKeyIsCutBetweenCharacters(t *testing.T) {
	s := schemaOf(t, `<xs:element name="link" type="xs:IDREF"/>`)
	var values []string
	err := s.Check(strings.NewReader(`<link xmlns="urn:t">a`+strings.Repeat("é", 200)+`</link>`), func(p xsd.Problem) { values = append(values, p.Value) })
	check.Equal(t, check.Must(values, err), []string{"a" + strings.Repeat("é", 99)})
}
