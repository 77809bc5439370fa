package related_test

import (
	"bytes"
	"io"
	"mime/multipart"
	"strconv"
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
		body := bytes.Join(pieces, nil)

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
