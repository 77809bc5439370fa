package xsd_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// FuzzDocument holds that checking a document, and decoding and validating it, come to the same
// verdict, and that neither costs more than in proportion to it.
func FuzzDocument(f *testing.F) {
	schema := schemaOf(f, parcelSchema+librarySchema)
	for _, document := range []string{
		`<AskResponse paid="1"><note>n</note><count>3</count><day>2024-03-09</day><sent xsi:nil="true"/><flags>1 0</flags><label>AQI=</label>` +
			`<stop xsi:type="Port"><city>c</city><dock>1</dock></stop><o xmlns="urn:o" xsi:type="xs:int">1</o></AskResponse>`,
		`<library><shelf><book number="1" id="a" see="a"><title>t</title></book></shelf><loan>1</loan><o xmlns="urn:o"><t:big>1</t:big></o></library>`,
		reply(`<count>1.0</count><stop href="#1"/><stop id="1"><city>a<b/></city></stop>`),
	} {
		f.Add(declared(document))
	}
	f.Fuzz(func(t *testing.T, document []byte) {
		cost.AtMost(t, 4<<20+2000*len(document), func() {
			if decoded, err := schema.Decode(document, xsd.Lenient); err == nil {
				_ = decoded.Validate()
			}
			var problems []xsd.Problem
			check.OK(t, schema.Check(bytes.NewReader(document), func(p xsd.Problem) { problems = append(problems, p) }))
			decoded, err := schema.Decode(document, xsd.Strict)
			if err == nil {
				err = decoded.Validate()
			}
			if (err == nil) != (problems == nil) && !strings.Contains(fmt.Sprint(err), "--big-integers") {
				t.Errorf("Check reports %q, but decoding and Validate give %v", problems, err)
			}
		})
	})
}
