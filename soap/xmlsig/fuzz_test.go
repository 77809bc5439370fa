package xmlsig_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

// FuzzVerify looks for a panic, and for a change to a document that leaves its signature standing.
func FuzzVerify(f *testing.F) {
	f.Add(signEPES())
	f.Add(withTransforms(filter("subtract", "//sig:Signature")))
	options := xmlsig.VerifyOptions{Roots: pki.Roots()}
	f.Fuzz(func(t *testing.T, document string) {
		content, err := verify(document, options)
		if err == nil && !strings.Contains(content, ">12.50</Total>") && !strings.Contains(content, "<Total>1</Total>") {
			t.Errorf("accepted %s", content)
		}
	})
}
