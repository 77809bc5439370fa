package charset_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
)

func declaration(name string) string {
	if name == "" {
		return ""
	}
	return `<?xml version="1.0" encoding="` + name + `"?>`
}

func TestOnlyANameInTheDeclarationOverrulesALabel(t *testing.T) {
	for declared, want := range map[string]string{"GBK": "GBK", "GBK;": "GBK", "{charset}": "iso-8859-1", "": "iso-8859-1"} {
		_, choice, err := charset.Label{Name: "iso-8859-1", Lenient: true}.ToUTF8([]byte(declaration(declared) + "<a>\xE9\xE9</a>"))
		check.OK(t, err)
		check.Equal(t, choice.Name, want)
	}
}

func readStream(label charset.Label, source io.Reader) (string, error) {
	stream, err := label.Open(source)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(stream)
	return string(text), err
}

func TestStreamGivesTheTextOfTheWholeOrFails(t *testing.T) {
	names := []string{"", "utf-8", "ISO-8859-1", "windows-1252", "GBK", "us-ascii", "None"}
	values := []string{"plain", "Müller", "M\xFCller", "5 \x80", "5 €", "日本語の文", "\xD6\xD0\xCE\xC4"}
	for _, name := range names {
		for _, declared := range names {
			for _, lenient := range []bool{false, true} {
				label := charset.Label{Name: name, Lenient: lenient}
				for _, value := range values {
					document := declaration(declared) + "<a>" + value + "</a>"
					want, _, wholeErr := label.ToUTF8([]byte(document))
					got, err := readStream(label, iotest.OneByteReader(strings.NewReader(document)))
					_, explained := errors.AsType[charset.Error](err)
					if !explained && (err != nil || wholeErr != nil || got != string(want)) {
						t.Errorf("%+v, %q: the stream gives %q, %v; the whole gives %q, %v", label, document, got, err, want, wholeErr)
					}
				}
			}
		}
	}
}

func TestStreamChoosesWhenTheEvidenceComes(t *testing.T) {
	far := strings.Repeat(" ", 70000)
	for _, c := range []struct{ label, declared, text, want string }{
		{"utf-8", "ISO-8859-1", far + "Müller", "Müller"},
		{"utf-8", "ISO-8859-1", far + "M\xFCller", "Müller"},
		{"ISO-8859-1", "", far + "Müller", "Müller"},
		{"", "ISO-8859-1", "\xFC" + far + "\x80", "ü€"},
		{"", "ISO-8859-1", "ü €", "ü€"},
		{"GBK", "", "é    ééééé", "éééééé"},
		{"ISO-8859-1", "", "ü" + far + "\xFC", "was read as UTF-8, but later bytes show that the document is in ISO-8859-1"},
		{"", "ISO-8859-1", "ü" + far + "€", "was read as ISO-8859-1, but later bytes show that the document is in UTF-8"},
	} {
		got, err := readStream(charset.Label{Name: c.label, Lenient: true}, iotest.OneByteReader(strings.NewReader(declaration(c.declared)+"<a>"+c.text)))
		if _, text, _ := strings.Cut(got, "<a>"); err == nil {
			check.Equal(t, strings.ReplaceAll(text, " ", ""), c.want)
		} else {
			check.Fails(t, err, "the text so far "+c.want)
		}
	}
}

func TestEncoderRefersToWhatTheSetLacks(t *testing.T) {
	convert := func(name, document string) (string, error) {
		out, err := check.Must(charset.NewEncoder(name)).Convert([]byte(document), true)
		return string(out), err
	}
	check.Equal(t, check.Must(convert("latin1", declaration("utf-8")+`<é a="€>" b='"€'>é€<!-- <" --><![CDATA[<€]]>😀</é>`)),
		declaration("ISO-8859-1")+"<\xE9 a=\"&#8364;>\" b='\"&#8364;'>\xE9&#8364;<!-- <\" --><![CDATA[<]]>&#8364;<![CDATA[]]>&#128512;</\xE9>")
	check.Equal(t, check.Must(convert("ISO-8859-1", "<a>\u0085</a>")), "<a>&#133;</a>")
	check.Equal(t, check.Must(convert("US-ASCII", "<a>é</a>")), "<a>&#233;</a>")
	check.Equal(t, check.Must(convert("UTF-16", "<é/>")), "\xFE\xFF\x00<\x00\xE9\x00/\x00>")
	for _, document := range []string{"<жук/>", `<a жук=""/>`, "<a><!-- ж --></a>", "<a><?p ж?></a>"} {
		_, err := convert("ISO-8859-1", document)
		check.Fails(t, err, "ISO-8859-1 lacks the character U+0436")
	}
	_, err := charset.NewEncoder("Klingon")
	check.Fails(t, err, `"Klingon"`)
}

func TestWhatIsWrittenReadsBackWithoutALabel(t *testing.T) {
	const body = "<a b='[é]'>\n!~\\^|{}</a>"
	for _, name := range []string{"IBM037", "IBM1047", "IBM01140", "IBM437", "UTF-16", "UTF-16LE", "UTF-16BE", "GB18030"} {
		encoder := check.Must(charset.NewEncoder(name))
		written := check.Must(encoder.Convert([]byte(declaration("utf-8")+body), true))
		whole, _, err := charset.Label{}.ToUTF8(written)
		check.OK(t, err)
		check.Equal(t, string(whole), declaration(encoder.Name)+body)
		check.Equal(t, check.Must(readStream(charset.Label{}, iotest.OneByteReader(strings.NewReader(string(written))))), string(whole))
	}
}
