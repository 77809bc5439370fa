package xsd_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// The decoder guesses a child from those that it has seen at the same point. Each case differs in
// one way from the document that it has just read.
func TestEarlierDocumentsDoNotChangeTheVerdict(t *testing.T) {
	const long, alike = "theFirstLongNameWithAnEnding", "theFirstWideNameWithAnEnding"
	schema := schemaOf(t, `<xs:element name="r"><xs:complexType><xs:sequence>
		<xs:element name="a" type="xs:int" minOccurs="0"/><xs:element name="ab" type="xs:date" minOccurs="0"/>
		<xs:element name="`+long+`" type="xs:int" minOccurs="0"/><xs:element name="`+alike+`" type="xs:date" minOccurs="0"/>
		</xs:sequence></xs:complexType></xs:element>`)
	root := func(content string) string { return "<r>" + content + strings.Repeat(" ", 64) + "</r>" }
	usual := "<a>1</a><" + long + ">1</" + long + ">"
	for content, want := range map[string]string{
		"<ab>1</ab>": `/ab: "1" is not a valid date`,
		"<a>1</a><" + alike + ">1</" + alike + ">": `"1" is not a valid date`,
		`<a xmlns="urn:other">1</a>`:               `in the namespace "urn:other"`,
		"<a>1</a><a>1</a>":                         "more often",
		"<a>1</ab>":                                "does not match",
		"<a>x</a>":                                 `/a: "x" is not a valid int`,
	} {
		check.Equal(t, problemsOf(t, schema, root(usual)), "")
		check.Contains(t, problemsOf(t, schema, root(content)), want)
	}
	check.Equal(t, contentOf(t, check.Must(schema.Decode(declared(root(usual)), xsd.Strict))), "<r>"+usual+"</r>")
}
