package xsd_test

import (
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// TestALargeFileHasTheProblemsOfAStream holds the check that shares a file between two goroutines to
// the one that reads it in order.
func TestALargeFileHasTheProblemsOfAStream(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const count = 2200
	schemaWith := func(maxOccurs, constraint string) *xsd.Schema {
		return schemaOf(t, `<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="part" maxOccurs="2"><xs:complexType><xs:sequence>
			<xs:element name="e" maxOccurs="`+maxOccurs+`"><xs:complexType><xs:attribute name="n" type="xs:int"/><xs:attribute name="id" type="xs:ID"/></xs:complexType></xs:element>
			<xs:element name="end" type="xs:int" minOccurs="0"/>
		</xs:sequence></xs:complexType></xs:element></xs:sequence></xs:complexType>`+constraint+`</xs:element>`)
	}
	plain := schemaWith("unbounded", "")
	run := strings.Repeat("<e/>"+strings.Repeat(" ", 1000), count)
	for name, c := range map[string]struct {
		schema              *xsd.Schema
		first, middle, last string
		problems            int
	}{
		"valid":                   {schema: plain},
		"invalid in both halves":  {plain, `<e n="x"/>`, "", `<e n="y"/>`, 2},
		"invalid at the end":      {plain, "", "", `<end>x</end>`, 1},
		"malformed at the end":    {plain, "", "", `<e></f>`, 1},
		"an ID in each half":      {plain, `<e id="a"/>`, "", `<e id="a"/>`, 1},
		"a key in each half":      {schemaWith("unbounded", `<xs:unique name="u"><xs:selector xpath=".//t:e"/><xs:field xpath="@n"/></xs:unique>`), `<e n="1"/>`, "", `<e n="1"/>`, 1},
		"one too many in all":     {schemaWith("4500", ""), "", "", "<e/>", 1},
		"the middle is a comment": {plain, "", "<!--" + strings.Repeat("<e/>", 5000) + "-->", `<e n="y"/>`, 1},
		"one part too many":       {plain, "</part><part>", "", "</part><part><e/>", 1},
	} {
		t.Run(name, func(t *testing.T) {
			text := string(declared("<r><part>" + strings.Repeat("<e/>", 100) + c.first + run + c.middle + run + c.last + "</part></r>"))
			problemsIn := func(source io.Reader) (problems []xsd.Problem) {
				check.OK(t, c.schema.Check(source, func(p xsd.Problem) { problems = append(problems, p) }))
				return problems
			}
			file, inOrder := strings.NewReader(text), problemsIn(struct{ io.Reader }{strings.NewReader(text)})
			check.Equal(t, len(inOrder), c.problems)
			check.Equal(t, problemsIn(file), inOrder)
			if c.problems == 0 {
				check.Equal(t, file.Len() > len(text)/3, true) // the first goroutine has not read the second half
			}
		})
	}
}
