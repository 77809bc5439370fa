package xmlio

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Text writes character data.
func (w *Writer) Text(text string) {
	if text == "" {
		return
	}
	if w.startText() {
		w.cdata(text)
	} else {
		w.buf = w.escape(w.buf, text, plainInText)
	}
}

// Base64 writes data as character data.
func (w *Writer) Base64(data []byte) {
	const piece = sendSize / 4 * 3 // a multiple of 3 bytes needs no padding
	if w.startText() {
		w.cdata(base64.StdEncoding.EncodeToString(data))
		return
	}
	for ; w.out != nil && len(data) > piece; data = data[piece:] {
		w.buf = base64.StdEncoding.AppendEncode(w.buf, data[:piece])
		w.send()
	}
	if len(data) > piece {
		const roomForTheRest = 64 << 10
		w.buf = slices.Grow(w.buf, base64.StdEncoding.EncodedLen(len(data))+roomForTheRest)
	}
	w.buf = base64.StdEncoding.AppendEncode(w.buf, data)
}

func (w *Writer) startText() (inCDATA bool) {
	w.closeTag()
	if w.style == nil {
		return false
	}
	w.Verbatim()
	return len(w.style.inCDATA) > 0 && w.style.inCDATA[len(w.style.inCDATA)-1]
}

func (w *Writer) cdata(text string) {
	start := len(w.buf)
	w.buf = w.escape(w.buf, text, plainInText)[:start] // only to check the characters
	w.buf = append(w.buf, "<![CDATA["...)
	for i := range len(text) {
		switch {
		case text[i] == '\r': // in a section, it would be read as a line feed
			w.buf = append(w.buf, "]]>&#13;<![CDATA["...)
		case text[i] == '>' && strings.HasSuffix(text[:i], "]]"):
			w.buf = append(w.buf, "]]><![CDATA[>"...)
		default:
			w.buf = append(w.buf, text[i])
		}
	}
	w.buf = append(w.buf, "]]>"...)
}

var escapes = [...]string{'<': "&lt;", '>': "&gt;", '&': "&amp;", '"': "&quot;", '\t': "&#9;", '\n': "&#10;", '\r': "&#13;"}

func (w *Writer) escape(buf []byte, text string, plain uint8) []byte {
	if len(text) >= 8 && isOrdinary(text) { // a shorter one can be ordinary with a quote in it
		return append(buf, text...)
	}
	start := 0
	for i := skipClass(text, 0, plain); i < len(text); i = skipClass(text, i, plain) {
		c, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case int(c) < len(escapes) && escapes[c] != "":
			buf = append(append(buf, text[start:i]...), escapes[c]...)
			start = i + 1
		case c == utf8.RuneError && size == 1:
			w.fail(fmt.Errorf("the byte 0x%02X is not valid UTF-8", text[i]))
		case !xmlchar.IsChar(c):
			w.fail(fmt.Errorf("XML cannot carry the character %U", c))
		}
		i += size
	}
	return append(buf, text[start:]...)
}
