package xmlio_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// transcript lists each token with its position, and ends with the error.
func transcript(r *xmlio.Reader, skipSpace bool) string {
	var out strings.Builder
	var starts []int
	token, err := xmlio.Start, r.Root()
	for err == nil {
		switch token {
		case xmlio.Start:
			starts = append(starts, r.Offset())
			fmt.Fprint(&out, "<", r.Name(), " ", r.IsEmpty())
			for _, a := range r.Attrs() {
				line, column := r.Position(a.Offset)
				fmt.Fprintf(&out, " %s=%q@%d:%d", a.Local, a.Value, line, column)
			}
		case xmlio.End:
			line, column := r.Position(starts[len(starts)-1])
			starts = starts[:len(starts)-1]
			fmt.Fprintf(&out, "</ %d:%d after %s\n", line, column, r.Local())
		default:
			fmt.Fprintf(&out, "%q", r.Text())
		}
		switch {
		case len(starts) == 0:
			return fmt.Sprint(out.String(), r.Finish())
		case skipSpace:
			token, err = r.NextTag()
		default:
			token, err = r.Next()
		}
	}
	return fmt.Sprint(out.String(), err)
}

func wholeTranscript(document string, skipSpace bool) string {
	var r xmlio.Reader
	r.Reset([]byte(document), xmlio.Options{SkipExternalDoctype: true})
	return transcript(&r, skipSpace)
}

func streamedTranscript(source io.Reader, skipSpace bool) string {
	var r xmlio.Reader
	if err := r.ResetStream(source, "", xmlio.Options{SkipExternalDoctype: true}); err != nil {
		return err.Error()
	}
	return transcript(&r, skipSpace)
}

const awkward = "<p:b xmlns:p='urn:p' x='a>b' y=\"&lt;\">\r\n\t\t<!-- <c d=' > - é --> é&amp;<![CDATA[<x> ]]><?p <q>?><e/><f> </f>\n  <!-- plain, and long enough --> </p:b>\n"

func TestStreamReadsAsAWholeDocumentDoes(t *testing.T) {
	const prolog = "<?xml version='1.0'?><!-- <a> --><!DOCTYPE a SYSTEM 'a>.dtd'>\n"
	long := "<t>" + strings.Repeat("text &amp; ", 20000) + "</t>"
	for name, document := range map[string]string{
		"short":          prolog + "<a>" + awkward + "</a><!-- end -->\n",
		"many windows":   prolog + "<a>\n<n>" + strings.Repeat(awkward, 2000) + long + awkward + "</n></a>",
		"cut off":        "<a>" + strings.Repeat(awkward, 1000) + "<b x='",
		"wrong end":      "<a><long>" + strings.Repeat(awkward, 1000) + "</a>",
		"after the root": "<a/> <b/>",
		"empty":          " ",
	} {
		t.Run(name, func(t *testing.T) {
			for _, skipSpace := range []bool{false, true} {
				want := wholeTranscript(document, skipSpace)
				for _, source := range []io.Reader{strings.NewReader(document), iotest.OneByteReader(strings.NewReader(document))} {
					if got := streamedTranscript(source, skipSpace); got != want {
						t.Fatalf("got …%s\nwant …%s", got[max(len(got)-300, 0):], want[max(len(want)-300, 0):])
					}
				}
			}
		})
	}
}

func TestStreamConvertsCharacterSets(t *testing.T) {
	body := "<a>" + strings.Repeat("é€", 5000) + "</a>"
	wide := "<a>" + strings.Repeat("x😀", 5000) + "</a>"
	declared := "<?xml version='1.0' encoding='windows-1252'?>" + body
	check.Equal(t, streamedTranscript(strings.NewReader("\xEF\xBB\xBF"+body), false), wholeTranscript(body, false))
	check.Equal(t, streamedTranscript(strings.NewReader(check.Must(charmap.Windows1252.NewEncoder().String(declared))), false), wholeTranscript(declared, false))
	utf16 := check.Must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(wide))
	check.Equal(t, streamedTranscript(iotest.OneByteReader(strings.NewReader(utf16)), false), wholeTranscript(wide, false))
	check.Contains(t, streamedTranscript(strings.NewReader(utf16[:12]), false), "invalid UTF-16")
	check.Contains(t, streamedTranscript(strings.NewReader("<?xml version='1.0' encoding='windows-1252'?>\n<a>\x81</a>"), false), "line 2, column 4", "not valid in windows-1252")
}

func TestStreamPassesOnTheErrorOfItsSource(t *testing.T) {
	source := io.MultiReader(strings.NewReader("<a><b/>"), iotest.ErrReader(errors.New("the disk failed")))
	check.Contains(t, streamedTranscript(source, true), "reading the document: the disk failed")
}

func TestStreamLimitsOneText(t *testing.T) {
	var r xmlio.Reader
	check.OK(t, r.ResetStream(strings.NewReader("<a>"+strings.Repeat("x", 1<<20)+"</a>"), "", xmlio.Options{Limits: xmlio.Limits{Memory: 1 << 20}}))
	check.Contains(t, transcript(&r, false), "limit exceeded", "raise Limits.Memory")
}

func TestExternalDoctypeDeclaresNothing(t *testing.T) {
	check.Contains(t, wholeTranscript(`<!DOCTYPE a PUBLIC "-//x" "a.dtd" [ ]><a/>`, false), "<a true", "<nil>")
	check.Contains(t, wholeTranscript(`<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>`, false), "not declare anything itself")
	check.Contains(t, wholeTranscript(`<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>`, false), `"e" is not defined`)
}

// FuzzStream holds that a stream accepts and reads exactly what a whole document does.
func FuzzStream(f *testing.F) {
	f.Add("<a>" + awkward + "</a>")
	f.Fuzz(func(t *testing.T, document string) {
		if converted, err := xmlio.ToUTF8([]byte(document), ""); err != nil || string(converted) != document {
			return
		}
		want, got := wholeTranscript(document, true), streamedTranscript(iotest.OneByteReader(strings.NewReader(document)), true)
		if strings.HasSuffix(want, "<nil>") || strings.HasSuffix(got, "<nil>") {
			check.Equal(t, got, want)
		}
	})
}

// stalling gives its text in small pieces, and then fails as a sender that has stalled would not.
type stalling struct {
	text  string
	piece int
}

func (s *stalling) Read(p []byte) (int, error) {
	if s.text == "" {
		return 0, errors.New("the reader waits for more")
	}
	n := copy(p[:min(len(p), s.piece)], s.text)
	s.text = s.text[n:]
	return n, nil
}

func TestElementIsReadOnceItsEndTagHasArrived(t *testing.T) {
	for name, content := range map[string]string{
		"text":      strings.Repeat("x", 2<<20),
		"CDATA":     "<![CDATA[" + strings.Repeat("<b c='>'/>", 50000) + "]]>",
		"comments":  strings.Repeat("x<!-- <b> -->", 50000),
		"attribute": "<b c='" + strings.Repeat(">", 500000) + "'/>",
	} {
		for _, piece := range []int{7, 1400} {
			var r xmlio.Reader
			check.OK(t, r.ResetStream(&stalling{"<a><record>" + content + "</record>", piece}, "", xmlio.Options{}))
			check.OK(t, r.Root())
			check.Must(r.NextTag())
			if err := r.Skip(); err != nil {
				t.Errorf("%s in pieces of %d: %v", name, piece, err)
			}
		}
	}
}

func TestWriterConvertsToTheCharsetOfItsFormat(t *testing.T) {
	text := strings.Repeat("é€", 40000)
	for _, name := range []string{"ISO-8859-1", "UTF-16", "Shift_JIS"} {
		for _, inPieces := range []bool{false, true} {
			var w xmlio.Writer
			var sent bytes.Buffer
			w.Reset(nil)
			if w.SetFormat(xmlio.Format{Charset: name}); inPieces {
				w.SendTo(&sent)
			}
			w.Start(xmlio.Name{Space: "urn:é", Local: "a"})
			for range 3 {
				w.Start(xmlio.Name{Local: "b"})
				w.Text(text)
				w.End()
			}
			w.End()
			sent.Write(check.Must(w.Finish(nil)))
			check.Equal(t, utf8.Valid(sent.Bytes()), name == "Shift_JIS") // which has neither character
			got := wholeTranscript(string(check.Must(xmlio.ToUTF8(sent.Bytes(), ""))), false)
			check.Equal(t, []int{strings.Count(got, text), strings.Count(got, "urn:é")}, []int{3, 1})
		}
	}
}
