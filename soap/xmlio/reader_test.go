package xmlio_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// tokens gives a line for each. With shortCuts, it reads text as the decoder's quick paths do.
func tokens(document string, options xmlio.Options, shortCuts bool) (lines []string, err error) {
	var r xmlio.Reader
	r.Reset([]byte(document), options)
	token, depth := xmlio.Start, 0
	for err = r.Root(); err == nil; token, err = r.Next() {
		switch token {
		case xmlio.Start:
			line := "<" + r.Name().String()
			for _, a := range r.Attrs() {
				line += fmt.Sprintf(" %s=%s", xmlio.Name{Space: a.Space, Local: string(a.Local)}, a.Value)
			}
			lines, depth = append(lines, line), depth+1
			if shortCuts {
				if text := r.PlainContent(); text != nil {
					lines, depth = append(lines, string(text), "/"), depth-1
				}
			}
		case xmlio.End:
			lines, depth = append(lines, "/"), depth-1
		case xmlio.Text:
			lines = append(lines, string(r.Text()))
		}
		if depth == 0 {
			return lines, r.Finish()
		}
	}
	return lines, err
}

const varied = "<?xml version='1.0'?>\n<!-- c --><p:a xmlns:p='urn:p' xmlns='urn:d' p:x='1&#10;\t&quot;' y=\"'\">" +
	"a&lt;<![CDATA[<\r\n]]><?pi ?>&#x1F600;\r<b xmlns=''/><größe>plain text here</größe></p:a >\n"

func TestTokens(t *testing.T) {
	for _, shortCuts := range []bool{false, true} {
		check.Equal(t, check.Must(tokens(varied, xmlio.Options{}, shortCuts)), []string{
			"<{urn:p}a {urn:p}x=1\n \" y='", "a<<\n😀\n", "<b", "/", "<{urn:d}größe", "plain text here", "/", "/",
		})
	}
}

var malformed = map[string]string{
	"":                                    "line 1, column 1: the document has no root element",
	"<a>\n  <b></a>":                      `line 2, column 6: the end tag "a" does not match <b>`,
	"<a>é":                                "line 1, column 5: the document ends inside <a>",
	"<p:a/>":                              `the prefix "p" is not declared`,
	"<a b='1' b='2'/>":                    "appears twice",
	"<a b='<'/>":                          "not allowed in an attribute",
	"<a b=1/>":                            "a quoted attribute value",
	"<a>&nbsp;</a>":                       `"nbsp" is not defined`,
	"<a>x & y</a>":                        "write it as &amp;",
	"<a>&#0;</a>":                         "XML does not allow",
	"<a>long enough \x01 for a word</a>":  "U+0001",
	"<a>long enough \xff for a word</a>":  "not valid UTF-8",
	"<a>long enough ]]> for a word</a>":   "]]> is not allowed",
	"<a><!-- -- --></a>":                  "in a comment",
	"<a/><b/>":                            "content follows",
	"<!DOCTYPE a SYSTEM 'file:a'><a/>":    "DTD",
	"<a xmlns:p=''/>":                     "empty namespace",
	"<abcdefghij>some text</abcdefghiX> ": "does not match",
}

func TestMalformed(t *testing.T) {
	for document, want := range malformed {
		_, err := tokens(document, xmlio.Options{}, true)
		check.Contains(t, check.As[*xmlio.Error](t, err).Error(), want)
	}
}

func TestPositionsInAnyOrder(t *testing.T) {
	var r xmlio.Reader
	r.Reset([]byte("é1\n\nab\ncd"), xmlio.Options{})
	for _, c := range [][3]int{{10, 4, 3}, {9, 4, 2}, {6, 3, 2}, {8, 4, 1}, {3, 1, 3}, {2, 1, 2}, {4, 2, 1}} {
		line, column := r.Position(c[0])
		check.Equal(t, [3]int{c[0], line, column}, c)
	}
}

func TestEachKindOfLineEndCountsOnce(t *testing.T) {
	for _, end := range []string{"\n", "\r", "\r\n"} {
		for _, indent := range []string{"", strings.Repeat(" ", 4092)} { // the second puts a CR last in the first block that is counted
			document := "<a>" + indent + strings.Repeat(end, 100_000) + " </b>"
			for _, streamed := range []bool{false, true} {
				var r xmlio.Reader
				if r.Reset([]byte(document), xmlio.Options{}); streamed {
					check.Equal(t, r.ResetStream(strings.NewReader(document), "", xmlio.Options{}), nil)
				}
				check.Equal(t, r.Root(), nil)
				check.Fails(t, r.Skip(), "line 100001, column 2:")
			}
		}
	}
}

func TestEntities(t *testing.T) {
	allowed := xmlio.Options{AllowDoctype: true}
	check.Equal(t, check.Must(tokens(`<!DOCTYPE a [<!ENTITY x "1&y;"><!ENTITY y "2">]><a>&x;</a>`, allowed, false))[1], "12")
	_, err := tokens(`<!DOCTYPE a [<!ENTITY x SYSTEM "reader_test.go">]><a>&x;</a>`, allowed, false)
	check.Fails(t, err, "not defined")
	bomb := `<!ENTITY e0 "text">`
	for i := range 12 {
		bomb += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	_, err = tokens("<!DOCTYPE a ["+bomb+"]><a>&e12;</a>", allowed, false)
	check.Equal(t, errors.Is(err, xmlio.ErrLimit), true)
}

// standardTokens gives what tokens does, from encoding/xml.
func standardTokens(document string) (lines []string, err error) {
	decoder, depth, inText := xml.NewDecoder(strings.NewReader(document)), 0, false
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return lines, nil
		} else if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			line := "<" + xmlio.Name(token.Name).String()
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" && a.Name != (xml.Name{Local: "xmlns"}) {
					line += fmt.Sprintf(" %s=%s", xmlio.Name(a.Name), a.Value)
				}
			}
			lines, depth, inText = append(lines, line), depth+1, false
		case xml.EndElement:
			lines, depth, inText = append(lines, "/"), depth-1, false
		case xml.CharData:
			if inText {
				lines[len(lines)-1] += string(token)
			} else if inText = depth > 0 && len(token) > 0; inText {
				lines = append(lines, string(token))
			}
		}
	}
}

// FuzzReader holds that encoding/xml, which checks less, reads the same from whatever this reader accepts.
func FuzzReader(f *testing.F) {
	f.Add(varied)
	for document := range malformed {
		f.Add(document)
	}
	f.Fuzz(func(t *testing.T, document string) {
		cost.AtMost(t, 2<<20+200*len(document), func() {
			var r xmlio.Reader
			if r.Reset([]byte(document), xmlio.Options{AllowDoctype: true, Limits: xmlio.Limits{Expansion: 1 << 16}}); r.Root() == nil && r.Skip() == nil {
				_ = r.Finish()
			}
		})
		got, err := tokens(document, xmlio.Options{}, false)
		quick, quickErr := tokens(document, xmlio.Options{}, true)
		check.Equal(t, fmt.Sprint(quick, quickErr), fmt.Sprint(got, err))
		if err != nil || strings.Contains(document, `"xmlns"`) || strings.Contains(document, `'xmlns'`) {
			return // encoding/xml takes a namespace named xmlns for a declaration
		}
		want, err := standardTokens(document)
		if err != nil {
			// It has the names of XML 1.0's fourth edition, and minds the declaration, which ToUTF8 deals with here.
			known := strings.Contains(err.Error(), "invalid XML name") || strings.HasPrefix(err.Error(), "xml: ")
			check.Equal(t, known, true)
			return
		}
		// It does not normalise the white space of an attribute.
		spaces := strings.NewReplacer("\t", " ", "\n", " ")
		check.Equal(t, spaces.Replace(strings.Join(got, "|")), spaces.Replace(strings.Join(want, "|")))
	})
}

// FuzzWriter holds that any text comes back as it was, or is refused because XML cannot carry it.
func FuzzWriter(f *testing.F) {
	for _, text := range []string{"plain", "a long run of plain text", "<&>\"'\r\n\t]]>", "long enough, then <", "\x00", "\xff", "\uFFFE", "😀"} {
		f.Add(text)
	}
	name := xmlio.Name{Space: "urn:a", Local: "a"}
	leaf := xmlio.NewLeaf(name, nil)
	f.Fuzz(func(t *testing.T, text string) {
		var w xmlio.Writer
		w.Reset(nil)
		w.Start(name)
		w.Attr(xmlio.Name{Local: "b"}, text)
		w.Leaf(leaf, text+".")
		w.End()
		document, err := w.Finish(nil)
		carried := utf8.ValidString(text) && !strings.ContainsFunc(text, func(c rune) bool { return !xmlchar.IsChar(c) })
		if check.Equal(t, err == nil, carried); carried {
			check.Equal(t, check.Must(standardTokens(string(document))), []string{"<{urn:a}a b=" + text, "<{urn:a}a", text + ".", "/", "/"})
		}
	})
}

func TestWriterKeepsPrefixesApart(t *testing.T) {
	var w xmlio.Writer
	preferred, name := []xmlio.Namespace{{Prefix: "p", URI: "urn:a"}}, xmlio.Name{Space: "urn:a", Local: "a"}
	w.Reset(preferred)
	w.Start(name)
	w.StartWith(xmlio.Name{Space: "urn:b", Local: "b"}, []xmlio.Namespace{{Prefix: "p", URI: "urn:b"}})
	w.Leaf(xmlio.NewLeaf(name, preferred), "text")
	w.End()
	w.End()
	_, body, _ := bytes.Cut(check.Must(w.Finish(nil)), []byte("?>"))
	check.Equal(t, string(body), `<p:a xmlns:p="urn:a" xmlns:ns1="urn:a"><p:b xmlns:p="urn:b"><ns1:a>text</ns1:a></p:b></p:a>`)
}

func TestBadCharacterSets(t *testing.T) {
	for document, want := range map[string]string{
		`<?xml version="1.0" encoding="klingon"?><a/>`: "unknown character set",
		"\xff\xfe<\x00a": "invalid UTF-16",
		"<?xml version='1.0' encoding='shift_jis'?><a>\x81 </a>": "not valid in shift_jis",
	} {
		_, err := xmlio.ToUTF8([]byte(document), "")
		check.Fails(t, err, want)
	}
}
