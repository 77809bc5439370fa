package soap_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

const (
	multipartType = `Multipart/Related; boundary=b; type=application/xop+xml; start="<root>"; start-info=text/xml`
	// The root comes last, the attachment is used twice, and its Content-ID needs escaping.
	multipartBody = "preamble\r\n--b\r\nContent-ID: <a/1@x>\r\nContent-Transfer-Encoding: base64\r\n\r\nAP8=\r\n" +
		"--b\r\nContent-Type: application/xop+xml; charset=iso-8859-1; type=\"text/xml\"\r\nContent-ID: <root>\r\n\r\n" +
		`<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:x="http://www.w3.org/2004/08/xop/include"><e:Body>` +
		"<File xmlns=\"urn:example:shop\"><name>\xe9</name>" + `<data> <x:Include href="cid:a%2F1@x"/> </data><data><x:Include href="cid:a/1@x"/></data>` +
		"</File></e:Body></e:Envelope>\r\n--b--"
)

func TestMTOMBothWays(t *testing.T) {
	seen, url := record(t, shop.NewShopHandler(shop.Store{}))
	file := &shop.File{Name: "n", Data: [][]byte{[]byte("\r\n--\x00\xff large enough\r\n"), {1}, {}}}
	for _, binding := range bindings {
		var response soap.Response
		got, err := shop.NewShopClient(url, soap.WithBinding(binding), soap.WithMTOM(10)).Echo(t.Context(), file, soap.ReadResponse(&response))
		check.OK(t, err)
		check.Equal(t, got, file)
		check.Contains(t, seen.last().body, string(file.Data[0]), "<xop:Include href=\"cid:", ">AQ==<")
		check.Contains(t, response.HTTPHeader.Get("Content-Type"), "multipart/related", `type="application/xop+xml"`)
	}
	check.Equal(t, *check.Must(shop.NewShopClient(url, soap.WithBinding(shop.Shop12Binding), soap.WithMTOM(0)).Ship(t.Context(), new(int64(1)))), shop.StatusShipped)
}

func echoed(t *testing.T, body string, options ...soap.CallOption) (*shop.File, error) {
	t.Helper()
	return shop.NewShopClient(start(t, answering(200, body, "Content-Type", multipartType))).Echo(t.Context(), &shop.File{}, options...)
}

func TestMTOMAsOthersWriteIt(t *testing.T) {
	file, err := echoed(t, multipartBody)
	check.OK(t, err)
	file.Data[0][0] = 1
	check.Equal(t, file, &shop.File{Name: "é", Data: [][]byte{{1, 255}, {0, 255}}})
}

func TestBadMTOM(t *testing.T) {
	_, err := echoed(t, strings.Replace(multipartBody, "<a/1@x>", "<other>", 1))
	check.Fails(t, err, "/data[1]", "no attachment")
	_, err = echoed(t, strings.Replace(multipartBody, "<root>", "<other>", 1))
	check.Fails(t, err, "no root part")
	_, err = echoed(t, multipartBody, soap.WithLimits(soap.Limits{Parts: 1}))
	check.Equal(t, errors.Is(err, soap.ErrLimit), true)

	handler := shop.NewShopHandler(shop.Store{})
	check.Equal(t, post(handler, multipartType, multipartBody).Code, 200)
	check.Contains(t, post(handler, multipartType, multipartBody[:len(multipartBody)-2]+"\r\nContent-ID: <spare>\r\n\r\n\r\n--b--").Body.String(), "spare")
	for end := range len(multipartBody) {
		if post(handler, multipartType, multipartBody[:end]).Code != 400 {
			t.Fatalf("%q was not refused", multipartBody[:end])
		}
	}
}
