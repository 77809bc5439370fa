package soap_test

import (
	"io"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestCheckSaysWhichHeaderAProblemIsIn(t *testing.T) {
	request := envelope(ns.Envelope11, `<Session xmlns="urn:example:shop"><id/><extra/></Session>`, strings.Replace(tooManyXML, "ABC", "?", 1))
	seeking := strings.NewReader("skip" + request)
	check.Must(seeking.Seek(int64(len("skip")), io.SeekStart))
	for _, source := range []io.Reader{seeking, once(request)} {
		var paths []string
		check.OK(t, soap.Check(source, shop.SessionElement.Schema, bindings, func(p xsd.Problem) { paths = append(paths, p.Path) }))
		check.Equal(t, paths, []string{"/Header/Session/extra", "/line[1]/sku"})
	}
}
