package repair_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

var mendable = []struct{ name, document, want string }{
	{"bare ampersands", `<r a="x&y">?a=1&copy=2 & &amp; &; &#; &#x; AT&T;&</r>`, `<r a="x&amp;y">?a=1&amp;copy=2 &amp; &amp; &amp;; &amp;#; &amp;#x; AT&amp;T;&amp;</r>`},
	{"HTML entities", `<r a='&QUOT;'>&uuml;&nbsp;&LT;&semi;&notes;&fjlig;</r>`, `<r a='&#34;'>&#252;&#160;&#60;&#59;&amp;notes;&#102;&#106;</r>`},
	{"numeric references", `<r>&#X41;&#65;&#xD83D;&#xDE00;&#xD83D;&#0;</r>`, "<r>&#65;&#65;😀\uFFFD\uFFFD</r>"},
	{"control characters", "<r a='\x01'>\x1a\x00\uFFFF\t<![CDATA[\x02]]></r>", "<r a='\uFFFD'>\uFFFD\uFFFD\uFFFD\t<![CDATA[\uFFFD]]></r>"},
	{"CDATA and comments", `<r>&<![CDATA[&uuml; & <p:r></r>]]><!-- & </r> --><?p & ?></r>`, `<r>&amp;<![CDATA[&uuml; & <p:r></r>]]><!-- & </r> --><?p & ?></r>`},
	{"less than", `<r a="1<2>">a < b <= 5, <ann@example.org><br>]]></r>`, `<r a="1&lt;2>">a &lt; b &lt;= 5, &lt;ann@example.org>&lt;br>]]&gt;</r>`},
	{"breaks in text", `<r>a<br>b<BR></r>`, `<r>a&lt;br>b&lt;BR></r>`},
	{"breaks amid markup", `<r><s>a<br><br><b>b</b><BR></s><s><p>a<br>b</p></s></r>`, `<r><s>a<br/><br/><b>b</b><BR/></s><s><p>a<br/>b</p></s></r>`},
	{"other HTML in text", `<r>a<br >b<hr><P>c < d<img src=x.png><li></r>`, `<r>a&lt;br >b&lt;hr>&lt;P>c &lt; d&lt;img src=x.png>&lt;li></r>`},
	{"HTML that is closed now and then", `<r><s><p>a<p class="x">b<p>c</p><![CDATA[</p>]]></s><p/></r>`, `<r><s><p/>a<p class="x"/>b<p>c</p><![CDATA[</p>]]></s><p/></r>`},
	{"XHTML", `<r>&<br></br></r>`, `<r>&amp;<br></br></r>`},
	{"bad comment", "<r>a<!-- b --\n c -->d</r>", "<r>a<!--\n-->d</r>"},
	{"declaration inside", `<r><?xml version="1.0"?><a/></r>`, `<r><a/></r>`},
	{"repeated attribute", `<r xmlns:p="u" xmlns:p="u"/>`, `<r xmlns:p="u" />`},
	{"notice before", "<br />\n<b>Notice</b>: a < b & \xff<br>\n<?xml version=\"1.0\"?>\n<r/>", "\n\n\n<r/>"},
	{"page after", `<r></r><!DOCTYPE html><html><p>Took 3 ms <!-- `, `<r></r>`},
	{"NULs", "\x00<r/>\x00\x00", `<r/>`},
	{"byte-order marks", "\uFEFF<?xml version='1.0'?>\uFEFF<r/>\uFEFF", `<r/>`},
	{"two declarations", `<?xml version="1.0"?><?xml version="1.0"?><r/>`, `<r/>`},
	{"sizes of chunks", "1f\r\n<r/>\r\n0\r\n", "\n<r/>\n\n"},
	{"root in a comment", `x<!-- <r>old</r> --><rr/><r>new</r><!-- <r/> -->`, `<r>new</r>`},
	{"root within the root", `<r><r>&</r></r>`, `<r><r>&amp;</r></r>`},
	{"unknown prefix", `<r><q:a xmlns:q="u"/><q:a/><q:b/></r>`, `<r xmlns:q="` + repair.Undeclared + `q"><q:a xmlns:q="u"/><q:a/><q:b/></r>`},
	{"prefix declared late in its tag", `<r p:a="&" xmlns:p="u" xml:lang="en"/>`, `<r p:a="&amp;" xmlns:p="u" xml:lang="en"/>`},
	{"customary prefixes", `x<r><a xsi:type="xsd:int"/></r>`, `<r xmlns:xsd="` + ns.Schema + `" xmlns:xsi="` + ns.Instance + `"><a xsi:type="xsd:int"/></r>`},
	{"nil under any prefix", `<r p2:nil="true"/>`, `<r xmlns:p2="` + ns.Instance + `" p2:nil="true"/>`},
}

func TestMends(t *testing.T) {
	for _, c := range mendable {
		got, repairs := repair.XML([]byte(c.document), "r")
		if string(got) != c.want || len(repairs) == 0 {
			t.Errorf("%s: got %q with %d repairs, want %q", c.name, got, len(repairs), c.want)
		}
		if _, err := texts(got); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

var hopeless = map[string]string{
	"needs nothing":             `<?xml version="1.0"?><!-- c --><r>&amp;</r> <?p?>`,
	"no root":                   `<html>&nbsp;</html>`,
	"cut off in text":           `x<r><a>&`,
	"cut off in a tag":          `x<r><a b="&`,
	"cut off in the last tag":   `x<r></r`,
	"cut off in CDATA":          `x<r><![CDATA[</r>`,
	"cut off in a comment":      `x<r><!-- </r>`,
	"cut off, then a notice":    `<r><a>1<br /><b>Fatal error</b>`,
	"cut off, then whole":       `<r><a><r><a/></r>`,
	"its start cut off":         `</a></r><r/>`,
	"two roots":                 `<r/>x<p:r xmlns:p="u"/>`,
	"whole, then cut off":       `<r/><r`,
	"closed too soon":           `<r><a/></r><a/></r>`,
	"tags that cross":           `<r>&<a><b></a></b></r>`,
	"data that is not closed":   `<r><name>a</r>`,
	"spoilt tag":                `<r>< a/></r>`,
	"unquoted attribute":        `<r><a b=c/></r>`,
	"quote that is not closed":  `<r><a b="1><c d="2"/></a></r>`,
	"attribute with two values": `<r a="1" a="2"/>`,
	"DTD":                       `<!DOCTYPE r SYSTEM "r.dtd"><r>&e;</r>`,
	"entities in a page's DTD":  `<!DOCTYPE html [<!ENTITY e "x">]><r>&e;</r>`,
}

func TestGivesUp(t *testing.T) {
	for name, document := range hopeless {
		if got, repairs := repair.XML([]byte(document), "r"); got != nil || repairs != nil {
			t.Errorf("%s: got %q, %v", name, got, repairs)
		}
	}
}

func TestWithoutANameTheFirstElementIsTheRoot(t *testing.T) {
	if got, _ := repair.XML([]byte("Warning\n<a>&</a>\x00"), ""); string(got) != "\n<a>&amp;</a>" {
		t.Errorf("got %q", got)
	}
	if got, _ := repair.XML([]byte("<br/><a>&</a>"), ""); got != nil {
		t.Errorf("got %q from two elements", got)
	}
}

func TestEnvelopeKeepsItsVersion(t *testing.T) {
	for document, want := range map[string]string{
		`<s:Envelope><s:Body/></s:Envelope>`:                           `xmlns:s="` + ns.Envelope11,
		`<soap12:Envelope/>`:                                           `xmlns:soap12="` + ns.Envelope12,
		`<Envelope xmlns="` + ns.Envelope12 + `"><b:Body/></Envelope>`: `xmlns:b="` + ns.Envelope12,
		`<soap:Envelope xmlns:e="` + ns.Envelope12 + `"/>`:             `xmlns:soap="` + ns.Envelope12,
		`<s:Envelope><h x:mustUnderstand="1"/></s:Envelope>`:           `xmlns:x="` + ns.Envelope11,
	} {
		if got, _ := repair.XML([]byte(document), "Envelope"); !strings.Contains(string(got), want) {
			t.Errorf("%s became %s, want %s", document, got, want)
		}
	}
}

func TestRepairsHavePlaces(t *testing.T) {
	_, got := repair.XML([]byte("Oops \n<r>é&uuml;\n <p:a b='&'/></r>"), "r")
	want := []repair.Repair{
		{Line: 1, Column: 1, Value: "Oops"},
		{Line: 2, Column: 5, Value: "&uuml;"},
		{Line: 3, Column: 3, Value: "p:a"},
		{Line: 3, Column: 10, Value: "&"},
	}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(repair.Repair{}, "Reason"), cmpopts.IgnoreUnexported(repair.Repair{})); diff != "" {
		t.Error(diff)
	}
}

func TestManyFaults(t *testing.T) {
	ampersands := func(n int) []byte { return []byte("<r>" + strings.Repeat("&", n) + "</r>") }
	_, repairs := repair.XML(ampersands(1000), "r")
	if len(repairs) != 101 || !strings.HasPrefix(repairs[100].Reason, "900 more") {
		t.Errorf("got %d repairs, the last %v", len(repairs), repairs[len(repairs)-1])
	}
	if got, _ := repair.XML(ampersands(repair.MaxGrowth/4+1), "r"); got != nil {
		t.Errorf("grew to %d bytes", len(got))
	}
}

// FuzzXML holds growth and allocation in proportion, and checks that text which could be read is not changed.
func FuzzXML(f *testing.F) {
	for _, c := range mendable {
		f.Add([]byte(c.document))
		f.Add([]byte(c.want + "\x00"))
	}
	for _, document := range hopeless {
		f.Add([]byte(document))
	}
	for _, piece := range []string{"&", "&a;", "\x01", "<", "<a>", "<p:a b='' c=''/>", "<!--", "<!---->", "<?xml ?>", "<br>", "<p ", "<b></p>"} {
		many := strings.Repeat(piece, 5000)
		f.Add([]byte("<r>" + many + "</r>"))
		f.Add([]byte(many + "<r/>" + many))
	}
	repair.XML([]byte("<r>&uuml;</r>"), "r") // builds HTML's table, which is no cost of any one input
	f.Fuzz(func(t *testing.T, document []byte) {
		original := bytes.Clone(document)
		var mended []byte
		var repairs []repair.Repair
		cost.AtMost(t, 100*len(document)+256<<10, func() { mended, repairs = repair.XML(document, "r") })
		if len(mended) > 5*len(document)+64*len(repairs)+16<<10 || len(repairs) > 101 {
			t.Errorf("%d bytes became %d, with %d repairs", len(document), len(mended), len(repairs))
		}
		if !bytes.Equal(document, original) {
			t.Error("the argument was changed")
		}
		want, err := texts(bytes.TrimRight(document, "\x00"))
		if got, _ := texts(mended); err == nil && mended != nil && strings.HasPrefix(want, "<r>") && got != want {
			t.Errorf("the text %q became %q", want, got)
		}
	})
}

// texts gives the local names, attribute values and text of a well-formed document.
func texts(document []byte) (string, error) {
	var r xmlio.Reader
	r.Reset(document, xmlio.Options{})
	var out strings.Builder
	token, err := xmlio.Start, r.Root()
	for depth := 0; err == nil; token, err = r.Next() {
		switch token {
		case xmlio.Start:
			depth++
			out.WriteString("<" + string(r.Local()) + ">")
			for _, a := range r.Attrs() {
				out.Write(a.Value)
			}
		case xmlio.Text:
			out.Write(r.Text())
		case xmlio.End:
			if depth--; depth == 0 {
				return out.String(), r.Finish()
			}
		}
	}
	return "", err
}
