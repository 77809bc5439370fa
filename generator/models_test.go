package generator_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// particle is a random content model, which is often ambiguous.
type particle struct {
	kind     string // an element's name, "any", "sequence" or "choice"
	children []*particle
	min, max int // a max of 4 stands for unbounded
}

func randomParticle(r *rand.Rand, depth int) *particle {
	counts := [][2]int{{1, 1}, {1, 1}, {1, 1}, {0, 1}, {0, 1}, {0, 4}, {1, 4}, {2, 3}}[r.IntN(8)]
	p := &particle{kind: []string{"a", "b", "c", "d", "e", "any"}[r.IntN(6)], min: counts[0], max: counts[1]}
	if depth == 0 || (depth < 3 && r.IntN(5) < 2) {
		p.kind = []string{"sequence", "choice"}[r.IntN(2)]
		for range 1 + r.IntN(4) {
			p.children = append(p.children, randomParticle(r, depth+1))
		}
	}
	return p
}

func (p *particle) schema() string {
	occurs := strings.Replace(fmt.Sprintf(`minOccurs="%d" maxOccurs="%d"`, p.min, p.max), "4", "unbounded", 1)
	switch {
	case p.kind == "any":
		return `<xs:any namespace="##other" processContents="skip" ` + occurs + `/>`
	case p.children == nil:
		return fmt.Sprintf(`<xs:element name="%s" type="xs:int" nillable="%t" %s/>`, p.kind, p.kind == "e", occurs)
	}
	var inner strings.Builder
	for _, child := range p.children {
		inner.WriteString(child.schema())
	}
	return fmt.Sprintf("<xs:%s %s>%s</xs:%[1]s>", p.kind, occurs, &inner)
}

// instance numbers each child, so that one which moves is noticed.
func (p *particle) instance(r *rand.Rand, out *strings.Builder) {
	for range p.min + r.IntN(min(p.max, 3)-p.min+1) {
		switch p.kind {
		case "choice":
			p.children[r.IntN(len(p.children))].instance(r, out)
		case "sequence":
			for _, child := range p.children {
				child.instance(r, out)
			}
		default:
			fmt.Fprintf(out, "<%s>%d</%[1]s>", strings.Replace(p.kind, "any", "o:x", 1), out.Len())
		}
	}
}

const modelsTest = `package p

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"example/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

var values = regexp.MustCompile(">[0-9]+<").FindAllString

func TestDocuments(t *testing.T) {
	for line := range strings.Lines(string(check.Must(os.ReadFile("documents")))) {
		document, err := Schema().Decode([]byte(line), xsd.Strict)
		if err == nil {
			err = document.Validate()
		}
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		encoded := check.Must(document.Encode())
		if got, want := values(string(encoded), -1), values(line, -1); strings.Join(got, "") != strings.Join(want, "") {
			t.Fatalf("%s became %s", line, encoded)
		}
	}
}
`

// TestRandomContentModels holds the promise that any valid run of children survives in order,
// whatever fields the model was given, also where one type extends another.
func TestRandomContentModels(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	var schema, documents strings.Builder
	for i := range 300 {
		base, own := randomParticle(r, 0), randomParticle(r, 0)
		fmt.Fprintf(&schema, `<xs:complexType name="B%d">%s</xs:complexType><xs:element name="r%[1]d"><xs:complexType><xs:complexContent>`+
			`<xs:extension base="B%[1]d">%[3]s</xs:extension></xs:complexContent></xs:complexType></xs:element>`+"\n", i, base.schema(), own.schema())
		for range 20 {
			var children strings.Builder
			base.instance(r, &children)
			own.instance(r, &children)
			fmt.Fprintf(&documents, `<r%d xmlns="urn:t" xmlns:o="urn:o">%s</r%[1]d>`+"\n", i, &children)
		}
	}
	m := newModule(t)
	check.OK(t, m.Write("p/t.xsd", asSchema(schema.String())))
	check.OK(t, m.Write("p/documents", []byte(documents.String())))
	check.OK(t, m.Write("p/p_test.go", []byte(modelsTest)))
	generateInto(t, m.Path("p"), m.Path("p/t.xsd"), generator.Options{})
	vetAndTest(t, m)
}
