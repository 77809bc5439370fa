package dsig

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
)

func TestAgreesWithLibxml2(t *testing.T) {
	elements := rapid.Custom(func(t *rapid.T) string { return randomElement(t, 0, true) })
	document := "<?first?><all>"
	for seed := range 300 {
		document += elements.Example(seed) + "<!-- \r\n-->\n"
	}
	document += "</all><?last  one ?>"
	for flag, form := range map[string]Form{"--c14n": {comments: true}, "--exc-c14n": {Exclusive: true, comments: true}} {
		xmllint := peer.Program(t, "xmllint", flag, "-")
		xmllint.Stdin = strings.NewReader(document)
		check.Equal(t, check.Must(canonical(document, form)), peer.Output(t, xmllint))
	}
}
