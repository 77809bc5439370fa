package dsig

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"github.com/beevik/etree"
	goxmldsig "github.com/russellhaering/goxmldsig"
	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
)

// These tests are the reasons for not using goxmldsig v1.6.1. If a later version fails them, think again.

func treeOf(text string) *etree.Element {
	tree := etree.NewDocument()
	if err := tree.ReadFromString(text); err != nil {
		panic(err)
	}
	if chosen := tree.FindElement("//*[@id='x']"); chosen != nil {
		return chosen
	}
	return tree.Root()
}

func theirs(element *etree.Element, form Form) (string, error) {
	canonicalizer := goxmldsig.MakeC14N10RecCanonicalizer()
	if form.Exclusive {
		canonicalizer = goxmldsig.MakeC14N10ExclusiveCanonicalizerWithPrefixList(strings.Join(form.Prefixes, " "))
	}
	out, err := canonicalizer.Canonicalize(element)
	return string(out), err
}

func TestAgreesWithGoxmldsigWhereThatIsRight(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		text := randomElement(r, 0, false)
		for _, form := range []Form{inclusive, exclusive, {Exclusive: true, Prefixes: []string{"q"}}} {
			if got, want := check.Must(canonical(text, form)), check.Must(theirs(treeOf(text), form)); got != want {
				r.Fatalf("%s gives\n%s, want\n%s", text, got, want)
			}
		}
	})
}

func TestWhereGoxmldsigIsWrong(t *testing.T) {
	for name, c := range map[string]struct {
		form                Form
		text, right, theirs string
	}{
		"it orders attributes by local name before namespace": {exclusive,
			`<a xmlns:p="urn:1" xmlns:q="urn:2" q:y="" p:z=""/>`,
			`<a xmlns:p="urn:1" xmlns:q="urn:2" p:z="" q:y=""></a>`,
			`<a xmlns:p="urn:1" xmlns:q="urn:2" q:y="" p:z=""></a>`},
		"an ancestor's prefix replaces the element's own": {inclusive,
			`<r xmlns:p="urn:1"><p:a xmlns:p="urn:2" id="x"/></r>`,
			`<p:a xmlns:p="urn:2" id="x"></p:a>`,
			`<p:a xmlns:p="urn:1" id="x"></p:a>`},
		"it keeps a line break in a value":      {exclusive, "<a b='\n'/>", `<a b=" "></a>`, `<a b="&#xA;"></a>`},
		"it keeps an empty default at the top":  {exclusive, `<a xmlns=""/>`, `<a></a>`, `<a xmlns=""></a>`},
		"it drops instructions around the root": {inclusive, `<?p?><a/>`, "<?p?>\n<a></a>", `<a></a>`},
	} {
		t.Run(name, func(t *testing.T) {
			check.Equal(t, check.Must(canonical(c.text, c.form)), c.right)
			check.Equal(t, check.Must(theirs(treeOf(c.text), c.form)), c.theirs)
		})
	}
}

func TestGoxmldsigChangesWhatItReads(t *testing.T) {
	element := treeOf(`<a xmlns:t="urn:t" type="t:Card"/>`)
	check.Must(theirs(element, exclusive))
	check.Equal(t, element.SelectAttrValue("xmlns:t", "gone"), "gone")
}

func TestGoxmldsigVerifiesOnlyShortDocuments(t *testing.T) {
	key := check.Must(NewKey(pki.Client(), 0))
	verifier := goxmldsig.NewDefaultValidationContext(&goxmldsig.MemoryX509CertificateStore{Roots: key.Chain})
	verify := func(elements int) error {
		data := []byte("<a>" + strings.Repeat("<b/>", elements) + "</a>")
		document := check.Must(Parse(data, Limits{}, func(c Candidate) bool { return c.Depth == 0 }))
		keyInfo := "<ds:X509Data><ds:X509Certificate>" + base64.StdEncoding.EncodeToString(key.Chain[0].Raw) + "</ds:X509Certificate></ds:X509Data>"
		signature := check.Must(document.Sign(key, Request{IDs: []string{""}, Form: exclusive, Parent: document.Kept[0], Enveloped: true, KeyInfo: keyInfo}))
		_, err := verifier.Validate(treeOf(string(Apply(data, document.Kept[0].Append(signature)))))
		return err
	}
	check.OK(t, verify(900))
	check.Fails(t, verify(1000), "traversal limit")
}

func TestGoxmldsigAllocatesOutOfProportion(t *testing.T) {
	var declarations string
	for i := range 500 {
		declarations += fmt.Sprintf(` xmlns:p%d="u"`, i)
	}
	leaves := strings.Repeat("<b/>", 500)
	for name, text := range map[string]string{
		"deep": strings.Repeat("<a>", 300) + leaves + strings.Repeat("</a>", 300),
		"wide": "<a" + declarations + ">" + leaves + "</a>",
	} {
		ours := cost.Allocated(func() { check.Must(canonical(text, inclusive)) })
		other := cost.Allocated(func() { check.Must(theirs(treeOf(text), inclusive)) })
		t.Logf("%s, %d bytes: this package allocates %d, and goxmldsig %d", name, len(text), ours, other)
		check.Equal(t, ours < 100*len(text) && other > 1000*len(text), true)
	}
}
