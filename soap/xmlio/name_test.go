package xmlio_test

import (
	"encoding/xml"
	"fmt"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

func TestNameFindsItsPrefixAmongMany(t *testing.T) {
	var declarations string
	for i := range 20 {
		declarations += fmt.Sprintf(` xmlns:p%d="urn:%[1]d"`, i)
	}
	var root struct{ Code xmlio.Name }
	check.OK(t, xml.Unmarshal([]byte("<a"+declarations+"><Code>p7:x</Code></a>"), &root))
	check.Equal(t, root.Code, xmlio.Name{Space: "urn:7", Local: "x"})
}
