package signatures_test

import (
	"crypto/x509"
	"fmt"
	"strings"
	"testing"

	"github.com/beevik/etree"
	goxmldsig "github.com/russellhaering/goxmldsig"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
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

var inclusiveForm, exclusiveForm = xmlsig.SignOptions{Inclusive: true}, xmlsig.SignOptions{}

// canonical returns our canonical form, which is what Verify returns for a signed document.
func canonical(text string, form xmlsig.SignOptions) (string, error) {
	if strings.Contains(text, `id="x"`) {
		form.ID = "x"
	}
	document, err := xmlsig.Sign([]byte(text), curve(), form)
	if err != nil {
		return "", err
	}
	signed, err := xmlsig.Verify(document, xmlsig.VerifyOptions{Pinned: []*x509.Certificate{curve().Leaf}, ID: form.ID})
	if err != nil {
		return "", err
	}
	return string(signed.XML), nil
}

func theirs(element *etree.Element, form xmlsig.SignOptions) (string, error) {
	canonicalizer := goxmldsig.MakeC14N10RecCanonicalizer()
	if !form.Inclusive {
		canonicalizer = goxmldsig.MakeC14N10ExclusiveCanonicalizerWithPrefixList(strings.Join(form.Prefixes, " "))
	}
	out, err := canonicalizer.Canonicalize(element)
	return string(out), err
}

func TestAgreesWithGoxmldsigWhereThatIsRight(t *testing.T) {
	for _, text := range []string{
		`<a xmlns="urn:3" xmlns:q="urn:2" xmlns:p="urn:1" b="1" a='&#9;"&lt;'>t &#13;&gt;&amp;<![CDATA[<]]><?p d?><p:b/></a>`,
		`<p:b xmlns:p="urn:1" xmlns:q="urn:2"><a xmlns="urn:1"><q:c xmlns:p="urn:2" xmlns:q="urn:2"><p:b/></q:c></a></p:b>`,
	} {
		for _, form := range []xmlsig.SignOptions{inclusiveForm, exclusiveForm, {Prefixes: []string{"q"}}} {
			check.Equal(t, check.Must(canonical(text, form)), check.Must(theirs(treeOf(text), form)))
		}
	}
}

func TestWhereGoxmldsigIsWrong(t *testing.T) {
	for name, c := range map[string]struct {
		form                xmlsig.SignOptions
		text, right, theirs string
	}{
		"it orders attributes by local name before namespace": {exclusiveForm,
			`<a xmlns:p="urn:1" xmlns:q="urn:2" q:y="" p:z=""/>`,
			`<a xmlns:p="urn:1" xmlns:q="urn:2" p:z="" q:y=""></a>`,
			`<a xmlns:p="urn:1" xmlns:q="urn:2" q:y="" p:z=""></a>`},
		"an ancestor's prefix replaces the element's own": {inclusiveForm,
			`<r xmlns:p="urn:1"><p:a xmlns:p="urn:2" id="x"/></r>`,
			`<p:a xmlns:p="urn:2" id="x"></p:a>`,
			`<p:a xmlns:p="urn:1" id="x"></p:a>`},
		"it keeps a line break in a value":      {exclusiveForm, "<a b='\n'/>", `<a b=" "></a>`, `<a b="&#xA;"></a>`},
		"it keeps an empty default at the top":  {exclusiveForm, `<a xmlns=""/>`, `<a></a>`, `<a xmlns=""></a>`},
		"it drops instructions around the root": {inclusiveForm, `<?p?><a/>`, "<?p?>\n<a></a>", `<a></a>`},
	} {
		t.Run(name, func(t *testing.T) {
			check.Equal(t, check.Must(canonical(c.text, c.form)), c.right)
			check.Equal(t, check.Must(theirs(treeOf(c.text), c.form)), c.theirs)
		})
	}
}

func TestGoxmldsigChangesWhatItReads(t *testing.T) {
	element := treeOf(`<a xmlns:t="urn:t" type="t:Card"/>`)
	check.Must(theirs(element, exclusiveForm))
	check.Equal(t, element.SelectAttrValue("xmlns:t", "gone"), "gone")
}

func TestGoxmldsigVerifiesOnlyShortDocuments(t *testing.T) {
	verifier := goxmldsig.NewDefaultValidationContext(&goxmldsig.MemoryX509CertificateStore{Roots: []*x509.Certificate{pki.Client().Leaf}})
	verify := func(elements int) error {
		document := check.Must(xmlsig.Sign([]byte("<a>"+strings.Repeat("<b/>", elements)+"</a>"), pki.Client(), exclusiveForm))
		_, err := verifier.Validate(treeOf(string(document)))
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
		ours := cost.Allocated(func() { check.Must(canonical(text, inclusiveForm)) })
		other := cost.Allocated(func() { check.Must(theirs(treeOf(text), inclusiveForm)) })
		t.Logf("%s, %d bytes: wsdlc allocates %d, and goxmldsig %d", name, len(text), ours, other)
		check.Equal(t, other > 5*ours && other > 1000*len(text), true)
	}
}
