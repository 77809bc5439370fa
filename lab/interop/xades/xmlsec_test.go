package xades_test

import (
	"crypto"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

// xmlsec runs xmlsec1 in the folder of the keys, and fails the test if that fails.
func xmlsec(t *testing.T, keys, command, document string) string {
	t.Helper()
	cmd := peer.Program(t, "xmlsec1", strings.Fields(command+" --id-attr:Id Info --id-attr:Id SignedProperties -")...)
	cmd.Dir, cmd.Stdin = keys, strings.NewReader(document)
	return peer.Output(t, cmd)
}

func TestXMLSecVerifiesOurs(t *testing.T) {
	keys := keyFolder(t)
	nfe := xmlsig.SignOptions{ID: "i1", Parent: "Invoice", Inclusive: true, NoPrefix: true, Hash: crypto.SHA1}
	withPlaceholder := strings.Replace(invoice, "<Info", `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/><Info`, 1)
	for _, options := range append([]xmlsig.SignOptions{nfe, {XAdES: epes, NoPrefix: true, Inclusive: true}}, ourOptions...) {
		for _, document := range []string{invoice, withPlaceholder} {
			xmlsec(t, keys, "--verify --trusted-pem root.crt", string(check.Must(xmlsig.Sign([]byte(document), pki.Client(), options))))
		}
	}
}

// template returns a XAdES-EPES signature for xmlsec1 to fill in.
func template(transforms string) string {
	const sha256Method = `<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>`
	leaf, encode := pki.Client().Leaf, base64.StdEncoding.EncodeToString
	digest := sha256.Sum256(leaf.Raw)
	return fmt.Sprintf(`<Signature xmlns="http://www.w3.org/2000/09/xmldsig#" xmlns:d="http://www.w3.org/2000/09/xmldsig#" Id="s">
  <SignedInfo>
    <CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/>
    <SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>
    <Reference URI=""><Transforms>%[1]s</Transforms>%[2]s<DigestValue/></Reference>
    <Reference URI="#p" Type="http://uri.etsi.org/01903#SignedProperties">%[2]s<DigestValue/></Reference>
  </SignedInfo>
  <SignatureValue/><KeyInfo><X509Data/></KeyInfo>
  <Object><x:QualifyingProperties xmlns:x="http://uri.etsi.org/01903/v1.3.2#" Target="#s">
    <x:SignedProperties Id="p"><x:SignedSignatureProperties>
      <x:SigningTime>2020-03-02T11:00:00+01:00</x:SigningTime>
      <x:SigningCertificate><x:Cert>
        <x:CertDigest>%[2]s<DigestValue>%[3]s</DigestValue></x:CertDigest>
        <x:IssuerSerial>
          <X509IssuerName>EMAILADDRESS=ca@shop.example, CN=root, O="Bäcker &amp; Co, Ltd"</X509IssuerName>
          <X509SerialNumber>%[4]s</X509SerialNumber>
        </x:IssuerSerial>
      </x:Cert></x:SigningCertificate>
      <x:SignaturePolicyIdentifier><x:SignaturePolicyId>
        <x:SigPolicyId><x:Identifier>%[5]s</x:Identifier></x:SigPolicyId>
        <x:SigPolicyHash>%[2]s<DigestValue>%[6]s</DigestValue></x:SigPolicyHash>
      </x:SignaturePolicyId></x:SignaturePolicyIdentifier>
    </x:SignedSignatureProperties></x:SignedProperties>
  </x:QualifyingProperties></Object>
</Signature>`, transforms, sha256Method, encode(digest[:]), leaf.SerialNumber, policy.ID, encode(policy.Digest))
}

func TestWeVerifyThoseOfXMLSec(t *testing.T) {
	const (
		enveloped = `<Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>`
		exclusive = `<Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>`
		inclusive = `<Transform Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/>`
		xpath     = `<Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"><XPath>%s</XPath></Transform>`
		filter    = `<Transform Algorithm="http://www.w3.org/2002/06/xmldsig-filter2">` +
			`<XPath xmlns="http://www.w3.org/2002/06/xmldsig-filter2" Filter="subtract">%s</XPath></Transform>`
		// other is a second signature, which some of the transforms leave out.
		other = `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><Object>other</Object></Signature>`
	)
	keys := keyFolder(t)
	for transforms, coversOther := range map[string]bool{
		enveloped: true,
		fmt.Sprintf(xpath, "not(ancestor-or-self::d:Signature)"):                                                                               false,
		fmt.Sprintf(xpath, "not(ancestor-or-self::d:Signature)") + exclusive:                                                                   false,
		inclusive + fmt.Sprintf(xpath, "not(ancestor-or-self::d:Signature)"):                                                                   false,
		fmt.Sprintf(filter, "/descendant::d:Signature"):                                                                                        false,
		fmt.Sprintf(filter, "//d:Signature") + exclusive:                                                                                       false,
		fmt.Sprintf(filter, "here()/ancestor::d:Signature[1]"):                                                                                 true,
		fmt.Sprintf(xpath, "count(ancestor-or-self::d:Signature | here()/ancestor::d:Signature[1]) &gt; count(ancestor-or-self::d:Signature)"): true,
	} {
		unsigned := strings.Replace(invoice, "</inv:Invoice>", template(transforms)+other+"</inv:Invoice>", 1)
		document := xmlsec(t, keys, "--sign --privkey-pem client.key,client.crt", unsigned)
		signed, err := xmlsig.Verify([]byte(document), xmlsig.VerifyOptions{Roots: pki.Roots(), Policy: policy})
		check.OK(t, err)
		check.Equal(t, signed.XAdES.SigningTime.Equal(signingTime), true)
		check.Equal(t, strings.Contains(string(signed.XML), ">other<"), coversOther)
	}
}
