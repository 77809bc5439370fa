package xsd_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const parcelSchema = `
<xs:complexType name="Place"><xs:sequence><xs:element name="city" type="xs:string"/></xs:sequence></xs:complexType>
<xs:complexType name="Port"><xs:complexContent><xs:extension base="Place">
  <xs:sequence><xs:element name="dock" type="xs:int"/></xs:sequence>
</xs:extension></xs:complexContent></xs:complexType>
<xs:element name="Ask"><xs:complexType><xs:sequence><xs:element name="note" type="xs:string"/></xs:sequence></xs:complexType></xs:element>
<xs:element name="AskResponse"><xs:complexType><xs:sequence>
  <xs:element name="note" type="xs:string" minOccurs="0"/>
  <xs:element name="count" type="xs:int" minOccurs="0"/>
  <xs:element name="day" type="xs:date" minOccurs="0" maxOccurs="unbounded"/>
  <xs:element name="sent" type="xs:dateTime" minOccurs="0" nillable="true"/>
  <xs:element name="flags" minOccurs="0"><xs:simpleType><xs:list itemType="xs:boolean"/></xs:simpleType></xs:element>
  <xs:element name="label" type="xs:base64Binary" minOccurs="0"/>
  <xs:element name="stop" type="Place" minOccurs="0" maxOccurs="unbounded"/>
  <xs:any namespace="##other" processContents="lax" minOccurs="0"/>
</xs:sequence><xs:attribute name="paid" type="xs:boolean"/></xs:complexType></xs:element>`

func reply(content string) string { return "<AskResponse>" + content + "</AskResponse>" }

// decodeReply reads as package soap reads a body.
func decodeReply(schema *xsd.Schema, d *xsd.Decoder, document string) (*xsd.Document, error) {
	if err := d.Open(declared(document), ""); err != nil {
		return nil, err
	}
	return d.Decode(xsd.Declaration{Schema: schema, Name: xsd.QName{Space: "urn:t", Local: "AskResponse"}})
}

func TestLenientDecodingReadsWhatHasOneMeaning(t *testing.T) {
	schema := schemaOf(t, parcelSchema)
	for sent, want := range map[string]string{
		reply(`<count>3.0</count>`):               reply(`<count>3</count>`),
		`<AskResponse paid="True"/>`:              `<AskResponse paid="true"/>`,
		`<AskResponse paid="null"/>`:              `<AskResponse/>`,
		reply(`<flags>true FALSE 1</flags>`):      reply(`<flags>true false true</flags>`),
		reply(`<sent>0000-00-00 00:00:00</sent>`): `<AskResponse/>`,
		reply(`<day>2024-03-09</day><day>0000-00-00</day><day>2024-03-10T00:00:00</day>`):       reply(`<day>2024-03-09</day><day>2024-03-10</day>`),
		reply(`<note>a &amp; <b x='1'>c</b>!</note>`):                                           reply(`<note>a &amp;amp; &lt;b x='1'&gt;c&lt;/b&gt;!</note>`),
		reply(`<note>&#xD83D;&#xDE00;</note>`):                                                  reply(`<note>😀</note>`),
		reply(`<count>3<br/></count>`):                                                          reply(`<count>3</count>`),
		reply(`<stop href="#1"/><stop id="1"><city>Lyon</city></stop>`):                         reply(`<stop><city>Lyon</city></stop><stop><city>Lyon</city></stop>`),
		reply(`<stop xmlns:o="urn:o" xsi:type="o:Port"><city>Sète</city><dock>2</dock></stop>`): reply(`<stop xsi:type="Port"><city>Sète</city><dock>2</dock></stop>`),
		`<Answer><count>1</count></Answer>`:                                                     reply(`<count>1</count>`),
		reply(`<note xsi:nil="true">n</note>`):                                                  reply(`<note>n</note>`),
		`<AskResponse xmlns:z="` + ns.Serialization + `"><stop z:Id="i1"><city>Pau</city></stop><stop z:Ref="i1" xsi:nil="true"/></AskResponse>`: reply(`<stop><city>Pau</city></stop><stop><city>Pau</city></stop>`),
		`<askResult/>`: `<AskResponse/>`,
	} {
		d := xsd.Decoder{Mode: xsd.Lenient}
		decoded, err := decodeReply(schema, &d, sent)
		check.OK(t, err)
		check.Equal(t, strings.ReplaceAll(contentOf(t, decoded), `"t:`, `"`), want)
		if len(d.Deviations) == 0 {
			t.Errorf("%s gave no deviation", sent)
		}
		if _, err := decodeReply(schema, &xsd.Decoder{Mode: xsd.Strict}, sent); err == nil {
			t.Errorf("strict decoding took %s", sent)
		}
	}
}

func TestLenientDecodingNeverGuessesOrLoses(t *testing.T) {
	schema := schemaOf(t, parcelSchema)
	for sent, want := range map[string]string{
		reply(`<count>1,234</count>`):                         "soap.WithMender",
		reply(`<count><value>3</value></count>`):              "want a int",
		reply(`<count>1<b>2</b></count>`):                     "want a int",
		reply(`<count>1<br/>2</count>`):                       "in the middle",
		reply(`<flags>true null</flags>`):                     "not a valid boolean",
		reply(`<stop href="#gone"/>`):                         `no element has the id "gone"`,
		reply(`<label href="cid:gone"/>`):                     "no attachment",
		`<Error><message>denied</message></Error>`:            "want {urn:t}AskResponse",
		reply(`<label href="gone.bin"/>`):                     "no attachment",
		reply(`<stop><value><city>Pau</city></value></stop>`): "nothing that the element holds is in the schema",
		reply(`<stop>&lt;city>Pau&lt;/city></stop>`):          "nothing that the element holds is in the schema",
		`<Denied/>`:                 "want {urn:t}AskResponse",
		`<Ask><note>n</note></Ask>`: "want {urn:t}AskResponse",
	} {
		_, err := decodeReply(schema, &xsd.Decoder{Mode: xsd.Lenient}, sent)
		check.Fails(t, err, want)
	}
}

func TestExactDecodingRepairsNoText(t *testing.T) {
	schema := schemaOf(t, parcelSchema)
	for _, content := range []string{`<count>3.0</count>`, `<note>a<b/>c</note>`, `<note>&#1;</note>`, `<stop href="#1"/><stop id="1"><city>Lyon</city></stop>`} {
		if _, err := decodeReply(schema, &xsd.Decoder{Mode: xsd.Lenient, Exact: true}, reply(content)); err == nil {
			t.Errorf("%s was read", content)
		}
	}
}

func TestMenderRewritesOneValueByItsPath(t *testing.T) {
	d := xsd.Decoder{Mode: xsd.Strict, Mend: func(path, text string) (string, bool) {
		mended, ok := map[string]string{"/count 1,234": "1234", "/day[1] never": ""}[path+" "+text]
		return mended, ok
	}}
	schema := schemaOf(t, parcelSchema)
	check.Equal(t, contentOf(t, check.Must(decodeReply(schema, &d, reply(`<count>1,234</count><day>never</day>`)))), reply(`<count>1234</count>`))
	_, err := decodeReply(schema, &d, reply(`<count>5,678</count>`))
	check.Fails(t, err, `"5,678" is not a valid int`)
}

func TestAttachmentByHref(t *testing.T) {
	d := xsd.Decoder{Attachments: map[string][]byte{"a@b": {1, 2}, "text": []byte("hello")}}
	decoded := check.Must(decodeReply(schemaOf(t, parcelSchema), &d, reply(`<note href="cid:text"/><label href="cid:a%40b"/>`)))
	check.Equal(t, contentOf(t, decoded), reply(`<note>hello</note><label>AQI=</label>`))
	check.Equal(t, d.Included("a@b"), true)
}

func TestStandaloneDocumentIsRepairedAndKeepsItsSchemaLocation(t *testing.T) {
	schema := schemaOf(t, parcelSchema)
	text := append([]byte(`<!DOCTYPE AskResponse SYSTEM "never-read.dtd">`), declared(`<AskResponse xsi:schemaLocation="urn:t t.xsd"/>`)...)
	check.Equal(t, check.Must(schema.Decode(text, xsd.Strict)).SchemaLocation, "urn:t t.xsd")

	decoded := check.Must(schema.Decode(declared(reply(`<q:note>R&D</q:note>`)), xsd.Lenient))
	check.Equal(t, contentOf(t, decoded), reply(`<note>R&amp;D</note>`))
}
