package soap_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func TestLenientClientFindsAFaultThatIsOutOfPlace(t *testing.T) {
	const content = `<faultcode>e:Server</faultcode><faultstring>half way</faultstring>`
	for _, body := range []string{receiptXML + `<e:Fault>` + content + `</e:Fault>`, `<Fault>` + content + `</Fault>`} {
		_, err := place(t, start(t, answering(200, envelope11(body))))
		check.Equal(t, check.As[*soap.Fault](t, err).Reason, "half way")
	}
}

func TestUnderstoodHeaderIsNotTakenForItsNamesake(t *testing.T) {
	url := start(t, answering(200, envelope(ns.Envelope11, `<Trace xmlns="urn:other"><step/></Trace>`, receiptXML)))
	var response soap.Response
	check.Must(place(t, url, soap.WithUnderstoodHeaders(xsd.QName{Space: "urn:other", Local: "Trace"}), soap.ReadResponse(&response)))
	check.Equal(t, response.Deviations, nil)
	check.Equal(t, response.Headers[0].Element.Name().Space, "urn:other")
}

func TestAttachmentByItsLocation(t *testing.T) {
	body := "--b\r\nContent-Type: text/xml\r\n\r\n" + envelope11(`<File xmlns="urn:example:shop"><name/><data href="a.bin"/></File>`) +
		"\r\n--b\r\nContent-Location: a.bin\r\n\r\nbytes\r\n--b--\r\n"
	url := start(t, answering(200, body, "Content-Type", `multipart/related; type="text/xml"; boundary=b`))
	check.Equal(t, check.Must(shop.NewShopClient(url).Echo(t.Context(), &shop.File{})).Data, [][]byte{[]byte("bytes")})
}
