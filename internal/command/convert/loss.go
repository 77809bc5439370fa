package convert

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// loss converts f back and describes the first thing that is missing, or returns "". The text is
// what f was made from, and encoded is that text as the encoder writes it.
func (c *Converter) loss(text []byte, f *file, encoded []byte) string {
	back, err := c.toXML(f)
	if err != nil {
		return "it cannot be converted back: " + err.Error()
	}
	if changed := difference(encoded, back); changed != "" {
		return changed
	}
	if instruction := firstInstruction(text); instruction != nil {
		return fmt.Sprintf("the processing instruction %.300s is left out", instruction)
	}
	return ""
}

// unparsed matches a comment, a CDATA section or a processing instruction. In well-formed XML
// only those can hold a "<?".
var unparsed = regexp.MustCompile(`(?s)<!--.*?-->|<!\[CDATA\[.*?]]>|<\?([^\s?]+).*?\?>`)

// firstInstruction returns the first processing instruction of well-formed XML, or nil. The decoder
// skips these, so no comparison of encodings shows that one is lost.
func firstInstruction(text []byte) []byte {
	text, err := xmlio.ToUTF8(text, "")
	if err != nil {
		return nil
	}
	end := bytes.LastIndex(text, []byte("<?")) // usually the XML declaration, which spares the search
	for at := 0; at <= end; {
		match := unparsed.FindSubmatchIndex(text[at:])
		if match == nil {
			break
		}
		if isInstruction := match[2] >= 0; isInstruction && string(text[at+match[2]:at+match[3]]) != "xml" {
			return text[at+match[0] : at+match[1]]
		}
		at += match[1]
	}
	return nil
}

var declaration = regexp.MustCompile(` xmlns(:[^=]+)?="[^"]*"`)

// difference names the first line on which two encodings differ. It passes over the declarations
// of namespaces, which follow from what stands further down.
func difference(original, back []byte) string {
	if bytes.Equal(original, back) {
		return ""
	}
	lines := func(text []byte) []string { return strings.Split(string(declaration.ReplaceAll(text, nil)), "\n") }
	was, now := lines(original), lines(back)
	if slices.Equal(was, now) {
		return ""
	}
	i := 0
	for i < min(len(was), len(now))-1 && was[i] == now[i] {
		i++
	}
	return fmt.Sprintf("%.300s comes back as %.300s", strings.TrimSpace(was[i]), strings.TrimSpace(now[i]))
}
