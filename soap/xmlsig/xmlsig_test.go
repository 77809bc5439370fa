package xmlsig_test

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

const batch = `<?xml version="1.0"?><?view a?>
<Batch xmlns="urn:b" xmlns:t="urn:t"><Invoice Id="i1"><Extension/><Total kind="t:Net">12.50</Total></Invoice><Note>n</Note></Batch>`

func sign(document string, key tls.Certificate, options xmlsig.SignOptions) string {
	return string(check.Must(xmlsig.Sign([]byte(document), key, options)))
}

func verify(document string, options xmlsig.VerifyOptions) (string, error) {
	if options.Pinned == nil && options.Roots == nil {
		options.Roots = pki.Roots()
	}
	signed, err := xmlsig.Verify([]byte(document), options)
	if err != nil {
		return "", err
	}
	return string(signed.XML), nil
}

var signatureElement = regexp.MustCompile(`<ds:Signature .*</ds:Signature>`)

func TestWhereTheSignatureGoes(t *testing.T) {
	const invoice = `<Invoice xmlns="urn:b" xmlns:t="urn:t" Id="i1"><Extension></Extension><Total kind="t:Net">12.50</Total></Invoice>`
	for place, options := range map[string]xmlsig.SignOptions{
		"</Total>SIGNATURE</Invoice>":      {ID: "i1"},
		"</Note>SIGNATURE</Batch>":         {ID: "i1", Parent: "Batch", Inclusive: true},
		"<Extension>SIGNATURE</Extension>": {ID: "i1", Parent: "Extension", Hash: crypto.SHA512, Prefixes: []string{"#default"}},
	} {
		document := sign(batch, pki.Client(), options)
		check.Contains(t, signatureElement.ReplaceAllString(document, "SIGNATURE"), place)
		check.Equal(t, check.Must(verify(document, xmlsig.VerifyOptions{ID: "i1"})), invoice)
		check.Equal(t, check.Must(verify(strings.Replace(document, ">n<", ">other<", 1), xmlsig.VerifyOptions{Element: "Invoice"})), invoice)
		_, err := verify(document, xmlsig.VerifyOptions{})
		check.Fails(t, err, "no signature is over the element Batch on line 2")
	}
}

func TestWholeDocument(t *testing.T) {
	document := sign(batch, pki.Client(), xmlsig.SignOptions{})
	check.Equal(t, signatureElement.ReplaceAllString(document, ""), batch)
	commented := strings.Replace(document, "12.50", "12<!-- -->.50", 1)
	check.Contains(t, check.Must(verify(commented, xmlsig.VerifyOptions{})), "<?view a?>\n<Batch", ">12.50<")
	for old, changed := range map[string]string{"12.50": "2.50", "<?view a?>": "<?view b?>", `"urn:t"`: `"urn:b"`, "<Note>": "<Note><?p?>"} {
		_, err := verify(strings.Replace(document, old, changed, 1), xmlsig.VerifyOptions{})
		check.Fails(t, err, "has changed since it was signed")
	}
}

func TestOtherCharacterSets(t *testing.T) {
	for _, document := range []string{"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9</a>", "\xff\xfe<\x00a\x00>\x00\xe9\x00<\x00/\x00a\x00>\x00"} {
		check.Equal(t, check.Must(verify(sign(document, pki.Client(), xmlsig.SignOptions{}), xmlsig.VerifyOptions{})), "<a>é</a>")
	}
}

func TestWrappingGainsNothing(t *testing.T) {
	document := sign(batch, pki.Client(), xmlsig.SignOptions{ID: "i1"})
	_, err := verify(strings.Replace(document, "<Invoice ", `<Invoice Id="i1"/><Invoice `, 1), xmlsig.VerifyOptions{ID: "i1"})
	check.Fails(t, err, `more than one element has the ID "i1"`)
	_, err = verify(strings.Replace(document, "<Invoice ", `<Invoice/><Invoice `, 1), xmlsig.VerifyOptions{Element: "Invoice"})
	check.Fails(t, err, `2 elements fit the name "Invoice"`)
	smuggled := strings.Replace(document, "</ds:KeyInfo>", "</ds:KeyInfo><ds:Object><Total>0</Total></ds:Object>", 1)
	check.Lacks(t, check.Must(verify(smuggled, xmlsig.VerifyOptions{ID: "i1"})), ">0<")

	_, err = verify(batch, xmlsig.VerifyOptions{})
	check.Equal(t, errors.Is(err, xmlsig.ErrUnsigned), true)
	_, err = verify(strings.Replace(document, "<?view a?>", `<!DOCTYPE Batch [<!ATTLIST Total free CDATA "yes">]>`, 1), xmlsig.VerifyOptions{ID: "i1"})
	check.Fails(t, err, "document type declaration")
}

func TestTheTrustedOneOfTwoSignaturesCounts(t *testing.T) {
	beside := xmlsig.SignOptions{ID: "i1", Parent: "Batch"}
	document := sign(sign(batch, pki.Issue(nil, "stranger", pki.ECDSAKey()), beside), pki.Client(), beside)
	signed := check.Must(xmlsig.Verify([]byte(document), xmlsig.VerifyOptions{Roots: pki.Roots(), ID: "i1"}))
	check.Equal(t, signed.Signer.Subject.CommonName, "client")
}

func TestTrust(t *testing.T) {
	root := new(pki.Root())
	middle := pki.Issue(root, "middle", pki.ECDSAKey(), pki.AsAuthority)
	chained := pki.Issue(&middle, "chained", check.Must(ecdsa.GenerateKey(elliptic.P521(), rand.Reader)))
	alone := chained
	chained.Certificate = append(chained.Certificate, middle.Certificate[0])
	own := pki.Issue(nil, "own", pki.ECDSAKey())
	weak := pki.Issue(root, "weak", pki.RSAKey(1024))
	encrypting := pki.Issue(root, "e", pki.ECDSAKey(), func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageKeyAgreement })
	for name, c := range map[string]struct {
		key     tls.Certificate
		options xmlsig.VerifyOptions
		refusal string
	}{
		"chain":               {chained, xmlsig.VerifyOptions{}, ""},
		"gap in the chain":    {alone, xmlsig.VerifyOptions{}, "unknown authority"},
		"stranger":            {own, xmlsig.VerifyOptions{}, `the certificate of "CN=own" is refused`},
		"self-signed as root": {own, xmlsig.VerifyOptions{Roots: pki.Pool(own)}, ""},
		"pinned":              {alone, xmlsig.VerifyOptions{Pinned: []*x509.Certificate{own.Leaf, alone.Leaf}}, ""},
		"issuer pinned":       {chained, xmlsig.VerifyOptions{Pinned: []*x509.Certificate{middle.Leaf}}, "not one of those that are pinned"},
		"no roots":            {own, xmlsig.VerifyOptions{Pinned: []*x509.Certificate{}}, "nobody is trusted"},
		"expired":             {own, xmlsig.VerifyOptions{Pinned: []*x509.Certificate{own.Leaf}, Time: own.Leaf.NotAfter.Add(time.Second)}, "expired"},
		"not yet valid":       {chained, xmlsig.VerifyOptions{Time: time.Unix(0, 0)}, "not valid before"},
		"weak key":            {weak, xmlsig.VerifyOptions{}, "VerifyOptions.AllowWeak"},
		"weak key allowed":    {weak, xmlsig.VerifyOptions{AllowWeak: true}, ""},
		"not for signing":     {encrypting, xmlsig.VerifyOptions{}, "does not allow its key to sign"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := verify(sign(batch, c.key, xmlsig.SignOptions{}), c.options); c.refusal == "" {
				check.OK(t, err)
			} else {
				check.Fails(t, err, c.refusal)
			}
		})
	}
}

func TestSignSaysWhatIsWrong(t *testing.T) {
	mismatched := tls.Certificate{Certificate: pki.Client().Certificate, PrivateKey: pki.Server().PrivateKey}
	for refusal, key := range map[string]tls.Certificate{
		"is empty":                {},
		"not a crypto.Signer":     {Certificate: pki.Client().Certificate},
		"does not belong":         mismatched,
		"only with RSA and ECDSA": pki.Issue(nil, "ed", ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))),
	} {
		_, err := xmlsig.Sign([]byte(batch), key, xmlsig.SignOptions{})
		check.Fails(t, err, refusal)
	}
	for refusal, options := range map[string]xmlsig.SignOptions{
		`no element has the ID "i2"`: {ID: "i2"},
		"check SignOptions.Parent":   {ID: "i1", Parent: "Note"},
		"cannot sign with MD5":       {Hash: crypto.MD5},
		"is neither a prefix":        {Prefixes: []string{`"`}},
		"leave out Prefixes":         {Inclusive: true, Prefixes: []string{"t"}},
	} {
		_, err := xmlsig.Sign([]byte(batch), pki.Client(), options)
		check.Fails(t, err, refusal)
	}
}
