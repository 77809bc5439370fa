package xsd_test

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/kinds"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestJSONCostsWhatItBuilds(t *testing.T) {
	const count = 200_000
	for name, c := range map[string]struct {
		text string
		into any
	}{
		"an unknown key":         {`{"Z":[` + strings.Repeat("1,", count) + `1]}`, new(shop.Order)},
		"objects under that key": {`{"Z":[` + strings.Repeat(`{"a":{}},`, count) + `1]}`, new(shop.Order)},
		"octets in base64":       {`{"Plain":{"Octet":"` + strings.Repeat("AAAA", count) + `"}}`, new(kinds.Home)},
	} {
		t.Run(name, func(t *testing.T) {
			text := []byte(c.text)
			cost.AtMost(t, 2*len(text), func() { check.OK(t, json.Unmarshal(text, c.into)) })
		})
	}
}

func TestJSONHasTheLimitsOfXML(t *testing.T) {
	const count, memory = 100_000, 1 << 20
	node := xsd.Declaration{Name: xsd.QName{Space: "urn:t", Local: "n"}, Schema: schemaOf(t, `<xs:element name="n" type="N"/>
		<xs:complexType name="N"><xs:sequence>
			<xs:element name="n" type="N" minOccurs="0" maxOccurs="unbounded"/><xs:element name="b" type="xs:unsignedByte" minOccurs="0" maxOccurs="unbounded"/>
			<xs:element name="d" type="xs:decimal" minOccurs="0" maxOccurs="unbounded"/><xs:element name="raw" minOccurs="0"/><xs:element name="words" type="xs:NMTOKENS" minOccurs="0"/>
		</xs:sequence></xs:complexType>`)}
	for name, text := range map[string]string{
		"structs":        `{"N":[` + strings.Repeat("{},", count) + `{}]}`,
		"octets":         `{"B":"` + strings.Repeat("AAAA", count) + `"}`,
		"raw elements":   `{"Raw":{"Children":[` + strings.Repeat("{},", count) + `{}]}}`,
		"wrong raw kind": `{"Raw":{"Children":[` + strings.Repeat("1,", count) + `1]}}`,
		"items":          `{"Words":[` + strings.Repeat(`"",`, count) + `""]}`,
		"marks":          `{` + strings.Repeat(`"$nil":1,`, count) + `"N":[]}`,
		"exponents":      `{"D":[` + strings.Repeat("1e400,", count/20) + `1]}`,
		"depth":          strings.Repeat(`{"N":[`, 513) + strings.Repeat("]}", 513),
		"raw depth":      `{"Raw":` + strings.Repeat(`{"Children":[`, 600) + strings.Repeat("]}", 600) + "}",
	} {
		t.Run(name, func(t *testing.T) {
			text := []byte(text)
			cost.AtMost(t, 6*memory, func() {
				_, err := node.DecodeJSONWith(text, xsd.JSONOptions{Limits: xmlio.Limits{Memory: memory}})
				check.Equal(t, errors.Is(err, xmlio.ErrLimit), true)
			})
		})
	}
}

func TestAWrongKindInJSONIsTheStandardError(t *testing.T) {
	for text, want := range map[string]string{
		`{"Customer":7}`:                "number into Go struct field Order.Customer of type string",
		`{"Line":[{"Quantity":"two"}]}`: "string into Go struct field Line.Line.Quantity of type",
		`{"Line":{}}`:                   "object into Go struct field Order.Line of type []shop.Line",
		`{"Payment":[]}`:                "array into Go struct field Order.Payment",
	} {
		err := json.Unmarshal([]byte(text), new(shop.Order))
		check.Fails(t, check.As[*json.UnmarshalTypeError](t, err), want)
	}
}

const entrySchema = `<xs:element name="entry"><xs:complexType><xs:sequence>
		<xs:element name="count" type="xs:int"/><xs:element name="tag" type="xs:string" maxOccurs="unbounded"/>
		<xs:element name="data" type="xs:hexBinary"/><xs:element name="note" type="xs:string" minOccurs="0"/>
	</xs:sequence><xs:attribute name="version" type="xs:int" fixed="2" use="required"/></xs:complexType></xs:element>`

func TestARequiredKeyThatIsMissingIsReportedOrRefused(t *testing.T) {
	entry := xsd.Declaration{Schema: schemaOf(t, entrySchema), Name: xsd.QName{Space: "urn:t", Local: "entry"}}
	check.Equal(t, check.Must(entry.DecodeJSON([]byte(`{"Count":null,"Data":null}`))).Deviations, []xsd.Problem{
		{Path: ".Count", Reason: "the value is null, but its element is required and not nillable"},
		{Path: ".Tag", Reason: "the required key is missing"},
	})
	for text, pointer := range map[string]string{
		`{"Tag":["a"],"Data":""}`:                                     "/Count",
		`{"Count":1,"Tag":["a"],"Data":"","a/b~":1}`:                  "/a~1b~0",
		`{"Count":1,"Tag":["a","\u0000"],"Data":""}`:                  "/Tag/1",
		`{"Count":1,"Tag":["\uFFFD\ud83d\ude00","\ud800"],"Data":""}`: "/Tag/1",
	} {
		_, err := entry.DecodeJSONWith([]byte(text), xsd.JSONOptions{})
		check.Equal(t, check.As[*xsd.JSONError](t, err).Pointer, pointer)
	}
}

func TestAnIntegerInJSONHasSeveralSpellings(t *testing.T) {
	entry := xsd.Declaration{Schema: schemaOf(t, entrySchema), Name: xsd.QName{Space: "urn:t", Local: "entry"}}
	decode := func(count string) (*xsd.Document, error) {
		return entry.DecodeJSONWith([]byte(`{"Count":`+count+`,"Tag":["a"],"Data":""}`), xsd.JSONOptions{})
	}
	for _, count := range []string{`1200`, `"1200"`, `1200.0`, `1.2e3`, `"+01200.00"`} {
		check.Contains(t, contentOf(t, check.Must(decode(count))), "<count>1200</count>")
	}
	for _, count := range []string{`1200.5`, `"12 00"`, `""`, `1e30`, `true`} {
		_, err := decode(count)
		check.Fails(t, err, ".Count: found "+count+", want a whole number that fits in int32")
	}
}

func TestTheLargestDepthInJSONMeansNoLimit(t *testing.T) {
	entry := xsd.Declaration{Schema: schemaOf(t, entrySchema), Name: xsd.QName{Space: "urn:t", Local: "entry"}}
	document, err := entry.DecodeJSONWith([]byte(`{"Count":1,"Tag":["a"],"Data":""}`), xsd.JSONOptions{Limits: xmlio.Limits{Depth: math.MaxInt}})
	check.Contains(t, contentOf(t, check.Must(document, err)), "<count>1</count>")
}
