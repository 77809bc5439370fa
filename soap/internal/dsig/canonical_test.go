package dsig

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

var inclusive, exclusive = Form{}, Form{Exclusive: true}

func keepNone(Candidate) bool { return false }

// canonical gives the form of the element with the ID x or, if there is none, of the whole document.
func canonical(text string, form Form) (string, error) {
	document, err := Parse([]byte(text), Limits{}, keepNone)
	if err != nil {
		return "", err
	}
	selection, err := document.resolve("#x")
	if err != nil {
		selection = Selection{Element: document.Root, Whole: true}
	}
	var out strings.Builder
	err = document.Canonicalize(&out, selection, form, nil)
	return out.String(), err
}

func TestCanonicalForms(t *testing.T) {
	const nested = `<r xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" xml:lang="de" xml:id="r"><s xmlns:z="urn:z" xml:space="preserve"/><p:e id="x"><f/></p:e></r>`
	for name, c := range map[string]struct {
		form       Form
		text, want string
	}{
		"tags":   {inclusive, "<a  b = 'c'\n/>", `<a b="c"></a>`},
		"text":   {inclusive, "<a>&#65;&#13;\r\n&gt;\"<![CDATA[<&<?p?>]]></a>", "<a>A&#xD;\n&gt;\"&lt;&amp;&lt;?p?&gt;</a>"},
		"values": {inclusive, "<a b='\t&#9;&#10;\r\n\"&lt;>'/>", `<a b=" &#x9;&#xA; &quot;&lt;>"></a>`},
		"instructions": {inclusive, "<?xml version='1.0'?> <?p  q\r\n?><!--<?n?>--><a>1&amp;<?r ?><!--c-->2<![CDATA[?>]]></a> <?s?>",
			"<?p q\n?>\n<a>1&amp;<?r?>2?&gt;</a>\n<?s?>"},
		"comments":             {Form{comments: true}, "<a>1<!--> c-->2</a>", "<a>1<!--> c-->2</a>"},
		"repeated declaration": {inclusive, `<a xmlns="" xmlns:p="urn:p"><b xmlns:p="urn:p"/></a>`, `<a xmlns:p="urn:p"><b></b></a>`},
		"default undeclared":   {exclusive, `<a xmlns="urn:a"><b xmlns=""/></a>`, `<a xmlns="urn:a"><b xmlns=""></b></a>`},
		"inherited": {inclusive, nested,
			`<p:e xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" id="x" xml:id="r" xml:lang="de"><f></f></p:e>`},
		"inherited in 1.1": {Form{version11: true}, nested, `<p:e xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" id="x" xml:lang="de"><f></f></p:e>`},
		"not inherited":    {exclusive, nested, `<p:e xmlns:p="urn:p" id="x"><f xmlns="urn:d"></f></p:e>`},
		"listed prefixes": {Form{Exclusive: true, Prefixes: []string{"", "q", "z"}}, nested,
			`<p:e xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q" id="x"><f></f></p:e>`},
	} {
		t.Run(name, func(t *testing.T) { check.Equal(t, check.Must(canonical(c.text, c.form)), c.want) })
	}
}

func TestVersion11IsRefusedWhereItWouldJoinBases(t *testing.T) {
	_, err := canonical(`<a xml:base="b/"><c id="x"/></a>`, Form{version11: true})
	check.Fails(t, err, "xml:base")
}

func TestWorkStaysInProportion(t *testing.T) {
	bloated := `<a xmlns:p="urn:` + strings.Repeat("n", 2000) + `">` + strings.Repeat("<p:b/>", 20_000) + "</a>"
	_, err := canonical(bloated, exclusive)
	check.Equal(t, errors.Is(err, xmlio.ErrLimit), true)

	document := check.Must(Parse([]byte("<a>"+strings.Repeat("b", 1<<20)+"</a>"), Limits{}, keepNone))
	for err = nil; err == nil; {
		err = document.Canonicalize(io.Discard, Selection{Element: document.Root}, exclusive, nil)
	}
	check.Fails(t, err, "too many times")
}

// randomElement draws from few prefixes and namespaces, so that they often hide and repeat each other.
// Attributes with prefixes are left out unless qualified is set.
func randomElement(t *rapid.T, depth int, qualified bool) string {
	some := func(choices ...string) string {
		return strings.Join(rapid.SliceOfDistinct(rapid.SampledFrom(choices), rapid.ID).Draw(t, "some"), "")
	}
	one := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "one") }
	name, attrs := one("a", "p:b", "q:c"), some(` b="1"`, ` a='&#9;"&lt;'`)
	for _, prefix := range []string{"xmlns", "xmlns:p", "xmlns:q"} {
		if uri := one("", "", "urn:1", "urn:2"); uri != "" {
			attrs += fmt.Sprintf(` %s="%s"`, prefix, uri)
		} else if depth == 0 {
			attrs += fmt.Sprintf(` %s="urn:3"`, prefix)
		} else if qualified && prefix == "xmlns" {
			attrs += one("", ` xmlns=""`)
		}
	}
	if qualified {
		attrs += some(` p:z="1"`, ` q:y="2"`, ` xml:lang="de"`, " c='\r\n\t'")
	}
	var content string
	for range rapid.IntRange(0, max(3-depth, 0)).Draw(t, "children") {
		content += some("t", " \r\n", "&#13;&gt;&amp;", "<![CDATA[<]]>", "<?p d?>") + randomElement(t, depth+1, qualified)
	}
	return "<" + name + attrs + ">" + content + "</" + name + ">"
}

// FuzzCanonicalForm holds that a canonical form is its own canonical form, and costs no more than it should.
func FuzzCanonicalForm(f *testing.F) {
	f.Add("<?p d\r?><a xmlns='u' xmlns:p='v' p:b='&#9;' xml:lang='de'>1<!--c--><![CDATA[<]]><?q?><p:c id='x' d='p:e'/></a><?r?>")
	f.Fuzz(func(t *testing.T, text string) {
		for _, form := range []Form{{comments: true}, exclusive} {
			var once string
			var err error
			if size := cost.Allocated(func() { once, err = canonical(text, form) }); size > 1<<20+300*len(text)+8*len(once) {
				t.Errorf("%d bytes took %d", len(text), size)
			}
			if err == nil {
				check.Equal(t, check.Must(canonical(once, form)), once)
			}
		}
	})
}
