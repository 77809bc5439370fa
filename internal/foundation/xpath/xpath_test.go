package xpath_test

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// build reads a small document. Its prefixes are resolved by encoding/xml, and so are lost.
func build(t testing.TB, b *tree.Builder, document string) {
	t.Helper()
	b.Reset()
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			b.StartElement(token.Name.Space, nil, []byte(token.Name.Local), 0)
			for _, a := range token.Attr {
				if a.Name.Space == "xmlns" {
					b.Namespace(a.Name.Local, a.Value)
				} else {
					b.Attribute(a.Name.Space, nil, []byte(a.Name.Local), []byte(a.Value))
				}
			}
		case xml.EndElement:
			b.EndElement()
		case xml.CharData:
			b.Text(token)
		case xml.Comment:
			b.Comment(token)
		}
	}
}

const bill = `<bill xmlns:p="urn:p" no="7" xml:lang="en-GB"><line n="1"><sum>0.10</sum><tag>a</tag><tag>b</tag></line><!--c-->` +
	`<line n="2" xml:id="two"><sum>0.20</sum><p:tag>c</p:tag></line><total>0.30</total><due>2024-01-31</due></bill>`

// enter returns a machine at the root element, and the code of an expression.
func enter(doc *tree.Document, text string, version1 bool) (*xpath.Machine, *xpath.Code, error) {
	source, err := syntax.Parse(text, syntax.Options{Version1: version1, Namespaces: func(prefix string) (string, bool) { return "urn:p", prefix == "p" }})
	if err != nil {
		return nil, nil, err
	}
	program := xpath.NewProgram(nil)
	block := program.Scope().Block()
	code, err := block.Compile(source)
	if err != nil {
		return nil, nil, err
	}
	m := program.NewMachine()
	m.Reset(doc)
	m.Enter(block, value.Node(doc, 1))
	return m, code, nil
}

// evaluate returns the items of an expression at the root element, with a bar between them.
func evaluate(doc *tree.Document, text string, version1 bool) (string, error) {
	m, code, err := enter(doc, text, version1)
	if err != nil {
		return "", err
	}
	m.Steps = 1e6
	items, err := m.Evaluate(code)
	var parts []string
	for i := range items {
		parts = append(parts, items[i].String())
	}
	return strings.Join(parts, "|"), err
}

func billDocument(t testing.TB) *tree.Document {
	var b tree.Builder
	build(t, &b, bill)
	return b.Document()
}

// cases returns the lines of testdata/expressions.txt, each an expression and its result.
func cases(t testing.TB) (all [][2]string) {
	text, err := os.ReadFile("testdata/expressions.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if expression, want, ok := strings.Cut(line, " →"); ok && !strings.HasPrefix(line, "#") {
			all = append(all, [2]string{expression, strings.TrimSpace(want)})
		}
	}
	return all
}

func TestExpressions(t *testing.T) {
	doc := billDocument(t)
	for _, c := range cases(t) {
		expression, version1 := strings.CutPrefix(c[0], "1.0: ")
		got, err := evaluate(doc, expression, version1)
		if wantErr, fails := strings.CutPrefix(c[1], "! "); fails {
			if err == nil || !strings.Contains(err.Error(), wantErr) {
				t.Errorf("%s: got %q and the error %v, want an error with %q", c[0], got, err, wantErr)
			}
		} else if err != nil || got != c[1] {
			t.Errorf("%s: got %q and the error %v, want %q", c[0], got, err, c[1])
		}
	}
}

// FuzzExpression checks that no text makes parsing, compiling or evaluating panic or run on.
func FuzzExpression(f *testing.F) {
	for _, c := range cases(f) {
		f.Add(strings.TrimPrefix(c[0], "1.0: "), strings.HasPrefix(c[0], "1.0: "))
	}
	doc := billDocument(f)
	f.Fuzz(func(t *testing.T, expression string, version1 bool) {
		if _, err := evaluate(doc, expression, version1); err != nil && err.Error() == "" {
			t.Error("an error has no text")
		}
	})
}

func TestTypedFragment(t *testing.T) {
	var b tree.Builder
	build(t, &b, `<outer><range low="9" high="10" sizes="1 2 3"><note/></range><after/></outer>`)
	const rangeNode, low, high, sizes, note = 2, 3, 4, 5, 6
	b.SetType(low, datatype.Builtin("int"))
	b.SetType(high, datatype.Builtin("int"))
	b.SetType(sizes, datatype.List(datatype.Builtin("byte")))
	b.SetNilled(note)
	day, err := value.Typed(datatype.Builtin("date"), " 2024-02-29 ", nil)
	if err != nil {
		t.Fatal(err)
	}
	input := xpath.Input{Context: value.Node(b.Fragment(rangeNode), rangeNode), Variables: []value.Sequence{day}}
	for text, want := range map[string]bool{
		"@low lt @high and sum(@sizes) eq 6":                                       true,
		"@low instance of attribute(*, xs:long) and data(@low) instance of xs:int": true,
		". instance of element(*, xs:untyped) and root() is .":                     true,
		"nilled(note) and empty(data(note))":                                       true,
		".. or following::* or following-sibling::* or preceding::*":               false,
		"day-from-date($value) eq 29":                                              true,
	} {
		e, err := xpath.Compile(text, xpath.Options{Variables: []string{"value"}})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := e.Test(input); got != want || err != nil {
			t.Errorf("%s: got %t and the error %v", text, got, err)
		}
	}
	absolute, _ := xpath.Compile("not(//missing/child)", xpath.Options{})
	if _, err := absolute.Test(xpath.Input{Context: input.Context}); err == nil {
		t.Error("a path starts with / in a tree that has no document node")
	}
}

// Only Test and Evaluate can return an error, so nothing else may raise one.
func TestEnterNeedsNoBudget(t *testing.T) {
	program := xpath.NewProgram(nil)
	block := program.Scope().Block()
	source, _ := syntax.Parse("for $i in 1 return $i", syntax.Options{})
	code, err := block.Compile(source)
	if err != nil {
		t.Fatal(err)
	}
	m := program.NewMachine()
	m.Reset(nil)
	m.Steps = 0
	m.Enter(block, value.Item{})
	if _, err := m.Test(code); !errors.Is(err, value.ErrBudget) {
		t.Errorf("got %v", err)
	}
}

func TestWorkIsSharedWithinADocument(t *testing.T) {
	const lines = 1000
	var b tree.Builder
	build(t, &b, "<a>"+strings.Repeat("<line><code>S</code><sum>1</sum></line>", lines)+"<sum>x</sum></a>")
	doc := b.Document()
	for name, text := range map[string]string{
		"absent codes": strings.Repeat("//line[code = 'A'] or //line[code = 'B'] or ", 50) + "false()",
		"an error":     "sum(//sum) > 0",
	} {
		m, code, err := enter(doc, text, false)
		if err != nil {
			t.Fatal(err)
		}
		m.Steps = 50 * lines
		for range 100 {
			if holds, err := m.Test(code); holds || errors.Is(err, value.ErrBudget) {
				t.Fatalf("%s: got %t and the error %v", name, holds, err)
			}
		}
	}
}
