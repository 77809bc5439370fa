package wsdl_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func keyed(selector, field, refer string) files {
	return plain(`<xs:element name="e"><xs:keyref name="r" refer="` + refer + `"><xs:selector xpath="a"/><xs:field xpath="."/></xs:keyref>
		<xs:key name="k"><xs:selector xpath="` + selector + `"/><xs:field xpath="` + field + `"/></xs:key></xs:element>`)
}

func TestIdentityPaths(t *testing.T) {
	key := schema.Name{Space: "urn:t", Local: "k"}
	for written, want := range map[string]string{
		".":                            ".",
		"./a/./t:b":                    "a/{urn:t}b",
		". // o:* | child :: * / @ id": ".//{urn:o}*|*/@id",
		".//.":                         ".//.",
		"attribute::xml:lang|@*":       "@{http://www.w3.org/XML/1998/namespace}lang|@*",
	} {
		contract := keyed("child::t:row", written, "t:k").mustLoad(t, wsdl.Options{Strict: true})
		check.Equal(t, contract.Schemas.Elements[0].Identity, []*schema.IdentityConstraint{
			{Name: key, Kind: schema.Key, Selector: "{urn:t}row", Fields: []string{want}},
			{Name: schema.Name{Space: "urn:t", Local: "r"}, Kind: schema.KeyRef, Refer: key, Selector: "a", Fields: []string{"."}},
		})
	}
}

func TestFaultyIdentityIsNotChecked(t *testing.T) {
	for _, selector := range []string{"", "a[1]", "/a", "a//b", "../a", "@a", "x:a", "parent::a"} {
		contract := keyed(selector, ".", "t:k").mustLoad(t, wsdl.Options{})
		check.Contains(t, details(contract.Diagnostics), "the key k is not checked", "the keyref r is not checked")
		check.Equal(t, len(contract.Schemas.Elements[0].Identity), 0)
	}
}
