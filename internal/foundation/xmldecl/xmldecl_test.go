package xmldecl_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestEncoding(t *testing.T) {
	for _, test := range []struct{ document, atStart, anywhere string }{
		{`<?xml version="1.0" encoding="ISO-8859-1"?><a/>`, "ISO-8859-1", "ISO-8859-1"},
		{"\n <?xml version='1.0'\nencoding = 'GBK' standalone='yes'?>", "GBK", "GBK"},
		{`<?xml version="1.0"?><a encoding="GBK"/>`, "", ""},
		{`<?xml-stylesheet encoding="GBK"?>`, "", ""},
		{`Warning: <?xml <b></b><?xml version="1.0" encoding="GBK"?>`, "", "GBK"},
		{`- <?xml version="1.0" encoding="{charset}"?>`, "", ""},
		{`<?xml`, "", ""},
	} {
		name, offset := xmldecl.Encoding([]byte(test.document))
		check.Equal(t, name, test.atStart)
		check.Equal(t, test.document[offset:offset+len(name)], test.atStart)
		check.Equal(t, xmldecl.LateEncoding([]byte(test.document)), test.anywhere)
	}
}
