package mock_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/wsdl"
)

var layout = regexp.MustCompile(`<\?xml.*|\n *| xmlns:\w+="[^"]*"`)

// sampleOf returns the element r of a schema that has no namespace, on one line.
func sampleOf(t *testing.T, sampler *mock.Sampler, components string) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.xsd")
	check.OK(t, os.WriteFile(path, []byte(`<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">`+components+`</xs:schema>`), 0o666))
	model, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
	check.OK(t, err)
	text, err := sampler.Element(check.Must(check.Must(dynamic.New(model, dynamic.Options{})).Element("r")))
	return layout.ReplaceAllString(string(text), ""), err
}

func root(children, constraints string) string {
	return `<xs:element name="r"><xs:complexType><xs:sequence>` + children + `</xs:sequence></xs:complexType>` + constraints + `</xs:element>`
}

func TestValuesSuitTheirNames(t *testing.T) {
	values := map[string]string{
		"LogoURL": "https://example.com/", "imageURLs": "https://example.com/", "URLForHelp": "https://example.com/", "callback_url2": "https://example.com/",
		"URLType": "text", "curl": "text", "hotel": "text",
		"eMail": "user@example.com", "ContactEmailAddress": "user@example.com", "Ccy": "USD", "IPAddress": "192.0.2.1", "birthDate": "2025-01-02",
	}
	var children strings.Builder
	for name := range values {
		fmt.Fprintf(&children, `<xs:element name="%s" type="xs:string"/>`, name)
	}
	text := check.Must(sampleOf(t, new(mock.Sampler), root(children.String()+`
		<xs:element name="Phone"><xs:complexType><xs:sequence><xs:element name="Number" type="xs:string"/></xs:sequence></xs:complexType></xs:element>
		<xs:element name="key" type="GuidType"/>
		<xs:element name="url" type="xs:int"/>
		<xs:element name="country"><xs:simpleType><xs:restriction base="xs:string"><xs:length value="3"/></xs:restriction></xs:simpleType></xs:element>`, "")+
		`<xs:simpleType name="GuidType"><xs:restriction base="xs:string"/></xs:simpleType>`))
	for name, value := range values {
		check.Contains(t, text, "<"+name+">"+value+"<")
	}
	check.Contains(t, text, "<Number>+12025550123<", "<key>123e4567-", "<url>1<", "<country>USA<")
}

func TestSamplesMeetTheSchema(t *testing.T) {
	const item = `<xs:complexType name="Item"><xs:attribute name="n" type="xs:int"/></xs:complexType>`
	for name, c := range map[string]struct{ components, full, least string }{
		"optional content": {
			root(`<xs:element name="a" type="Item" minOccurs="0"/><xs:element name="b" type="Item"/>`, "") + item,
			`<r><a n="1"/><b n="1"/></r>`, `<r><b/></r>`,
		},
		"one name has two fixed values": {
			root(`<xs:element name="a" type="xs:int" fixed="1"/><xs:element name="a" type="xs:int" fixed="2"/>`, ""),
			`<r><a>1</a><a>2</a></r>`, `<r><a>1</a><a>2</a></r>`,
		},
		"a choice ends a recursion": {
			`<xs:element name="r"><xs:complexType><xs:choice><xs:element ref="r"/><xs:element name="end" type="xs:boolean"/></xs:choice></xs:complexType></xs:element>`,
			`<r><r><r><r><r><r><end>true</end></r></r></r></r></r></r>`, `<r><end>true</end></r>`,
		},
		"a blocked derivation is passed over": {
			root(`<xs:element name="a" type="A" block="extension"/>`, "") + `<xs:complexType name="A" abstract="true"/>
			<xs:complexType name="B"><xs:complexContent><xs:extension base="A"/></xs:complexContent></xs:complexType>
			<xs:complexType name="C"><xs:complexContent><xs:restriction base="A"/></xs:complexContent></xs:complexType>`,
			`<r><a xsi:type="C"/></r>`, `<r><a xsi:type="C"/></r>`,
		},
		"a strict wildcard takes a declared element": {
			root(`<xs:any/>`, "") + `<xs:element name="a" type="xs:int"/>`, `<r><a>1</a></r>`, `<r><a>1</a></r>`,
		},
		"a strict wildcard does not take its own element for ever": {
			root(`<xs:any namespace="##local"/>`, ""), `<r><example xsi:type="xsd:string"/></r>`, `<r><example xsi:type="xsd:string"/></r>`,
		},
		"all goes well": {
			root(`<xs:element name="status"><xs:simpleType><xs:restriction base="xs:string">
					<xs:enumeration value="Failure"/><xs:enumeration value="Success"/>
				</xs:restriction></xs:simpleType></xs:element>
				<xs:element name="hasErrors" type="xs:boolean"/><xs:element name="Errors" type="xs:string" minOccurs="0"/>
				<xs:choice minOccurs="0"><xs:element name="fault" type="xs:int"/><xs:element name="count" type="xs:int"/></xs:choice>
				<xs:choice minOccurs="0"><xs:element name="qMessage" type="xs:int"/><xs:element name="rMessage" type="xs:int"/></xs:choice>`, ""),
			`<r><status>Success</status><hasErrors>false</hasErrors><count>1</count><rMessage>1</rMessage></r>`,
			`<r><status>Success</status><hasErrors>false</hasErrors></r>`,
		},
		"keys differ and are found": {
			root(`<xs:element name="use" type="xs:int"/><xs:element name="item" type="Item" minOccurs="3" maxOccurs="9"/>`,
				`<xs:key name="k"><xs:selector xpath=".//item"/><xs:field xpath="@n"/></xs:key>
				<xs:keyref name="f" refer="k"><xs:selector xpath="use"/><xs:field xpath="."/></xs:keyref>`) + item,
			`<r><use>1</use><item n="1"/><item n="2"/><item n="3"/></r>`, `<r><use>1</use><item n="1"/><item n="2"/><item n="3"/></r>`,
		},
		"a reference brings in an optional key": {
			root(`<xs:element name="use" type="xs:string"/><xs:element name="email" type="xs:string" minOccurs="0"/>`,
				`<xs:key name="k"><xs:selector xpath="email"/><xs:field xpath="."/></xs:key>
				<xs:keyref name="f" refer="k"><xs:selector xpath="use"/><xs:field xpath="."/></xs:keyref>`),
			`<r><use>user@example.com</use><email>user@example.com</email></r>`, `<r><use>user@example.com</use><email>user@example.com</email></r>`,
		},
		"an IDREF finds an ID": {
			root(`<xs:element name="to" type="xs:IDREF"/>
				<xs:element name="a" minOccurs="2" maxOccurs="2"><xs:complexType><xs:attribute name="id" type="xs:ID"/></xs:complexType></xs:element>`, ""),
			`<r><to>id1</to><a id="id1"/><a id="id2"/></r>`, `<r><to>id1</to><a id="id1"/><a id="id2"/></r>`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			check.Equal(t, check.Must(sampleOf(t, new(mock.Sampler), c.components)), c.full)
			check.Equal(t, check.Must(sampleOf(t, &mock.Sampler{NoOptional: true}, c.components)), c.least)
		})
	}
}

func TestWhatHasNoSampleIsRefused(t *testing.T) {
	for children, want := range map[string]string{
		`<xs:element ref="r"/>`: "/r: no finite content",
		`<xs:element name="a" type="xs:int" minOccurs="200000" maxOccurs="unbounded"/>`:                                                           "more than 100000 elements",
		`<xs:element name="a"><xs:simpleType><xs:restriction base="xs:int"><xs:pattern value="x"/></xs:restriction></xs:simpleType></xs:element>`: "/r/a: no value was found",
	} {
		_, err := sampleOf(t, new(mock.Sampler), root(children, ""))
		check.Fails(t, err, want)
	}
}
