package printable_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestXMLKeepsTheMeaning(t *testing.T) {
	got := printable.XML([]byte("<r a='\u202e'>é\u009b\n<![CDATA[\u009b]]><!--\u202e--></r>"))
	check.Equal(t, string(got), "<r a='&#x202E;'>é&#x9B;\n<![CDATA[\u009b]]><!--\u202e--></r>")
}
