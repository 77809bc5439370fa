package xsd_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func kindsFile(name string) []byte { return check.Must(os.ReadFile("testdata/" + name)) }

func kindsDocument(text []byte) *xsd.Document {
	return check.Must(kinds.Schema().Decode(text, xsd.Strict))
}

func formatted(t testing.TB, document *xsd.Document, format xsd.Format) string {
	t.Helper()
	var out strings.Builder
	check.OK(t, document.EncodeTo(&out, format))
	return out.String()
}

func TestNoFormatChangesAValue(t *testing.T) {
	prefix := rapid.SampledFrom([]string{"", "k", "o", "xsi", "ns1", "own"})
	spaces := []string{"urn:kinds", "urn:other", "http://www.w3.org/2001/XMLSchema-instance"}
	property.Check(t, func(r *rapid.T) {
		format := xsd.Format{
			Indent:        rapid.SampledFrom([]string{"", "  ", "\t"}).Draw(r, "indent"),
			NoDeclaration: rapid.Bool().Draw(r, "declaration"),
			Prefixes:      map[string]string{},
		}
		for i, chosen := range rapid.SliceOfNDistinct(prefix, 0, len(spaces), rapid.ID).Draw(r, "prefixes") {
			format.Prefixes[spaces[i]] = chosen
		}
		if rapid.Bool().Draw(r, "cdata") {
			format.CDATA = []xsd.QName{{Local: "text"}, {Local: "data"}, {Local: "flag"}, {Space: "urn:kinds", Local: "role"}}
		}
		document := kindsDocument(kindsFile(rapid.SampledFrom([]string{"plain.xml", "home.xml"}).Draw(r, "file")))
		again := kindsDocument([]byte(formatted(t, document, format)))
		check.OK(t, again.Validate())
		if home, ok := document.Value().(*kinds.Home); ok {
			// The prefix in an open attribute is renamed where the Format has taken it.
			home.Pet[0].AsPet().AnyAttrs, again.Value().(*kinds.Home).Pet[0].AsPet().AnyAttrs = nil, nil
		}
		check.Equal(t, again.Value(), document.Value())
	})
}

func TestIndentationLeavesMixedAndRawContentAlone(t *testing.T) {
	plain := &kinds.Plain{
		Prose: &kinds.Prose{Content: []kinds.ProseContent{{Em: new("a")}, {Em: new("b")}}},
		Any:   []xsd.Any{xsd.NewAny("urn:other", "raw", "", xsd.NewAny("", "in", ""))},
	}
	check.Equal(t, formatted(t, xsd.Wrap(kinds.HomeElement, &kinds.Home{Plain: plain, Home: &kinds.Home{}}), xsd.Format{Indent: "\t", NoDeclaration: true}),
		`<k:home xmlns:k="urn:kinds" xmlns:ns1="urn:other">
	<plain>
		<text/>
		<prose><em>a</em><em>b</em></prose>
		<ns1:raw><in/></ns1:raw>
	</plain>
	<k:home/>
</k:home>
`)
}

func TestDefaultNamespace(t *testing.T) {
	format := xsd.Format{NoDeclaration: true, Prefixes: map[string]string{"urn:kinds": ""}}
	plain := &kinds.Plain{Role: []xsd.QName{{Space: "urn:kinds", Local: "a"}, {Local: "b"}}, Lang: new("en")}
	check.Equal(t, formatted(t, xsd.Wrap(kinds.PlainElement, plain), format),
		`<plain xmlns:k="urn:kinds" xmlns="urn:kinds" k:lang="en"><text xmlns=""/><role>k:a</role><k:role xmlns="">b</k:role></plain>`)

	plain = &kinds.Plain{Kind: &xsd.QName{Local: "b"}, Role: plain.Role[:1]}
	check.Equal(t, formatted(t, xsd.Wrap(kinds.PlainElement, plain), format),
		`<k:plain xmlns:k="urn:kinds" xmlns="" kind="b"><text/><role xmlns="urn:kinds">k:a</role></k:plain>`)

	raw := kindsDocument([]byte(`<k:plain xmlns:k="urn:kinds"><text/><o:a xmlns:o="urn:other">word</o:a></k:plain>`))
	check.Contains(t, formatted(t, raw, format), `<o:a xmlns="" xmlns:o="urn:other">word</o:a>`)
}

func TestCDATA(t *testing.T) {
	document := xsd.Wrap(shop.SessionElement, &shop.Session{ID: "<a>]]>\r\n"})
	format := xsd.Format{CDATA: []xsd.QName{{Local: "id"}}}
	check.Contains(t, formatted(t, document, format), "<s:id><![CDATA[<a>]]]]><![CDATA[>]]>&#13;<![CDATA[\n]]></s:id>")
	check.Lacks(t, formatted(t, document, xsd.Format{CDATA: []xsd.QName{{Space: "urn:other", Local: "id"}}}), "CDATA")
	check.Fails(t, xsd.Wrap(shop.SessionElement, &shop.Session{ID: "\x00"}).EncodeTo(new(bytes.Buffer), format), "/id", "U+0000")
}

func TestABadFormatIsAnError(t *testing.T) {
	for want, format := range map[string]xsd.Format{
		"only spaces and tabs":     {Indent: "--"},
		"the key is the namespace": {Prefixes: map[string]string{"s": "urn:example:shop"}},
		"is given to both":         {Prefixes: map[string]string{"urn:a": "p", "urn:b": "p"}},
		"XML does not let":         {Prefixes: map[string]string{"urn:a": "xmlns"}},
		"key of Prefixes is empty": {Prefixes: map[string]string{"": "p"}},
		"not the local name":       {CDATA: []xsd.QName{{Local: "s:id"}}},
	} {
		var out bytes.Buffer
		check.Fails(t, xsd.Wrap(shop.SessionElement, &shop.Session{}).EncodeTo(&out, format), "bad Format", want)
		check.Equal(t, out.Len(), 0)
	}
}

func TestSchemaLocationIsKept(t *testing.T) {
	document := xsd.Wrap(shop.SessionElement, &shop.Session{})
	document.SchemaLocation, document.NoNamespaceSchemaLocation = "urn:example:shop shop.xsd", "plain.xsd"
	again := check.Must(shop.Schema().Decode(check.Must(document.Encode()), xsd.Strict))
	check.Contains(t, string(check.Must(again.Encode())), ` xsi:schemaLocation="urn:example:shop shop.xsd" xsi:noNamespaceSchemaLocation="plain.xsd">`)
}

func TestFixedValuesAreWritten(t *testing.T) {
	form := &kinds.Form{}
	check.OK(t, form.Validate())
	text := formatted(t, xsd.Wrap(kinds.FormElement, form), xsd.Format{NoDeclaration: true})
	check.Equal(t, text, `<k:form xmlns:k="urn:kinds" signed="true" dialect="k:short"><edition>4</edition><rate>0.20</rate></k:form>`)
	check.Equal(t, form, &kinds.Form{})
	check.Fails(t, (&kinds.Form{Edition: 5}).Validate(), `"5" is not the fixed value "4"`)
	_, err := kinds.Schema().Decode([]byte(strings.Replace(text, "true", "false", 1)), xsd.Strict)
	check.Fails(t, err, "/@signed", "fixed")
}

// pieces records how it is written to, and fails once it has had enough.
type pieces struct {
	bytes.Buffer
	largest, limit int
}

var errDiskFull = errors.New("the disk is full")

func (p *pieces) Write(piece []byte) (int, error) {
	if p.limit > 0 && p.Len() > p.limit {
		return 0, errDiskFull
	}
	p.largest = max(p.largest, len(piece))
	return p.Buffer.Write(piece)
}

func TestALargeDocumentIsSentInPieces(t *testing.T) {
	plain := &kinds.Plain{Count: make([]uint64, 20_000), Data: new(bytes.Repeat([]byte("data"), 100_000))}
	for i := range 5000 { // each first uses a namespace after the root's tag has gone
		plain.Role = append(plain.Role, xsd.QName{Space: "urn:late:" + strconv.Itoa(i%50), Local: "r"}, xsd.QName{Local: "r"})
		plain.Gap = append(plain.Gap, nil)
	}
	document := xsd.Wrap(kinds.HomeElement, &kinds.Home{Plain: plain})
	for _, format := range []xsd.Format{{}, {Indent: " ", Prefixes: map[string]string{"urn:kinds": "", "urn:late:7": "seven"}}} {
		var out pieces
		check.OK(t, document.EncodeTo(&out, format))
		check.Equal(t, out.largest < 256<<10, true)
		check.Lacks(t, out.String(), "ns3")
		got := kindsDocument(out.Bytes())
		check.Equal(t, bytes.Equal(check.Must(got.Encode()), check.Must(document.Encode())), true)
	}
	check.Equal(t, errors.Is(document.EncodeTo(&pieces{limit: 1}, xsd.Format{}), errDiskFull), true)
}

func TestAttachByHref(t *testing.T) {
	e := xsd.Encoder{Attach: func([]byte) string { return "cid:1" }, AttachByHref: true}
	e.Open(shop.Schema())
	check.OK(t, e.Encode(xsd.Wrap(shop.FileElement, &shop.File{Data: [][]byte{{1}}})))
	check.Contains(t, string(check.Must(e.Writer().Finish(nil))), `<s:data href="cid:1"/>`)
}

func TestTextOfEveryLengthIsEscaped(t *testing.T) {
	for length := 1; length <= 20; length++ {
		for at := range length {
			for special, want := range map[string]string{"<": "&lt;", ">": "&gt;", "&": "&amp;", "\r": "&#13;", "'": "'", "é": "é"} {
				before, after := "abcdefghijklmnopqrst"[:at], "ABCDEFGHIJKLMNOPQRST"[at+1:length]
				text := check.Must(xsd.Wrap(shop.SessionElement, &shop.Session{ID: before + special + after}).Encode())
				check.Contains(t, string(text), "<s:id>"+before+want+after+"</s:id>")
			}
		}
	}
}

func TestRepeatedDeclarationsAreBounded(t *testing.T) {
	text := `<s:Order xmlns:s="urn:example:shop" xmlns="urn:` + strings.Repeat("x", 2000) + `"><s:customer/>` + strings.Repeat("<a/>", 20_000) + "</s:Order>"
	err := check.Must(shop.Schema().Decode([]byte(text), xsd.Strict)).EncodeTo(io.Discard, xsd.Format{})
	check.Equal(t, errors.Is(err, xmlio.ErrLimit), true)
}

func TestAPrefixInAValueIsNotRespelled(t *testing.T) {
	schema := schemaOf(t, `<xs:simpleType name="Key"><xs:union memberTypes="xs:QName xs:string"/></xs:simpleType>
		<xs:simpleType name="Keys"><xs:list itemType="Key"/></xs:simpleType>
		<xs:element name="keys" type="Keys"/>
		<xs:element name="r"><xs:complexType><xs:simpleContent><xs:extension base="Key">
			<xs:attribute name="key" type="Key"/><xs:attribute name="keys" type="Keys"/><xs:anyAttribute processContents="skip"/>
		</xs:extension></xs:simpleContent></xs:complexType></xs:element>`)
	for _, text := range []string{
		`<r xmlns:tel="urn:phones" open="tel:555"/>`,
		`<r xmlns:tel="urn:phones" key="tel:555"/>`,
		`<r xmlns:tel="urn:phones" keys="tel:1 tel:555"/>`,
		`<r xmlns:tel="urn:phones" key="tel:1" open="tel:2">tel:555</r>`,
		`<keys xmlns:tel="urn:phones">tel:555</keys>`,
	} {
		document := check.Must(schema.Decode(declared(text), xsd.Strict))
		encoded := formatted(t, document, xsd.Format{Prefixes: map[string]string{document.Name().Space: "tel"}})
		check.Contains(t, encoded, "tel:555", `xmlns:tel="urn:phones"`)
		check.Equal(t, check.Must(schema.Decode([]byte(encoded), xsd.Strict)).Name(), document.Name())
	}
}

func TestADefaultNamespaceStaysWithTheAttributeThatUsesIt(t *testing.T) {
	schema := schemaOf(t, `<xs:element name="r"><xs:complexType><xs:attribute name="key"><xs:simpleType>
		<xs:restriction><xs:simpleType><xs:union memberTypes="xs:int xs:QName"/></xs:simpleType><xs:enumeration value="yes"/></xs:restriction>
	</xs:simpleType></xs:attribute></xs:complexType></xs:element>`)
	encoded := check.Must(check.Must(schema.Decode(declared(`<r key="yes"/>`), xsd.Strict)).Encode())
	check.OK(t, check.Must(schema.Decode(encoded, xsd.Strict)).Validate())
}

func TestManyNamespacesCanBeReadBack(t *testing.T) {
	want := &kinds.Plain{Value: new(xsd.Any)}
	for i := range 3000 {
		want.Value.Children = append(want.Value.Children, xsd.NewAny("urn:"+strconv.Itoa(i), "a", ""))
	}
	document := xsd.Wrap(kinds.PlainElement, want)
	for _, text := range []string{string(check.Must(document.Encode())), formatted(t, document, xsd.Format{})} {
		got := kindsDocument([]byte(text)).Value().(*kinds.Plain).Value.Children
		check.Equal(t, len(got), 3000)
		check.Equal(t, got[2999].Name.Space, "urn:2999")
	}
}

func TestFixedTextOfOpenAndMixedContentIsWritten(t *testing.T) {
	schema := schemaOf(t, `<xs:element name="r"><xs:complexType><xs:sequence>
		<xs:element name="open" fixed="one"/>
		<xs:element name="mixed" fixed="two"><xs:complexType mixed="true">
			<xs:sequence><xs:element name="em" minOccurs="0"/></xs:sequence>
		</xs:complexType></xs:element>
		<xs:element name="spare" fixed="three" minOccurs="0"/>
	</xs:sequence></xs:complexType></xs:element>`)
	for _, text := range []string{`<r><open/><mixed/></r>`, `<r><open>one</open><mixed>two</mixed></r>`} {
		encoded := string(check.Must(check.Must(schema.Decode(declared(text), xsd.Strict)).Encode()))
		check.Contains(t, encoded, ">one</", ">two</")
		check.Lacks(t, encoded, "three")
	}
}
