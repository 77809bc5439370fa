package related_test

import (
	"bytes"
	"io"
	"mime/multipart"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

// Whatever is joined is read alike by Split and by the standard library.
func TestJoinedPartsComeBack(t *testing.T) {
	awkward := rapid.SliceOf(rapid.SampledFrom([]byte("\r\n-- a\x00")))
	property.Check(t, func(r *rapid.T) {
		var parts []related.Part
		for i, data := range rapid.SliceOfN(awkward, 1, 4).Draw(r, "data") {
			parts = append(parts, related.Part{ID: strconv.Itoa(i), ContentType: "a/b", Data: append([]byte{}, data...)})
		}
		boundary, pieces, err := related.Join(parts)
		check.OK(t, err)
		var body []byte
		for _, piece := range pieces {
			body = append(body, piece.Data...)
		}

		root, others, err := (&related.Splitter{MaxParts: 4}).Split(body, related.ContentType{Boundary: boundary})
		check.OK(t, err)
		check.Equal(t, append([]related.Part{root}, others...), parts)

		standard := multipart.NewReader(bytes.NewReader(body), boundary)
		for _, part := range parts {
			check.Equal(t, check.Must(io.ReadAll(check.Must(standard.NextRawPart()))), part.Data)
		}
	})
}

func TestContentTypeDescribesTheEnvelope(t *testing.T) {
	for header, want := range map[string]related.ContentType{
		`TEXT/XML;Charset="latin1"`:                   {MediaType: "text/xml", Charset: "latin1"},
		`application/soap+xml; action=http://a/b`:     {MediaType: "application/soap+xml", Action: "http://a/b"},
		`multipart/related;type=text/xml;boundary==_`: {MediaType: "text/xml", Multipart: true, Boundary: "=_"},
		`multipart/related; type="application/xop+xml"; start="<r>"; start-info="application/soap+xml; action=\"a\""`: {
			MediaType: "application/soap+xml", Action: "a", Multipart: true, MTOM: true, Start: "r",
		},
	} {
		check.Equal(t, related.ParseContentType(header), want)
	}
}

func TestLooseMessagesKeepTheirParts(t *testing.T) {
	const (
		envelope = "<Envelope/>"
		root     = "--b\r\nContent-ID: <r>\r\n\r\n" + envelope + "\r\n"
		file     = "--b\r\nContent-ID: <a>\r\n\r\nABCD\r\n"
		end      = "--b--"
	)
	for name, c := range map[string]struct{ body, flaw string }{
		"byte-order mark":       {"\uFEFF" + root + file + end, ""},
		"NUL at the end":        {root + file + end + "\x00", ""},
		"first line ends in LF": {strings.Replace(root, "\r", "", 1) + file + end, ""},
		"base64 with spaces":    {root + "--b\r\nContent-ID: <a>\r\nContent-Transfer-Encoding: BASE64\r\n\r\nQUJD \r\n\tRA\r\n" + end, ""},
		"envelope last":         {file + root + end, "is MIME part 2"},
		"no header":             {"--b\r\n" + envelope + "\r\n" + file + end, "no empty line"},
		"no empty line":         {strings.Replace(root, "\r\n\r\n", "\r\n", 1) + file + end, "no empty line"},
		"preamble, no boundary": {strings.ReplaceAll("MIME-Version: 1.0\r\n\r\n"+root+file+end, "--b", "--c"), `boundary is "c"`},
	} {
		t.Run(name, func(t *testing.T) {
			splitter := related.Splitter{MaxParts: 2, Lenient: true}
			first, others, err := splitter.Split([]byte(c.body), related.ContentType{Boundary: "b"})
			check.OK(t, err)
			check.Equal(t, string(first.Data), envelope)
			check.Equal(t, others, []related.Part{{ID: "a", Data: []byte("ABCD")}})
			check.Equal(t, len(splitter.Flaws) == 0, c.flaw == "")
			check.Contains(t, strings.Join(splitter.Flaws, "\n"), c.flaw)
			check.Equal(t, related.LooksMultipart([]byte(c.body)), name != "no header")
		})
	}
}

func TestMIMEInsideAnEnvelopeIsText(t *testing.T) {
	const text = "<e:Envelope>\n--b\nContent-Type: text/plain\n\nhello\n--b--\n</e:Envelope>"
	for _, before := range []string{"", "\uFEFF", "Notice: "} {
		check.Equal(t, related.LooksMultipart([]byte(before+text)), false)
	}
}

// If each part looked through the epilogue, this would take many minutes.
func TestALongEpilogueIsNotReadForEachPart(t *testing.T) {
	const count = 50_000
	body := strings.Repeat("--b\r\n\r\nx\r\n", count) + "--b--\r\n" + strings.Repeat(" ", 16<<20)
	_, others, err := (&related.Splitter{MaxParts: count}).Split([]byte(body), related.ContentType{Boundary: "b"})
	check.OK(t, err)
	check.Equal(t, len(others), count-1)
}
