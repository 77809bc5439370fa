package interop_test

import (
	"compress/gzip"
	"compress/zlib"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const (
	title      = `<title>déjà</title>`
	twoReaders = `<reader><name>Ann</name></reader><reader><name>Ann</name></reader>`
)

func TestDeparturesAreReadAndReported(t *testing.T) {
	whole := envelope(loan(title))
	for name, c := range map[string]struct {
		message
		valid string
	}{
		"dates":                    {plain(`<taken>Sat Mar 09 14:05:00 UTC 2024</taken><due>20240309</due><closes>6:00 PM</closes>`), `<taken>2024-03-09T14:05:00Z</taken><due>2024-03-09</due><closes>18:00:00</closes>`},
		"duration, month":          {plain(`<term>14.00:00:00</term><issue>03/2024</issue>`), `<term>P14D</term><issue>2024-03</issue>`},
		"numbers":                  {plain(`<late> YES </late><renewals>2.0</renewals><pages>1.0 2 3E1</pages><weight>-Infinity</weight>`), `<late>true</late><renewals>2</renewals><pages>1 2 30</pages><weight>-INF</weight>`},
		"binary":                   {plain(`<slip>-_8</slip><tag>0A-FF</tag>`), `<slip>+/8=</slip><tag>0AFF</tag>`},
		"attributes":               {plain(` since="2024-03-09 00:00:00"><fine paid="True">1,50</fine>`), ` since="2024-03-09"><fine paid="true">1.50</fine>`},
		"placeholders":             {plain(` since="0000-00-00"><taken>null</taken><late>None</late><renewals>1</renewals><renewals>NULL</renewals>`), `<renewals>1</renewals>`},
		"empty attributes":         {plain(` since=""><fine paid="">1</fine>`), `<fine>1</fine>`},
		"value in CDATA":           {plain(`<late><![CDATA[False]]></late>`), `<late>false</late>`},
		"ampersands":               {plain(` branch="R&D&nbsp;2"><title>a && b &amp; &euro; <![CDATA[&euro;]]> 1 < 2</title>`), " branch='R&amp;D\u00a02'><title>a &amp;&amp; b &amp; € &amp;euro; 1 &lt; 2</title>"},
		"control characters":       {plain(" branch='\x02'><title>\x00\x1b</title>"), " branch='\uFFFD'><title>\uFFFD\uFFFD</title>"},
		"control between elements": {plain(title + "\x0c<late>true</late>"), title + `<late>true</late>`},
		"halves of an emoji":       {plain(`<title>&#xD83D;&#xDE00;</title>`), `<title>😀</title>`},
		"undeclared prefixes":      {plain(` q:branch="b"><ns1:title xsi:type="xsd:string">t</ns1:title><due i:nil="true"/>`), ` branch="b"><title>t</title>`},
		"only xsd undeclared":      {plain(` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><title xsi:type="xsd:string">t</title>`), `<title>t</title>`},
		"no namespace declared":    {message{body: `<soap:Envelope><soap:Body><m:Loan><m:title>déjà</m:title></m:Loan></soap:Body></soap:Envelope>`}, title},
		"notice before":            {message{body: "<br />\n<b>Warning</b>: a & b<br>\n<?xml version='1.0'?>" + whole, contentType: "text/html"}, title},
		"text before":              {message{body: "Notice: undefined index\n" + whole}, title},
		"page around":              {message{body: "<!DOCTYPE html><html><body>" + whole + "</body></html>"}, title},
		"marks and NULs":           {message{body: "\uFEFF\uFEFF<?xml version='1.0'?>\uFEFF" + whole + "\x00\x00"}, title},
		"notice before Latin-1":    {message{body: "Notice\n<?xml version='1.0' encoding='ISO-8859-1'?>" + envelope(loan("<title>d\xe9j\xe0</title>")), contentType: "text/xml"}, title},
		"several faults":           {message{body: "x" + envelope(loan(`<title>a&b</title><q:late>True</q:late>`)) + "y"}, `<title>a&amp;b</title><late>true</late>`},
		"reference back":           {plain(`<reader id="ref1"><name>Ann</name></reader><reader href="#ref1"/>`), twoReaders},
		"reference ahead":          {plain(`<reader href="#ref1"/><reader id="ref1"><name>Ann</name></reader>`), twoReaders},
		"reference of SOAP 1.2":    {plain(` xmlns:enc="http://www.w3.org/2003/05/soap-encoding"><reader enc:id="ref1"><name>Ann</name></reader><reader enc:ref="#ref1"/>`), twoReaders},
		"reference to a string":    {plain(`<title id="ref1">Ann</title><reader><name href="#ref1"/></reader>`), `<title>Ann</title><reader><name>Ann</name></reader>`},
		"markup in a string":       {plain(`<title>a<br/>b <i class="c">d</i></title>`), `<title><![CDATA[a<br/>b <i class="c">d</i>]]></title>`},
		"HTML in a string":         {plain(`<title>a<br>b</title>`), `<title>a&lt;br>b</title>`},
		"renamed wrapper":          {message{body: envelope(`<LendResult xmlns="urn:example:loans">` + title + `</LendResult>`)}, title},
	} {
		t.Run(name, func(t *testing.T) {
			if deviations := c.readAlike(t, c.valid); len(deviations) == 0 {
				t.Error("no deviation was reported")
			}
			if got, _ := c.asRequest(xsd.Strict); got != nil {
				t.Error("a strict handler takes it")
			}
		})
	}
}

// A large value may be decoded in place, which must not spoil it for a second reading.
func TestLargeBase64InACarelessReply(t *testing.T) {
	const repeats = 1 << 19
	slip := "<slip>" + strings.Repeat("UERG", repeats)
	for _, m := range []message{{body: envelope(loan(slip+"MQ==</slip>")) + "\x00"}, plain(slip + "MQ</slip>")} {
		got, _, err := m.asReply(t)
		check.OK(t, err)
		check.Equal(t, string(*got.Slip) == strings.Repeat("PDF", repeats)+"1", true)
	}
}

func TestLooseHTTPIsRead(t *testing.T) {
	whole := envelope(loan(title))
	withSlip := envelope(loan(`<slip href="cid:p%40x"/>`))
	for name, c := range map[string]struct {
		message
		valid string
	}{
		"deflate":              {message{body: compressed(whole, zlib.NewWriter), encoding: "deflate"}, title},
		"raw deflate":          {message{body: compressed(whole, rawDeflate), encoding: "Deflate"}, title},
		"x-gzip":               {message{body: compressed(whole, gzip.NewWriter), encoding: "x-gzip"}, title},
		"charset as encoding":  {message{body: whole, encoding: "UTF-8"}, title},
		"text/plain":           {message{body: whole, contentType: "text/plain"}, title},
		"the other version's":  {message{body: whole, contentType: "application/soap+xml"}, title},
		"a form's type":        {message{body: whole, contentType: "application/x-www-form-urlencoded"}, title},
		"spoilt parameters":    {message{body: whole, contentType: `text/xml;; charset="utf-8;charset=UTF8`}, title},
		"unknown charset":      {message{body: whole, contentType: "text/xml; charset=null"}, title},
		"UTF-8 called Latin-1": {message{body: whole, contentType: "text/xml; charset=iso-8859-1"}, title},
		"UTF-8 called ASCII":   {message{body: whole, contentType: "text/xml; charset=us-ascii"}, title},
		"UTF-8 called UTF-16":  {message{body: `<?xml version="1.0" encoding="utf-16"?>` + whole, contentType: "text/xml; charset=utf-16"}, title},
		"UTF-16 called UTF-8":  {message{body: check.Must(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(whole))}, title},
		"MIME with bare line feeds": {message{
			body:        "--b\nContent-Type: text/xml\n\n" + withSlip + "\n--b\nContent-Id: p@x\n\nPDF\n--b--",
			contentType: "multipart/related; boundary=b; type=text/xml",
		}, `<slip>UERG</slip>`},
		"MIME with the root last": {message{
			body:        "preamble\r\n--b\r\nContent-ID: <p@x>\r\nContent-Transfer-Encoding: BASE64\r\n\r\nUERG\r\n--b\r\nContent-ID: <r>\r\n\r\n" + withSlip + "\r\n--b--\r\n",
			contentType: "Multipart/Related; start=r; boundary=b",
		}, `<slip>UERG</slip>`},
		"MIME with no boundary named": {message{
			body:        "--b\r\nContent-Type: text/xml\r\n\r\n" + whole + "\r\n--b--\r\n",
			contentType: "multipart/related",
		}, title},
	} {
		t.Run(name, func(t *testing.T) { c.readAlike(t, c.valid) })
	}
}

func TestWhatHasNoOneMeaningFails(t *testing.T) {
	whole := envelope(loan(title))
	zipped := compressed(whole, zlib.NewWriter)
	for name, m := range map[string]message{
		"day or month":            plain(`<due>03/04/2024</due>`),
		"the same in attribute":   plain(` since="03/04/2024">`),
		"date with a time":        plain(`<due>2024-03-09T14:05:00</due>`),
		"zone of many meanings":   plain(`<taken>2024-03-09 14:05:00 CST</taken>`),
		"thousands or fraction":   plain(`<fine>1,234</fine>`),
		"fraction in a list":      plain(`<pages>1 2.5</pages>`),
		"hole in a list":          plain(`<pages>1 null 3</pages>`),
		"vast exponent":           plain(`<fine>1E999999999</fine>`),
		"markup in a number":      plain(`<renewals>1<b>2</b></renewals>`),
		"reference to nothing":    plain(`<reader href="#ref9"/>`),
		"reference to itself":     plain(`<reader id="r" href="#r"/>`),
		"attachment not there":    plain(`<slip href="cid:gone"/>`),
		"wrapper of nothing ours": {body: envelope(`<Error xmlns="urn:other"><code>7</code></Error>`)},
		"code page never named":   plain("<title>d\xe9j\xe0</title>"),
		"cut off":                 {body: strings.TrimSuffix(whole, "</e:Envelope>")},
		"cut off after a notice":  {body: "Notice & " + strings.TrimSuffix(whole, ">")},
		"two envelopes":           {body: whole + "\n" + whole},
		"two amid junk":           {body: "x" + whole + "\x00<?xml version='1.0'?>" + whole},
		"entity of a DTD":         {body: `<!DOCTYPE e:Envelope [<!ENTITY a "b">]>` + envelope(loan(`<title>&a;</title>`))},
		"deflate cut off":         {body: zipped[:len(zipped)/2], encoding: "deflate"},
	} {
		t.Run(name, func(t *testing.T) {
			if got, deviations, err := m.asReply(t); err == nil {
				t.Errorf("the client gives %+v, with %v", got, deviations)
			}
			if got, _ := m.asRequest(xsd.Lenient); got != nil {
				t.Errorf("the handler gives %+v", got)
			}
		})
	}
}
