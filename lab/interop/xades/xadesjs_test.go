// Package xades_test exchanges XAdES signatures with xadesjs and xmlsec1.
package xades_test

import (
	"bytes"
	"crypto"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

const invoice = `<inv:Invoice xmlns:inv="urn:i" xmlns:unused="urn:u" version="1">
  <Info Id="i1"><Seller>Bäcker &amp; Co</Seller><Total>12.50</Total></Info>
</inv:Invoice>`

var (
	signingTime  = time.Date(2020, time.March, 2, 10, 0, 0, 0, time.UTC)
	policyDigest = sha256.Sum256([]byte("policy"))
	policy       = &xmlsig.Policy{ID: "urn:oid:1.2.3", Hash: crypto.SHA256, Digest: policyDigest[:], URL: "https://tax.example/policy"}
	bes          = &xmlsig.XAdES{SigningTime: signingTime}
	epes         = &xmlsig.XAdES{SigningTime: signingTime, Policy: policy, Roles: []string{"emisor"}}
)

var ourOptions = []xmlsig.SignOptions{
	{XAdES: bes}, {XAdES: epes}, {XAdES: epes, Inclusive: true}, {XAdES: bes, NoPrefix: true}, {XAdES: epes, ID: "i1", Parent: "Invoice"},
}

func keyFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	check.OK(t, pki.WriteFiles(folder))
	return folder
}

type job struct {
	Document string          `json:"document"`
	Options  json.RawMessage `json:"options,omitempty"`
}

func xadesjs(t *testing.T, command string, jobs []job) (results []string) {
	t.Helper()
	cmd := peer.Node(t, "xadesjs", check.Must(filepath.Abs("testdata/xades.js")), command)
	cmd.Dir, cmd.Stdin = keyFolder(t), bytes.NewReader(check.Must(json.Marshal(jobs)))
	check.OK(t, json.Unmarshal([]byte(peer.Output(t, cmd)), &results))
	check.Equal(t, len(results), len(jobs))
	return results
}

func TestXAdESJSVerifiesOurs(t *testing.T) {
	var jobs []job
	for _, options := range ourOptions {
		if options.XAdES == epes { // xadesjs cannot read the URL of a policy, though it writes one
			options.XAdES = &xmlsig.XAdES{SigningTime: signingTime, Roles: epes.Roles, Policy: &xmlsig.Policy{ID: policy.ID, Digest: policy.Digest}}
		}
		document := string(check.Must(xmlsig.Sign([]byte(invoice), pki.Client(), options)))
		jobs = append(jobs, job{Document: document}, job{Document: strings.Replace(document, "2020-03", "2020-04", 1)})
	}
	results, leaf := xadesjs(t, "verify", jobs), pki.Client().Leaf
	for i, options := range ourOptions {
		want := fmt.Sprintf("2020-03-02T10:00:00.000Z %x %s", sha256.Sum256(leaf.Raw), leaf.SerialNumber)
		if options.XAdES.Policy != nil {
			want += " " + policy.ID
		}
		check.Equal(t, results[2*i], want)
		check.Contains(t, results[2*i+1], "refused")
	}
}

func TestWeVerifyThoseOfXAdESJS(t *testing.T) {
	explicit := fmt.Sprintf(`"signerRole": {"claimed": ["emisor"]}, "policy": {"identifier": {"value": %q}, "hash": "SHA-256", "digestValue": %s, "qualifiers": [%q]}`,
		policy.ID, check.Must(json.Marshal(policy.Digest)), policy.URL)
	cases := []struct {
		options string
		want    *xmlsig.XAdES
	}{
		{`"form": "exc-c14n", "certificateAs": "signingCertificate"`, bes},
		{`"form": "c14n", "certificateAs": "signingCertificate", ` + explicit, epes},
		{`"form": "c14n", "certificateAs": "signingCertificateV2", "policy": true`, &xmlsig.XAdES{SigningTime: signingTime, Policy: &xmlsig.Policy{}}},
	}
	var jobs []job
	for _, c := range cases {
		jobs = append(jobs, job{invoice, json.RawMessage(`{"signingTime": {"value": "2020-03-02T10:00:00Z"}, ` + c.options + `}`)})
	}
	for i, document := range xadesjs(t, "sign", jobs) {
		signed, err := xmlsig.Verify([]byte(document), xmlsig.VerifyOptions{Roots: pki.Roots(), Policy: cases[i].want.Policy})
		check.OK(t, err)
		check.Equal(t, signed.XAdES, cases[i].want)
		check.Contains(t, string(signed.XML), "<Total>12.50</Total>")
	}
}
