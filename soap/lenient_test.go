package soap_test

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func compressed(text string, open func(io.Writer) io.WriteCloser) string {
	var out bytes.Buffer
	w := open(&out)
	check.Must(io.WriteString(w, text))
	_ = w.Close()
	return out.String()
}

func zlibbed(text string) string {
	return compressed(text, func(w io.Writer) io.WriteCloser { return zlib.NewWriter(w) })
}

func deflated(text string) string {
	return compressed(text, func(w io.Writer) io.WriteCloser { return check.Must(flate.NewWriter(w, flate.BestSpeed)) })
}

// deviationsOf gives those of a call that must succeed.
func deviationsOf(t *testing.T, url string, options ...soap.CallOption) (lines string) {
	t.Helper()
	_, err := place(t, url, append(options, soap.WithDeviations(func(p xsd.Problem) { lines += p.String() + "\n" }))...)
	check.OK(t, err)
	return lines
}

// flawed is a way to send an envelope whose customer is "é".
type flawed struct {
	contentType, encoding string
	body                  func(envelope string) string
	deviation             string // empty if it is no flaw
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func around(before, after string) func(string) string {
	return func(envelope string) string { return before + envelope + after }
}

func declaring(encoding, eAcute string) func(string) string {
	return func(envelope string) string {
		return `<?xml version="1.0" encoding="` + encoding + `"?>` + strings.ReplaceAll(envelope, "é", eAcute)
	}
}

const (
	latin1   = "text/xml; charset=ISO-8859-1"
	rootPart = "--b\r\nContent-Type: text/xml\r\n\r\n"
)

var flaws = map[string]flawed{
	"zlib":                    {xml11, "deflate", zlibbed, ""},
	"raw deflate":             {xml11, "Deflate", deflated, ""},
	"list of encodings":       {xml11, "identity, x-gzip", gzipped, ""},
	"charset as encoding":     {xml11, "UTF-8", around("", ""), "Content-Encoding"},
	"deflate that is not":     {xml11, "deflate", around("", ""), "Content-Encoding"},
	"gzip with no label":      {xml11, "", gzipped, "Content-Encoding"},
	"gzip that is not":        {xml11, "gzip", around("", ""), "Content-Encoding"},
	"deflate as gzip":         {xml11, "gzip", zlibbed, "Content-Encoding"},
	"deflate with no label":   {xml11, "", zlibbed, "Content-Encoding"},
	"no encoding, and junk":   {xml11, "none", around("Notice\n", ""), "Content-Encoding"},
	"gzip in two members":     {xml11, "gzip", func(e string) string { return gzipped(e[:9]) + gzipped("") + gzipped(e[9:]) }, ""},
	"UTF-8 as Cyrillic":       {"text/xml; charset=windows-1251", "", around("", ""), "read as UTF-8"},
	"NUL before":              {xml11, "", around("\x00", ""), "NULs"},
	"XML as multipart":        {swaType, "", around("", ""), "plain XML"},
	"Latin-1, rightly":        {latin1, "", declaring("UTF-8", "\xE9"), ""},
	"UTF-8 as Latin-1":        {latin1, "", around("", ""), "read as UTF-8"},
	"UTF-8 as GBK":            {"text/xml; charset=GBK", "", declaring("utf-8", "é"), "read as UTF-8"},
	"Mac Roman as Latin-1":    {latin1, "", declaring("macintosh", "\x8E"), "read as macintosh"},
	"unknown charset":         {"text/xml; charset=None", "", around("", ""), `"None"`},
	"HTML entity":             {xml11, "", replacing("é", "&eacute;"), "as in HTML"},
	"notice before":           {xml11, "", around("<br />\n<b>Notice</b>\n", ""), "line 1"},
	"notice before Latin-1":   {xml11, "", func(e string) string { return "Notice\n" + declaring("latin1", "\xE9")(e) }, "line 1"},
	"NUL after":               {xml11, "", around("", "\x00"), "line 1"},
	"undeclared envelope":     {xml11, "", replacing(` xmlns:e="`+ns.Envelope11+`"`, "", "<e:", "<soapenv:", "</e:", "</soapenv:"), "soapenv"},
	"lines that end in LF":    {swaType, "", around("--b \nContent-Type:\n text/xml\n\n", "\n--b--"), ""},
	"no closing dashes":       {swaType, "", around(rootPart, "\r\n--b\r\n"), "closing dashes"},
	"no closing boundary":     {swaType, "", around(rootPart, "\r\n"), "closing boundary"},
	"root with no ID":         {swaType + `; start="<r>"`, "", around(rootPart, "\r\n--b--"), "no root part"},
	"boundary with dashes":    {`multipart/related; type="text/xml"; boundary="--b"`, "", around(rootPart, "\r\n--b--"), "boundary"},
	"multipart with no label": {xml11, "", around(rootPart, "\r\n--b--"), "boundary"},
}

func (f flawed) apply(body string) string {
	return f.body(envelope11(strings.Replace(body, ">c<", ">é<", 1)))
}

func TestClientReadsWhatHasOneMeaning(t *testing.T) {
	for name, f := range flaws {
		t.Run(name, func(t *testing.T) {
			url := start(t, answering(200, f.apply(receiptXML), "Content-Type", f.contentType, "Content-Encoding", f.encoding))
			deviations := deviationsOf(t, url)
			check.Contains(t, deviations, f.deviation)
			check.Equal(t, deviations == "", f.deviation == "")
			check.Equal(t, check.Must(place(t, url)).Customer, "é")

			receipt, err := place(t, url, soap.WithMode(xsd.Strict))
			check.Equal(t, err == nil && receipt.Customer == "é", f.deviation == "")
		})
	}
}

func TestLenientHandlerReadsTheSame(t *testing.T) {
	for name, f := range flaws {
		t.Run(name, func(t *testing.T) {
			var deviations string
			lenient := shop.NewShopHandler(shop.Store{}, soap.WithMode(xsd.Lenient), soap.WithDeviations(func(p xsd.Problem) { deviations += p.String() }))
			check.Contains(t, post(lenient, f.contentType, f.apply(orderXML), "Content-Encoding", f.encoding).Body.String(), "customer>é<")
			check.Contains(t, deviations, f.deviation)

			strict := post(shop.NewShopHandler(shop.Store{}), f.contentType, f.apply(orderXML), "Content-Encoding", f.encoding)
			check.Equal(t, strings.Contains(strict.Body.String(), "customer>é<"), f.deviation == "")
		})
	}
}

func TestWhatIsPastMendingStaysAnError(t *testing.T) {
	for name, f := range map[string]flawed{
		"two envelopes":      {xml11, "", func(e string) string { return e + e }, ""},
		"cut off":            {xml11, "", func(e string) string { return "junk" + e[:len(e)-5] }, ""},
		"cut-off root part":  {swaType, "", func(e string) string { return rootPart + e[:len(e)-5] }, ""},
		"cut-off attachment": {swaType, "", around(rootPart, "\r\n--b\r\nContent-ID: <a>\r\n\r\nPDF"), ""},
		"cut-off deflate":    {xml11, "deflate", func(e string) string { return zlibbed(e)[:100] }, ""},
		"cut-off gzip":       {xml11, "gzip", func(e string) string { return gzipped(e)[:len(gzipped(e))-4] }, ""},
		"unnamed charset":    {xml11, "", replacing("é", "\xE9"), ""},
		"two layers":         {xml11, "gzip, deflate", func(e string) string { return zlibbed(gzipped(e)) }, ""},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := place(t, start(t, answering(200, f.apply(receiptXML), "Content-Type", f.contentType, "Content-Encoding", f.encoding)))
			check.Fails(t, err)
			lenient := shop.NewShopHandler(shop.Store{}, soap.WithMode(xsd.Lenient))
			check.Equal(t, post(lenient, f.contentType, f.apply(orderXML), "Content-Encoding", f.encoding).Code/100, 4)
		})
	}
}

func TestUnnamedCharsetNamesItsWayOut(t *testing.T) {
	url := start(t, answering(200, envelope11(strings.Replace(receiptXML, ">c<", ">\xC4\xE0<", 1))))
	_, err := place(t, url)
	check.Fails(t, err, "not valid UTF-8", "soap.WithReceiveHook")
	cyrillic := soap.WithReceiveHook(func(_ context.Context, e *soap.Envelope) (err error) {
		e.XML, err = charmap.Windows1251.NewDecoder().Bytes(e.XML)
		return err
	})
	check.Equal(t, check.Must(place(t, url, cyrillic)).Customer, "Да")
}

func TestLenientHandlerTakesARenamedRequestByItsAction(t *testing.T) {
	handler, request := shop.NewShopHandler(shop.Store{}, soap.WithMode(xsd.Lenient)), envelope11(strings.ReplaceAll(orderXML, "Order", "Purchase"))
	check.Contains(t, post(handler, xml11, request, "SOAPAction", "urn:example:shop:PlaceOrder").Body.String(), "Receipt")
	for _, action := range []string{"", "urn:example:shop:Ping"} {
		check.Contains(t, post(handler, xml11, request, "SOAPAction", action).Body.String(), "no operation takes")
	}
}

func TestLabelsThatAgreeAreBelieved(t *testing.T) {
	reply := flawed{body: declaring("latin1", "é")}.apply(receiptXML)
	check.Equal(t, check.Must(place(t, start(t, answering(200, reply, "Content-Type", latin1)))).Customer, "Ã©")
}

func TestBytesThatDisproveTheirLabel(t *testing.T) {
	const declaresLatin1 = `<?xml version="1.0" encoding="ISO-8859-1"?>`
	for _, c := range []struct{ contentType, declaration, sent, want string }{
		{latin1, "", "\x80 \x93caf\xE9\x94", "€ “café”"},
		{"text/xml", declaresLatin1, "5 \x80", "5 €"},
		{latin1, declaresLatin1, "Straße", "Straße"},
		{"text/xml; charset=Shift_JIS", "", "東京都港区", "東京都港区"},
		{"text/xml; charset=GBK", "", "\xC2\xA5", "楼"}, // which is also the UTF-8 for ¥
	} {
		reply := c.declaration + envelope11(strings.Replace(receiptXML, ">c<", ">"+c.sent+"<", 1))
		check.Equal(t, check.Must(place(t, start(t, answering(200, reply, "Content-Type", c.contentType)))).Customer, c.want)
	}
}

func TestGzipIsAskedForAndLeavesNoTrace(t *testing.T) {
	server, url := record(t, answering(200, gzipped(envelope11(receiptXML))+"\n", "Content-Encoding", "gzip"))
	var response soap.Response
	check.Equal(t, check.Must(place(t, url, soap.ReadResponse(&response))).Customer, "c")
	check.Equal(t, server.last().header.Get("Accept-Encoding"), "gzip")
	check.Equal(t, response.HTTPHeader.Get("Content-Encoding")+response.HTTPHeader.Get("Content-Length"), "")
}

func TestFaultKeepsAllOfItsReason(t *testing.T) {
	for content, want := range map[string]string{
		"<faultcode>e:Server</faultcode><faultstring>no <b>such</b> item</faultstring>": "SOAP fault Server: no <b>such</b> item",
		"<e:Code>e:Receiver</e:Code><e:Reason>no such item</e:Reason>":                  "SOAP fault Receiver: no such item",
	} {
		_, err := place(t, start(t, answering(500, envelope11("<e:Fault>"+content+"</e:Fault>"))))
		check.Equal(t, check.As[*soap.Fault](t, err).Error(), want)
	}
}

func TestLargeBase64SurvivesARepairAfterIt(t *testing.T) {
	data := bytes.Repeat([]byte("ABCD"), 400_000) // which is itself base64, so that overwriting would go unseen
	reply := envelope11(`<File xmlns="urn:example:shop"><name/><data>`+base64.StdEncoding.EncodeToString(data)+"</data></File>") + "\x00"
	file, err := shop.NewShopClient(start(t, answering(200, reply))).Echo(t.Context(), &shop.File{})
	check.OK(t, err)
	check.Equal(t, bytes.Equal(file.Data[0], data), true)
}

func TestDetailThatDoesNotFitIsKeptRaw(t *testing.T) {
	detail := func(available string) string {
		return `<OutOfStock xmlns="urn:example:shop"><sku>A</sku><available>` + available + `</available></OutOfStock>`
	}
	var response soap.Response
	_, err := place(t, start(t, answering(500, fault12("<e:Detail>"+detail("1")+detail("few & far")+"</e:Detail>"))), soap.ReadResponse(&response))
	fault := check.As[*soap.Fault](t, err)
	check.Equal(t, fault.Detail[0].Value().(*shop.OutOfStock).Available, 1)
	check.Equal(t, fault.Detail[1].Value().(*xsd.Any).Child("available").Text, "few & far")
	check.Contains(t, response.Deviations[len(response.Deviations)-1].String(), "/Detail/OutOfStock/available", "kept as raw XML")
}

func TestHandlerAndTheMediaType(t *testing.T) {
	ship := envelope(ns.Envelope12, "", `<OrderId xmlns="urn:example:shop">1</OrderId>`)
	lenient := shop.NewShopHandler(shop.Store{}, soap.WithMode(xsd.Lenient))
	for _, contentType := range []string{xml11, "", "application/x-www-form-urlencoded"} {
		response := post(lenient, contentType, ship, "SOAPAction", "urn:example:shop:Ship")
		check.Equal(t, response.Header().Get("Content-Type"), xml12)
		check.Contains(t, response.Body.String(), ">shipped<")
	}
	check.Equal(t, post(lenient, "application/json", "{}").Code, 415)

	response := post(shop.NewShopHandler(shop.Store{}), xml11, ship)
	check.Equal(t, response.Code, 415)
	check.Contains(t, response.Body.String(), `the envelope is SOAP 1.2, whose media type is application/soap+xml, but it was sent as "text/xml"`, "xsd.Lenient")
}

func TestMender(t *testing.T) {
	mender := soap.WithMender(func(path, text string) (string, bool) { return strings.ReplaceAll(text, ",", ""), path == "/items" })
	url := start(t, answering(200, envelope11(strings.Replace(receiptXML, ">0<", ">1,234<", 1))))
	check.Equal(t, check.Must(place(t, url, mender)).Items, 1234)
	_, err := place(t, url)
	check.Fails(t, err, "/items", "1,234")
}

func TestFaultWithAnEmptyNamespaceNameArrives(t *testing.T) {
	for _, fault := range []string{
		`<e:Fault xmlns:p=""><faultcode>e:Server</faultcode><faultstring>no</faultstring></e:Fault>`,
		`<e:Fault><faultcode xmlns:p=''>p:Server</faultcode><p:faultstring xmlns:p="">no</p:faultstring></e:Fault>`,
	} {
		_, err := place(t, start(t, answering(500, envelope11(fault))))
		check.Equal(t, check.As[*soap.Fault](t, err).Error(), "SOAP fault Server: no")
	}
}

func TestManyLineBreaksAreNotDeepNesting(t *testing.T) {
	lines := strings.Repeat("line<br><br ><hr><p><font size=2>", 600)
	url := start(t, answering(200, envelope11(strings.Replace(receiptXML, ">c<", ">"+lines+"<", 1))))
	check.Equal(t, check.Must(place(t, url)).Customer, lines)
	check.Equal(t, check.Must(place(t, url, soap.ReadRecords("/status", func(*shop.Status) error { return nil }))).Customer, lines)

	_, err := place(t, start(t, answering(500, envelope11("<e:Fault><faultcode>e:Server</faultcode><faultstring>"+lines+"</faultstring></e:Fault>"))))
	check.Equal(t, check.As[*soap.Fault](t, err).Reason, lines)

	deep := strings.Repeat("<a>&", 600) + strings.Repeat("</a>", 600)
	_, err = place(t, start(t, answering(200, envelope11(strings.Replace(receiptXML, ">c<", ">"+deep+"<", 1)))))
	check.Equal(t, errors.Is(err, soap.ErrLimit), true)
}
