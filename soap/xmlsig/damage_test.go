package xmlsig_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/pki"
	"github.com/wsdlc/wsdlc/soap/xmlsig"
)

// TestDamageIsRefusedOrChangesNothing drops, renames and copies elements at random.
func TestDamageIsRefusedOrChangesNothing(t *testing.T) {
	r, options := rand.New(rand.NewPCG(1, 2)), xmlsig.VerifyOptions{Roots: pki.Roots()}
	for _, document := range []string{signEPES(), withTransforms(filter("subtract", "//sig:Signature"))} {
		want := check.Must(xmlsig.Verify([]byte(document), options))
		starts := regexp.MustCompile(`<([\w:]+)[^>]*>`).FindAllStringSubmatchIndex(document, -1)
		for range 400 {
			at := starts[r.IntN(len(starts))]
			start, end, name := at[0], at[1], document[at[2]:at[3]]
			if document[end-2] != '/' {
				end += strings.Index(document[end:], "</"+name+">") + len("</"+name+">")
			}
			element, rest := document[start:end], document[:start]+document[end:]
			place := starts[r.IntN(len(starts))][0]
			damaged := []string{
				rest,
				document[:start] + strings.ReplaceAll(element, name, name+"V2") + document[end:],
				string(slices.Insert([]byte(document), place, []byte(element)...)),
			}[r.IntN(3)]
			if got, err := xmlsig.Verify([]byte(damaged), options); err == nil {
				check.Equal(t, string(got.XML), string(want.XML))
				check.Equal(t, got.XAdES, want.XAdES)
			}
		}
	}
}
