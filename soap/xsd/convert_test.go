package xsd_test

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const boxSchema = `<xs:element name="box"><xs:complexType mixed="true"><xs:sequence>
		<xs:element name="name" type="xs:QName" minOccurs="0" maxOccurs="unbounded"/>
		<xs:element name="n" type="xs:decimal" nillable="true" minOccurs="0" maxOccurs="unbounded"/>
		<xs:element name="s" type="xs:string" minOccurs="0" maxOccurs="unbounded"/><xs:element name="data" type="xs:base64Binary" minOccurs="0"/>
		<xs:any namespace="##other" processContents="lax" minOccurs="0"/>
	</xs:sequence><xs:attribute name="kind" type="xs:QName"/><xs:anyAttribute namespace="##other" processContents="lax"/></xs:complexType></xs:element>`

func rawOf(text string) *xsd.Any {
	return check.Must(xsd.DecodeAs(xsd.Element[xsd.Any]{}, declared(text), xsd.Strict)).Value().(*xsd.Any)
}

// meaningOf returns a document's JSON, less the prefixes of its raw XML.
func meaningOf(document *xsd.Document) string {
	return regexp.MustCompile(`,"Namespaces":\[.*?\]`).ReplaceAllString(string(check.Must(document.EncodeJSON())), "")
}

func TestAValueSurvivesBecomingRawXML(t *testing.T) {
	schema := schemaOf(t, boxSchema)
	for _, text := range []string{
		`<box xmlns:o="urn:o" kind="o:k" o:a="xs:int">one<name>t:a</name>two<t:name xmlns="">plain</t:name></box>`,
		`<box><n xsi:type="xs:int">007</n><n xsi:nil="true"/><s> a&#13;&lt; </s><data>AAE=</data></box>`,
		`<box xsi:schemaLocation="urn:t t.xsd"><o:x xmlns:o="urn:o" xmlns:t="urn:else">t:v<o:y xsi:type="xs:int">1</o:y>tail</o:x></box>`,
	} {
		document := check.Must(schema.Decode(declared(text), xsd.Strict))
		tree := check.Must(document.Any())
		for _, tree := range []*xsd.Any{tree, rawOf(text)} {
			typed := check.Must(schema.Typed(tree))
			check.OK(t, typed.Validate())
			check.Equal(t, contentOf(t, typed), contentOf(t, document))
		}
		again := check.Must(schema.Decode(check.Must(tree.Document().Encode()), xsd.Strict))
		check.Equal(t, meaningOf(again), meaningOf(document))
	}
}

func TestRawXMLIsTypedAsLenientlyAsText(t *testing.T) {
	schema := schemaOf(t, boxSchema)
	typed := check.Must(schema.Typed(rawOf(`<box><s id="a">one</s><s href="#a"/><s>x<b xmlns="">y</b>z</s></box>`)))
	check.Equal(t, strings.Count(contentOf(t, typed), "<s>one</s>"), 2)
	check.Contains(t, contentOf(t, typed), "<s>x&lt;b", "y&lt;/b&gt;z</s>")
}

func TestRawXMLThatCannotBeWrittenIsRefused(t *testing.T) {
	schema, name := schemaOf(t, boxSchema), xsd.QName{Space: "urn:t", Local: "box"}
	endless := []xsd.Any{{Name: xsd.QName{Space: "urn:o", Local: "x"}}}
	endless[0].Children = endless
	for want, tree := range map[string]*xsd.Any{
		"cannot carry the character U+0000": {Name: name, Text: "\x00"},
		`binds the prefix "p" twice`:        {Name: name, Namespaces: []xmlio.Namespace{{Prefix: "p", URI: "urn:1"}, {Prefix: "p", URI: "urn:2"}}},
		"is given twice":                    {Name: name, Attrs: []xsd.Attr{{Name: name}, {Name: name}}},
		"contains itself":                   {Name: name, Children: endless},
	} {
		_, err := schema.Typed(tree)
		check.Fails(t, err, want)
		_, err = tree.Document().Encode()
		check.Fails(t, err, want)
	}
}

func TestAnElementFromEncodingXMLCostsOnlyThePrefixesThatItUses(t *testing.T) {
	rootWith := func(declarations int) string {
		text := "<home"
		for i := range declarations {
			text += fmt.Sprintf(` xmlns:p%d="urn:%[1]d"`, i)
		}
		return text + ">"
	}
	var home struct {
		Pet []kinds.Pet `xml:"pet"`
		Raw xsd.Any     `xml:"raw"`
	}
	allocated := func(declarations int) int {
		text := []byte(rootWith(declarations) + strings.Repeat("<pet><name/></pet>", 500) + "</home>")
		return cost.Allocated(func() { check.OK(t, xml.Unmarshal(text, &home)) })
	}
	few, many := allocated(1), allocated(1000)
	if many > 2*few {
		t.Errorf("1,000 declarations cost %d bytes, and one %d", many, few)
	}
	check.OK(t, xml.Unmarshal([]byte(rootWith(100)+`<raw><a xmlns:p7="urn:inner">p7:x</a><b>p7:y</b>p8:z</raw></home>`), &home))
	check.Equal(t, home.Raw.Children[0].Namespaces, []xmlio.Namespace{{Prefix: "p7", URI: "urn:inner"}})
	check.Equal(t, home.Raw.Children[1].Namespaces, []xmlio.Namespace{{Prefix: "p7", URI: "urn:7"}})
	check.Equal(t, home.Raw.Namespaces, []xmlio.Namespace{{Prefix: "p8", URI: "urn:8"}})
}

func TestAnAttachmentIsOfferedWithItsContentType(t *testing.T) {
	const mime = "http://www.w3.org/2005/05/xmlmime"
	schema := schemaOf(t, `<xs:element name="file"><xs:complexType><xs:simpleContent><xs:extension base="xs:base64Binary">
		<xs:anyAttribute processContents="skip"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>`)
	var offered string
	e := xsd.Encoder{AttachTyped: func(data []byte, contentType string) string {
		offered = contentType + " " + string(data)
		return "cid:1"
	}}
	e.Open(schema)
	check.OK(t, e.Encode(check.Must(schema.Decode(declared(`<file xmlns:m="`+mime+`" m:contentType="text/csv">YSxi</file>`), xsd.Strict))))
	check.Equal(t, offered, "text/csv a,b")
	check.Contains(t, string(check.Must(e.Writer().Finish(nil))), ns.XOP, `href="cid:1"`)
}

func TestPrefixesInATreeMeanWhatTheyWouldInItsXML(t *testing.T) {
	schema := schemaOf(t, boxSchema+`<xs:element name="local"><xs:complexType><xs:sequence>
		<xs:element name="name" type="xs:QName" form="unqualified"/></xs:sequence></xs:complexType></xs:element>`)
	bound := func(prefix, uri string) []xmlio.Namespace { return []xmlio.Namespace{{Prefix: prefix, URI: uri}} }
	box := xsd.NewAny("urn:t", "box", "", xsd.NewAny("urn:t", "name", "p:child"))
	box.Namespaces, box.Attrs = bound("p", "urn:element"), []xsd.Attr{{Name: xsd.QName{Local: "kind"}, Value: "p:own", Namespaces: bound("p", "urn:attr")}}
	check.Contains(t, meaningOf(check.Must(schema.Typed(&box))), "{urn:element}child", "{urn:attr}own")

	local := xsd.NewAny("urn:t", "local", "", xsd.NewAny("", "name", "plain"))
	local.Namespaces = bound("", "urn:t")
	check.Equal(t, meaningOf(check.Must(schema.Typed(&local))), `{"Name":"plain"}`)
}
