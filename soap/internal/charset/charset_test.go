package charset

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestOnlyANameInTheDeclarationOverrulesALabel(t *testing.T) {
	for declared, want := range map[string]string{"GBK": "GBK", "GBK;": "GBK", "{charset}": "", "": ""} {
		document := `<?xml version="1.0" encoding="` + declared + `"?><a>` + "\xE9</a>"
		check.Equal(t, overrule([]byte(document), "iso-8859-1"), want)
	}
}
