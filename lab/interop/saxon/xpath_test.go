// Package saxon_test holds the XPath engine to Saxon-HE, on random expressions.
package saxon_test

import (
	"bytes"
	"encoding/xml"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
)

var (
	seed  = flag.Uint64("seed", 1, "seed of the random expressions")
	count = flag.Int("expressions", 5000, "number of random expressions for each version of XPath")
)

const document = "testdata/order.xml"

func TestRandomExpressions(t *testing.T) {
	doc := readDocument(t)
	for version, g := range map[string]grammar{"2.0": version2, "1.0": version1} {
		t.Run(version, func(t *testing.T) {
			random := rand.New(rand.NewPCG(*seed, 0))
			expressions := make([]string, *count)
			for i := range expressions {
				expressions[i] = g.expand(random, "any", 2+i%4)
			}
			saxon := peer.Saxon(t, "testdata/Evaluate.java", document, version)
			saxon.Stdin = strings.NewReader(strings.Join(expressions, "\n"))
			results, values := strings.Split(peer.Output(t, saxon), "\n"), 0
			for i, expression := range expressions {
				got, err := evaluate(doc, expression, version == "1.0")
				switch want := results[i]; {
				case err != nil && strings.HasPrefix(want, "!"):
				case strings.Contains(want, "the context item is absent"): // Saxon 9.9 loses it when it drops a step that selects nothing
				case err != nil || got != want:
					t.Errorf("%s\n got  %s (error: %v)\n want %s", expression, got, err, want)
				default:
					values++
				}
			}
			if values < *count*3/4 {
				t.Errorf("only %d of %d expressions have a value", values, *count)
			}
		})
	}
}

// evaluate returns the items of an expression as Evaluate.java prints them.
func evaluate(doc *tree.Document, expression string, version1 bool) (string, error) {
	source, err := syntax.Parse(expression, syntax.Options{Version1: version1, Namespaces: func(prefix string) (string, bool) { return "urn:p", prefix == "p" }})
	if err != nil {
		return "", err
	}
	program := xpath.NewProgram(nil)
	block := program.Scope().Block()
	code, err := block.Compile(source)
	if err != nil {
		return "", err
	}
	m := program.NewMachine()
	m.Reset(doc)
	m.Enter(block, value.Node(doc, 1))
	items, err := m.Evaluate(code)
	var out strings.Builder
	for _, item := range items {
		kind := item.ExactType().String()
		if item.IsNode() {
			_, n := item.Node()
			kind = "<" + doc.LexicalName(n) + ">"
		}
		fmt.Fprintf(&out, "%s(%s)", kind, item.String())
	}
	return out.String(), err
}

func readDocument(t *testing.T) *tree.Document {
	text, err := os.ReadFile(document)
	if err != nil {
		t.Fatal(err)
	}
	spaces := map[string]string{"p": "urn:p", "xml": ns.XML}
	var b tree.Builder
	b.Reset()
	for decoder := xml.NewDecoder(bytes.NewReader(text)); ; {
		switch token, _ := decoder.RawToken(); token := token.(type) {
		case nil:
			return b.Document()
		case xml.StartElement:
			b.StartElement(spaces[token.Name.Space], []byte(token.Name.Space), []byte(token.Name.Local), 0)
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" {
					b.Attribute(spaces[a.Name.Space], []byte(a.Name.Space), []byte(a.Name.Local), []byte(a.Value))
				}
			}
		case xml.EndElement:
			b.EndElement()
		case xml.CharData:
			b.Text(token)
		case xml.Comment:
			b.Comment(token)
		case xml.ProcInst:
			b.Instruction([]byte(token.Target), token.Inst)
		}
	}
}
