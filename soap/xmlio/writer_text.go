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

// A section cannot hold its own end, and a parser would read a carriage return in it as a line feed.
var cdataBreaks = strings.NewReplacer("]]>", "]]]]><![CDATA[>", "\r", "]]>&#13;<![CDATA[")

func (w *Writer) cdata(text string) {
	start := len(w.buf)
	w.buf = w.escape(w.buf, text, plainInText)[:start] // only to check the characters
	w.buf = append(append(append(w.buf, "<![CDATA["...), cdataBreaks.Replace(text)...), "]]>"...)
}

var escapes = [...]string{'<': "&lt;", '>': "&gt;", '&': "&amp;", '"': "&quot;", '\t': "&#9;", '\n': "&#10;", '\r': "&#13;"}

func (w *Writer) escape(buf []byte, text string, plain uint8) []byte {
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
