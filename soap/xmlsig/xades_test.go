package xmlsig_test

import (
	"crypto"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"encoding/base64"
	"math/big"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

var (
	signingTime  = time.Date(2020, time.March, 2, 10, 0, 0, 0, time.UTC)
	policyDigest = sha1.Sum([]byte("policy"))
	policy       = xmlsig.Policy{ID: "urn:oid:1.2.3", Hash: crypto.SHA1, Digest: policyDigest[:], URL: "https://tax.example/policy?a&b"}
)

func signEPES() string {
	return sign(batch, pki.Client(), xmlsig.SignOptions{XAdES: &xmlsig.XAdES{SigningTime: signingTime, Policy: &policy}})
}

func TestPropertiesComeBack(t *testing.T) {
	want := &xmlsig.XAdES{SigningTime: signingTime, Policy: &policy, Roles: []string{"emisor", "<a> & t:b"}}
	for _, options := range []xmlsig.SignOptions{{}, {Inclusive: true, Hash: crypto.SHA512}, {ID: "i1", Parent: "Extension"}} {
		options.XAdES = want
		document := sign(batch, pki.Client(), options)
		signed := check.Must(xmlsig.Verify([]byte(document), xmlsig.VerifyOptions{Roots: pki.Roots(), ID: options.ID, Policy: &policy}))
		check.Equal(t, signed.XAdES, want)
		check.Lacks(t, string(signed.XML), "Signature")
	}
	before := time.Now().Truncate(time.Second)
	bes := sign(batch, pki.Client(), xmlsig.SignOptions{XAdES: &xmlsig.XAdES{}})
	got := check.Must(xmlsig.Verify([]byte(bes), xmlsig.VerifyOptions{Roots: pki.Roots()})).XAdES
	check.Equal(t, got.Policy == nil && !got.SigningTime.Before(before), true)

	plain := sign(batch, pki.Client(), xmlsig.SignOptions{})
	check.Equal(t, check.Must(xmlsig.Verify([]byte(plain), xmlsig.VerifyOptions{Roots: pki.Roots()})).XAdES, nil)
}

func issuerSerialV2(serial *big.Int) string {
	name := asn1.RawValue{Class: asn1.ClassContextSpecific, Tag: 4, IsCompound: true, Bytes: pki.Client().Leaf.RawIssuer}
	der := check.Must(asn1.Marshal(struct {
		Names  []asn1.RawValue
		Serial *big.Int
	}{[]asn1.RawValue{name}, serial}))
	return "<xades:IssuerSerialV2>" + base64.StdEncoding.EncodeToString(der) + "</xades:IssuerSerialV2>"
}

func TestPropertiesAreHeldToTheSigner(t *testing.T) {
	const (
		issuer       = `(<ds:X509IssuerName>)[^<]*`
		at           = `2020-03-02T10:00:00Z`
		issuerSerial = `<xades:IssuerSerial>.*</xades:IssuerSerial>`
		certificate  = `<xades:SigningCertificate>.*</xades:SigningCertificate>`
	)
	another := sha256.Sum256(pki.Server().Leaf.Raw)
	for name, c := range map[string]struct{ pattern, replacement, refusal string }{
		"another digest":    {`(<xades:CertDigest>.*?<ds:DigestValue>)[^<]*`, "${1}" + base64.StdEncoding.EncodeToString(another[:]), "the digest of another certificate"},
		"no digest":         {`<xades:CertDigest>.*</xades:CertDigest>`, "", "the Cert has no CertDigest"},
		"another serial":    {`(<ds:X509SerialNumber>)[^<]*`, "${1}7", `the serial number "7"`},
		"another issuer":    {issuer, "${1}CN=other", `the issuer "CN=other"`},
		"part of an issuer": {issuer, "${1}CN=root", `the issuer "CN=root"`},
		"issuer of .NET":    {issuer, `${1}E=ca@shop.example, CN=root, O="Bäcker &amp; Co, Ltd"`, ""},
		"issuer of OpenSSL": {issuer, `${1}O=B\C3\A4cker &amp; Co\, Ltd,CN=root,emailAddress=ca@shop.example`, ""},
		"encoded issuer":    {issuerSerial, issuerSerialV2(pki.Client().Leaf.SerialNumber), ""},
		"wrong encoded one": {issuerSerial, issuerSerialV2(big.NewInt(7)), "the IssuerSerialV2 is not"},
		"version 2":         {`SigningCertificate>`, "SigningCertificateV2>", ""},
		"version 1.2.2":     {`v1\.3\.2`, "v1.2.2", ""},
		"only the KeyInfo":  {certificate, "", ""},
		"no certificate":    {certificate + `|<ds:Reference URI="#KeyInfo.*?</ds:Reference>`, "", "certificate is not signed"},
		"too early":         {at, "1998-01-01T00:00:00Z", "outside the validity of the certificate"},
		"the year 1":        {at, "0001-01-01T00:00:00Z", "outside the validity of the certificate"},
		"in the future":     {at, time.Now().Add(time.Hour).Format(time.RFC3339), "is in the future"},
		"local time":        {at, time.Now().UTC().Add(9 * time.Hour).Format("2006-01-02T15:04:05.000"), ""},
		"not a time":        {at, "yesterday", `the SigningTime "yesterday" is not`},
		"two times":         {`<xades:SigningTime>.*</xades:SigningTime>`, "$0$0", "more than one SigningTime"},
		"another target":    {`Target="[^"]*"`, `Target="#other"`, `have the target "#other"`},
		"not covered":       {`<ds:Reference Type=.*?</ds:Reference>`, "", "no reference of the signature covers"},
		"moved away":        {`xades:QualifyingProperties`, "xades:Other", "are not among the QualifyingProperties"},
		"a second set":      {`</xades:SignedProperties>`, "$0<xades:SignedProperties/>", "more than one SignedProperties"},
	} {
		t.Run(name, func(t *testing.T) {
			document := signEPES()
			changed := regexp.MustCompile(c.pattern).ReplaceAllString(document, c.replacement)
			check.Equal(t, changed != document, true)
			if _, err := verify(signAgain(changed), xmlsig.VerifyOptions{}); c.refusal == "" {
				check.OK(t, err)
			} else {
				check.Fails(t, err, "XAdES: ", c.refusal)
			}
		})
	}
	_, err := verify(strings.Replace(signEPES(), "2020-03", "2020-04", 1), xmlsig.VerifyOptions{})
	check.Fails(t, err, "xades:SignedProperties on line 2 has changed")
}

func TestRenamingTheirWrapperDoesNotSkipTheProperties(t *testing.T) {
	for _, typ := range []string{` Type="http://uri.etsi.org/01903/v1.2.2#SignedProperties"`, ""} {
		document := signAgain(strings.Replace(signEPES(), ` Type="http://uri.etsi.org/01903#SignedProperties"`, typ, 1))
		_, err := verify(document, xmlsig.VerifyOptions{Policy: &policy})
		check.OK(t, err)
		_, err = verify(strings.ReplaceAll(document, "QualifyingProperties", "Other"), xmlsig.VerifyOptions{})
		check.Fails(t, err, "are not among the QualifyingProperties")
	}
}

func TestThePropertiesChooseAmongCertificatesOfOneKey(t *testing.T) {
	old := pki.Issue(new(pki.Root()), "old", pki.Client().PrivateKey.(crypto.Signer)).Leaf
	signed := check.Must(xmlsig.Verify([]byte(signEPES()), xmlsig.VerifyOptions{Pinned: []*x509.Certificate{old, pki.Client().Leaf}}))
	check.Equal(t, signed.Signer.Subject.CommonName, "client")
}

func TestDemandingAPolicy(t *testing.T) {
	_, err := verify(signEPES(), xmlsig.VerifyOptions{Policy: &xmlsig.Policy{ID: policy.ID}})
	check.OK(t, err)
	for refusal, demanded := range map[string]xmlsig.Policy{
		`names the policy "urn:oid:1.2.3", want "urn:other"`: {ID: "urn:other"},
		"another digest of the policy":                       {ID: policy.ID, Hash: crypto.SHA1, Digest: make([]byte, sha1.Size)},
		"is not made with SHA-256":                           {ID: policy.ID, Digest: make([]byte, sha256.Size)},
	} {
		_, err := verify(signEPES(), xmlsig.VerifyOptions{Policy: &demanded})
		check.Fails(t, err, refusal)
	}
	for _, options := range []xmlsig.SignOptions{{}, {XAdES: &xmlsig.XAdES{}}} {
		_, err := verify(sign(batch, pki.Client(), options), xmlsig.VerifyOptions{Policy: &policy})
		check.Fails(t, err, "names no policy")
	}
}

func TestSignRefusesWrongProperties(t *testing.T) {
	for refusal, properties := range map[string]xmlsig.XAdES{
		"outside the validity":          {SigningTime: time.Unix(0, 0)},
		"XAdES.Policy: the ID is empty": {Policy: &xmlsig.Policy{}},
		"the Digest has 20 bytes":       {Policy: &xmlsig.Policy{ID: "urn:p", Digest: policy.Digest}},
		"cannot sign with MD5":          {Policy: &xmlsig.Policy{ID: "urn:p", Hash: crypto.MD5}},
		"that XML does not allow":       {Roles: []string{"a\x00"}},
	} {
		_, err := xmlsig.Sign([]byte(batch), pki.Client(), xmlsig.SignOptions{XAdES: &properties})
		check.Fails(t, err, refusal)
	}
}
