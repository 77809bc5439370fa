package xmlsig_test

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/tls"
	"encoding/base64"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

var signatureValue = regexp.MustCompile(`<ds:SignatureValue>[^<]*`)

// signAgain mends the digest of the properties and the value of a signature that the client made
// and a test has edited. That gives what another signer might write.
func signAgain(document string) string {
	digest := func(local string) []byte {
		parsed := check.Must(dsig.Parse([]byte(document), dsig.Limits{}, func(e dsig.Candidate) bool { return e.Name.Local == local }))
		hash := sha256.New()
		if len(parsed.Kept) == 0 || parsed.Canonicalize(hash, dsig.Selection{Element: parsed.Kept[0].Span}, dsig.Form{Exclusive: true}, nil) != nil {
			return nil
		}
		return hash.Sum(nil)
	}
	propertiesDigest := regexp.MustCompile(`(URI="#SignedProperties.*?<ds:DigestValue>)[^<]*`)
	document = propertiesDigest.ReplaceAllString(document, "${1}"+base64.StdEncoding.EncodeToString(digest("SignedProperties")))
	value := check.Must(pki.Client().PrivateKey.(crypto.Signer).Sign(rand.Reader, digest("SignedInfo"), crypto.SHA256))
	return signatureValue.ReplaceAllString(document, "<ds:SignatureValue>"+base64.StdEncoding.EncodeToString(value))
}

const enveloped = `<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>`

func xpath(expression string) string {
	return `<ds:Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"><ds:XPath>` + expression + `</ds:XPath></ds:Transform>`
}

func filter(operation, expression string) string {
	const uri = "http://www.w3.org/2002/06/xmldsig-filter2"
	return `<ds:Transform Algorithm="` + uri + `"><XPath xmlns="` + uri + `" Filter="` + operation + `">` + expression + `</XPath></ds:Transform>`
}

func withTransforms(transforms string) string {
	const receipt = `<Receipt xmlns:sig="http://www.w3.org/2000/09/xmldsig#" xmlns:other="urn:o"><Total>1</Total><In><Seal></Seal></In></Receipt>`
	return signAgain(strings.Replace(sign(receipt, pki.Client(), xmlsig.SignOptions{Parent: "Seal"}), enveloped, transforms, 1))
}

func TestXPathThatLeavesOutSignatures(t *testing.T) {
	const inclusive = `<ds:Transform Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/>`
	const content = "<Receipt><Total>1</Total><In><Seal></Seal></In></Receipt>"
	for transforms, leavesOutAll := range map[string]bool{
		xpath("not(ancestor-or-self::ds:Signature)"):                                                                                 true,
		xpath("\n not ( ancestor-or-self :: sig:Signature ) "):                                                                       true,
		inclusive + enveloped + xpath("not(ancestor-or-self::ds:Signature)"):                                                         true,
		filter("subtract", "/descendant::ds:Signature"):                                                                              true,
		filter("subtract", "//sig:Signature"):                                                                                        true,
		filter("subtract", "here()/ancestor::ds:Signature[1]"):                                                                       false,
		xpath("count(ancestor-or-self::ds:Signature | here()/ancestor::ds:Signature[1]) &gt; count(ancestor-or-self::ds:Signature)"): false,
	} {
		document := withTransforms(transforms)
		check.Equal(t, check.Must(verify(document, xmlsig.VerifyOptions{})), content)
		_, err := verify(strings.Replace(document, ">1<", ">2<", 1), xmlsig.VerifyOptions{})
		check.Fails(t, err, "has changed since it was signed")

		got, err := verify(strings.Replace(document, "<In>", "<sig:Signature><Total>2</Total></sig:Signature><In>", 1), xmlsig.VerifyOptions{})
		if leavesOutAll {
			check.Equal(t, got, content)
		} else {
			check.Fails(t, err, "has changed since it was signed")
		}
	}
}

func TestAnyOtherXPathIsRefused(t *testing.T) {
	rebound := strings.Replace(xpath("not(ancestor-or-self::sig:Signature)"), "<ds:XPath", `<ds:XPath xmlns:sig="urn:o"`, 1)
	two := strings.Replace(filter("subtract", "//ds:Signature"), "</XPath>", `</XPath><XPath xmlns="http://www.w3.org/2002/06/xmldsig-filter2" Filter="subtract">//Total</XPath>`, 1)
	for _, transforms := range []string{
		xpath("not(ancestor-or-self::other:Signature)"), xpath("not(ancestor-or-self::Signature)"), xpath("not(ancestor-or-self::unbound:Signature)"),
		xpath("not(ancestor-or-self::ds:SignatureValue)"), xpath("not(ancestor-or-self::ds:Signature) and not(self::Total)"), xpath("//ds:Signature"),
		filter("intersect", "//ds:Signature"), filter("subtract", "//ds:Signature | //Total"),
		enveloped + xpath("true()"), xpath(""), rebound, two,
	} {
		_, err := verify(withTransforms(transforms), xmlsig.VerifyOptions{})
		check.Fails(t, err, "transform", "is not accepted")
	}
}

func TestUnsupportedAlgorithmsAreNamed(t *testing.T) {
	document := sign(batch, pki.Client(), xmlsig.SignOptions{})
	for refusal, change := range map[string][2]string{
		"uses SHA-224, which is not supported":        {"#rsa-sha256", "#rsa-sha224"},
		`#dsa-sha256" is not supported`:               {"#rsa-sha256", "#dsa-sha256"},
		`xmlenc#ripemd160" is not supported`:          {"xmlenc#sha256", "xmlenc#ripemd160"},
		"is an HMAC, which is not accepted, only RSA": {"#rsa-sha256", "#hmac-sha256"},
	} {
		_, err := verify(strings.Replace(document, change[0], change[1], 1), xmlsig.VerifyOptions{})
		check.Fails(t, err, refusal)
	}
}

func TestShortKeysAreNamed(t *testing.T) {
	var short tls.Certificate
	var document string
	t.Run("by a signer that allows them", func(t *testing.T) {
		t.Setenv("GODEBUG", "rsa1024min=0")
		short = pki.Issue(new(pki.Root()), "short", check.Must(rsa.GenerateKey(rand.Reader, 512)))
		document = sign(batch, short, xmlsig.SignOptions{})
	})
	for _, allowWeak := range []bool{false, true} {
		_, err := verify(document, xmlsig.VerifyOptions{AllowWeak: allowWeak})
		check.Fails(t, err, "CN=short", "too short: it has 512 bits")
	}
	_, err := xmlsig.Sign([]byte(batch), short, xmlsig.SignOptions{})
	check.Fails(t, err, "too short: it has 512 bits")
}
