package xmlsig_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

func TestASignatureTakesThePlaceOfItsPlaceholder(t *testing.T) {
	const declaration = ` xmlns:s="http://www.w3.org/2000/09/xmldsig#"`
	placeholders := []string{`<s:Signature` + declaration + `/>`, `<s:Signature` + declaration + `> <s:SignedInfo><s:Reference URI=""/></s:SignedInfo><s:SignatureValue/></s:Signature>`}
	// In each layout, ! is the placeholder to fill, ? is one to leave, and + is where a signature is appended.
	for layout, options := range map[string]xmlsig.SignOptions{
		`<a><b/>!<c/></a>`:                              {},
		`<a><b>?</b>!</a>`:                              {Inclusive: true},
		`<a><b><c>!</c></b><d/></a>`:                    {XAdES: &xmlsig.XAdES{}},
		`<a><b>?</b><c>?</c>+</a>`:                      {},
		`<a><b>?</b><c>!<d/></c></a>`:                   {Parent: "c"},
		`<a><b/>?<c><d/>+</c></a>`:                      {Parent: "c"},
		`<a>!<b Id="i"/></a>`:                           {ID: "i"},
		`<a><b/>?<b Id="i"/>!<b/>?</a>`:                 {ID: "i", Inclusive: true},
		`<a><b/>?<b Id="i"/>!</a>`:                      {ID: "i", Parent: "a"},
		`<a>?<n><b/>?</n><n><b Id="i"/>!</n>?</a>`:      {ID: "i"},
		`<a><n><b/>?</n><n><b Id="i"><c/>+</b></n></a>`: {ID: "i"},
	} {
		for _, placeholder := range placeholders {
			unsigned := strings.NewReplacer("!", placeholder, "?", placeholder, "+", "").Replace(layout)
			_, err := verify(unsigned, xmlsig.VerifyOptions{})
			check.Equal(t, errors.Is(err, xmlsig.ErrUnsigned), true)

			document := sign(unsigned, pki.Client(), options)
			check.Equal(t, signatureElement.ReplaceAllString(strings.ReplaceAll(document, placeholder, "?"), "!"), strings.ReplaceAll(layout, "+", "!"))
			_, err = verify(document, xmlsig.VerifyOptions{ID: options.ID})
			check.OK(t, err)
		}
	}
}

func TestAPlaceholderKeepsItsID(t *testing.T) {
	document := sign(`<a><Signature xmlns="http://www.w3.org/2000/09/xmldsig#" Id="s1"/></a>`, pki.Client(), xmlsig.SignOptions{XAdES: &xmlsig.XAdES{}})
	check.Contains(t, document, ` Id="s1">`, ` Target="#s1">`)
}

func TestNoPrefix(t *testing.T) {
	for _, options := range []xmlsig.SignOptions{
		{NoPrefix: true}, {NoPrefix: true, ID: "i1", Parent: "Batch", Inclusive: true}, {NoPrefix: true, XAdES: &xmlsig.XAdES{Roles: []string{"<ds:a>"}}},
	} {
		document := sign(batch, pki.Client(), options)
		check.Contains(t, document, `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"`, "<X509Certificate>")
		check.Equal(t, regexp.MustCompile(`</?ds:|xmlns:ds`).FindString(document), "")
		check.Contains(t, check.Must(verify(document, xmlsig.VerifyOptions{ID: options.ID})), ">12.50<")
	}
}
