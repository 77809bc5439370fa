package signatures_test

import (
	"bytes"
	"crypto"
	"crypto/tls"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

// invoice has what canonical forms most often get wrong.
const invoice = `<?xml version="1.0" encoding="UTF-8"?>
<?view as="table"?><!-- first -->
<Batch xmlns="urn:b" xmlns:p="urn:1" xmlns:q="urn:2" xmlns:t="urn:t" xml:lang="de">` + "\r\n" + `
  <Invoice Id="i1" q:a="1" p:z='"&#9;
'><Total kind="t:Net">12<!-- c -->.50&#13;<![CDATA[<&>]]><?p d?>é</Total><p:Line xmlns:p="urn:3" xmlns=""><Free/></p:Line></Invoice>
</Batch>
<?last?>`

const (
	exclusive = "http://www.w3.org/2001/10/xml-exc-c14n#"
	inclusive = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
	enveloped = `<Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>`
)

// xmlsec runs xmlsec1 in the folder of the keys, and fails the test if that fails.
func xmlsec(t *testing.T, keys, command, document string) string {
	t.Helper()
	args := strings.Fields(command)
	for _, element := range []string{"Invoice", "Body", "Timestamp"} {
		args = append(args, "--id-attr:Id", element)
	}
	cmd := peer.Program(t, "xmlsec1", append(args, "-")...)
	cmd.Dir, cmd.Stdin = keys, strings.NewReader(document)
	return peer.Output(t, cmd)
}

// template gives a signature for xmlsec1 to fill in.
func template(form, algorithm, transforms string, uris ...string) string {
	var references string
	for _, uri := range uris {
		references += `<Reference URI="` + uri + `"><Transforms>` + transforms + `</Transforms>` +
			`<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference>`
	}
	return `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo> <!-- in SignedInfo --> <CanonicalizationMethod Algorithm="` + form + `"/>` +
		`<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#` + algorithm + `"/>` + references +
		`</SignedInfo><SignatureValue/><KeyInfo><X509Data/></KeyInfo></Signature>`
}

func transform(algorithm string) string { return `<Transform Algorithm="` + algorithm + `"/>` }

func TestXMLSecVerifiesOurDocuments(t *testing.T) {
	keys := keyFolder(t)
	for _, options := range []xmlsig.SignOptions{
		{}, {Inclusive: true, Hash: crypto.SHA384}, {ID: "i1", Prefixes: []string{"#default", "q"}},
		{ID: "i1", Inclusive: true, Parent: "Batch"}, {Parent: "Free", Inclusive: true, Hash: crypto.SHA512},
	} {
		for _, key := range []tls.Certificate{pki.Client(), curve()} {
			xmlsec(t, keys, "--verify --trusted-pem root.crt", string(check.Must(xmlsig.Sign([]byte(invoice), key, options))))
		}
	}
}

func TestWeVerifyDocumentsOfXMLSec(t *testing.T) {
	keys := keyFolder(t)
	for _, form := range []string{inclusive, inclusive + "#WithComments", exclusive, exclusive + "WithComments", "http://www.w3.org/2006/12/xml-c14n11"} {
		for _, c := range []struct{ key, algorithm, id, transforms string }{
			{"client", "rsa-sha256", "", enveloped + transform(form)},
			{"curve", "ecdsa-sha384", "i1", enveloped + transform(form)},
			{"client", "rsa-sha512", "i1", enveloped},
		} {
			signature := template(form, c.algorithm, c.transforms, strings.TrimSuffix("#"+c.id, "#"))
			document := xmlsec(t, keys, fmt.Sprintf("--sign --privkey-pem %s.key,%[1]s.crt", c.key), strings.Replace(invoice, "</Invoice>", signature+"</Invoice>", 1))
			signed, err := xmlsig.Verify([]byte(document), xmlsig.VerifyOptions{Roots: pki.Roots(), ID: c.id})
			check.OK(t, err)
			check.Contains(t, string(signed.XML), "12.50&#xD;&lt;&amp;&gt;<?p d?>é")
		}
	}
}

func TestXMLSecSignsARequestAndVerifiesTheReply(t *testing.T) {
	const oasis = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-"
	keys := keyFolder(t)
	request := xmlsec(t, keys, "--sign --privkey-pem client.key,client.crt", `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"
	    xmlns:u="`+oasis+`utility-1.0.xsd"><Header><Security xmlns="`+oasis+`secext-1.0.xsd">
	  <u:Timestamp u:Id="t"><u:Created>`+time.Now().Format(time.RFC3339)+`</u:Created></u:Timestamp>`+
		template(exclusive, "rsa-sha256", transform(exclusive), "#t", "#b")+`</Security></Header>
	  <Body u:Id="b"><File xmlns="urn:example:shop"><name>a&#13;b</name><data>AA==</data></File></Body></Envelope>`)
	response, err := http.Post(ourServer(t), "text/xml", strings.NewReader(request))
	check.OK(t, err)
	defer response.Body.Close()
	reply := string(check.Must(io.ReadAll(response.Body)))
	check.Contains(t, reply, ">a&#13;b<")
	xmlsec(t, keys, "--verify --pubkey-cert-pem server.crt", reply)
}

func TestXMLSecVerifiesMTOMOnceItIsRebuilt(t *testing.T) {
	sent := make(chan []byte, 1)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { sent <- check.Must(io.ReadAll(r.Body)) }))
	defer server.Close()
	content := bytes.Repeat([]byte{0, 255, 7}, 100)
	_, _ = shop.NewShopClient(server.URL, signing(), soap.WithMTOM(0)).Echo(t.Context(), &shop.File{Data: [][]byte{content}}) // no reply comes

	envelope := regexp.MustCompile(`<soap:Envelope.*</soap:Envelope>`).FindString(string(<-sent))
	check.Contains(t, envelope, "<xop:Include ")
	rebuilt := regexp.MustCompile(`<xop:Include [^>]*>`).ReplaceAllString(envelope, base64.StdEncoding.EncodeToString(content))
	xmlsec(t, keyFolder(t), "--verify --pubkey-cert-pem client.crt", rebuilt)
}
