package xmlio_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

var localNames = []string{"a", "ab", "eightLet", "nineLette", "aNameOfMoreThanSixteenLetters"}

// tags lists what NextTag finds, with the place of each start tag. With guessing, it takes every short cut.
func tags(document string, guessing bool) string {
	var r xmlio.Reader
	var lines []string
	r.Reset([]byte(document), xmlio.Options{Limits: xmlio.Limits{Depth: 4}})
	err := r.Root()
	for depth := 1; err == nil && depth > 0; {
		token, plain := xmlio.Token(0), []byte(nil)
		if guessing {
			token, plain, err = guess(&r)
		}
		if token == 0 {
			token, err = r.NextTag()
		}
		switch {
		case err != nil:
		case plain != nil:
			lines = append(lines, fmt.Sprintf("<%s %d", r.Local(), r.Offset()), string(plain), "/")
		case token == xmlio.Start:
			uri, _ := r.Lookup(r.Prefix())
			lines, depth = append(lines, fmt.Sprintf("<%s %d", r.Local(), r.Offset())), depth+1
			if uri != r.Space() {
				lines = append(lines, "in the wrong namespace")
			}
		case token == xmlio.End:
			lines, depth = append(lines, "/"), depth-1
		default:
			lines = append(lines, string(r.Text()))
		}
	}
	return fmt.Sprint(lines, err)
}

// guess returns no token if no short cut applies.
func guess(r *xmlio.Reader) (token xmlio.Token, plain []byte, err error) {
	tag, ended := r.SkipToTag()
	if ended {
		return xmlio.End, nil, nil
	}
	for _, local := range localNames {
		rest, found := bytes.CutPrefix(tag, []byte(local))
		if !found || len(rest) == 0 || !bytes.ContainsAny(rest[:1], "> /") {
			continue
		}
		if rest[0] == '>' && len(rest) > 1 && rest[1] != ' ' { // NextTag passes over text that is only spaces
			if plain = r.PlainElement(len(local)); plain != nil {
				return xmlio.Start, plain, nil
			}
		}
		return xmlio.Start, nil, r.EnterTag(len(local))
	}
	return 0, nil, nil
}

func drawElement(t *rapid.T, depth int) string {
	pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "piece") }
	name := pick("", "p:", "p:", "q:", "aLongPrefix:") + pick(localNames...)
	element := "<" + name + pick("", "", "", ` xmlns:p="urn:other"`, ` xmlns=""`, ` b="1"`, " ")
	if depth == 0 {
		return element + pick("/>", ">text</"+name+">", ">a&amp;b</"+name+" >")
	}
	element += ">"
	for range rapid.IntRange(0, 3).Draw(t, "children") {
		element += pick("", "\n  ", "\r\n\t\t", "\n"+strings.Repeat(" ", 45), "\n \t<!-- c -->\n", "<?pi?>", "\n  text") + drawElement(t, depth-1)
	}
	return element + pick("", "\n") + "</" + name + ">"
}

func TestGuessingReadsWhatNextTagDoes(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		document := []byte(`<p:a xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" xmlns:aLongPrefix="urn:l">` + drawElement(r, rapid.IntRange(0, 4).Draw(r, "depth")) + "</p:a>")
		if rapid.Bool().Draw(r, "damaged") {
			document[rapid.IntRange(0, len(document)-1).Draw(r, "at")] = rapid.SampledFrom([]byte("x<>/: \x00")).Draw(r, "byte")
		}
		text := string(document) + strings.Repeat(" ", rapid.IntRange(0, 60).Draw(r, "padding"))
		if got, want := tags(text, true), tags(text, false); got != want {
			r.Fatalf("%q\ngot  %s\nwant %s", text, got, want)
		}
	})
}

func TestPlainChildTakesOnlyWhatIsExpected(t *testing.T) {
	var r xmlio.Reader
	r.Reset([]byte(`<p:a xmlns:p="urn:p"> <p:b>1</p:b> <p:c>&lt;</p:c></p:a>`), xmlio.Options{})
	check.OK(t, r.Root())
	got := fmt.Sprintf("%q %q %q", r.PlainChild("c"), r.PlainChild("b"), r.PlainChild("c"))
	check.Equal(t, got, `"" "1" ""`)
	check.Equal(t, check.Must(r.Next()), xmlio.Text)
}

func TestRememberedDeclarationsAreCheckedAgain(t *testing.T) {
	var r xmlio.Reader
	root := func(document string) string {
		r.Reset([]byte(document), xmlio.Options{AllowDoctype: true, Limits: xmlio.Limits{Namespaces: 2}})
		if err := r.Root(); err != nil {
			return err.Error()
		}
		return r.Space()
	}
	check.Equal(t, root(`<p:a xmlns:p="urn:p" xmlns:q='urn:q'/>`), "urn:p")
	check.Equal(t, root(`<q:a xmlns="" xmlns:q='urn:q'/>`), "urn:q")
	check.Contains(t, root(`<p:a xmlns:p="urn:p" xmlns:p="urn:p"/>`), "column 22", "declared twice")
	check.Contains(t, root(`<p:a xmlns:p="urn:p" xmlns:q='urn:q' xmlns=""/>`), "more than 2 namespaces")
	check.Contains(t, root(`<p:a xmlns:p="urn:p"xmlns:q='urn:q'/>`), "want white space")
	for _, uri := range []string{"urn:one", "urn:two"} {
		check.Equal(t, root(`<!DOCTYPE a [<!ENTITY e "`+uri+`">]><a xmlns="&e;"/>`), uri)
	}
}
