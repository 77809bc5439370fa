// Package xmldecl finds the encoding that an XML declaration names. It works on the bytes of any
// character set that agrees with ASCII, since the encoding must be known before a document is parsed.
package xmldecl

import (
	"bytes"
	"regexp"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Room is how much of a document's start is enough to hold its declaration.
const Room = 1024

const opening = "<?xml"

// Encoding gives the encoding as it is written, and its offset. The offset is 0 if there is none,
// or if more than white space stands before the declaration.
func Encoding(document []byte) (written string, offset int) {
	text := document[:min(len(document), Room)]
	for offset < len(text) && xmlchar.IsSpace(text[offset]) {
		offset++
	}
	rest, found := bytes.CutPrefix(text[offset:], []byte(opening))
	if !found || len(rest) == 0 || !xmlchar.IsSpace(rest[0]) {
		return "", 0
	}
	rest, _, _ = bytes.Cut(rest, []byte(">"))
	end := offset + len(opening) + len(rest)
	_, rest, _ = bytes.Cut(rest, []byte("encoding"))
	quote := bytes.IndexAny(rest, `"'`)
	if quote < 0 {
		return "", 0
	}
	quoted, _, _ := bytes.Cut(rest[quote+1:], rest[quote:quote+1])
	return string(quoted), end - len(rest) + quote + 1
}

var leadingName = regexp.MustCompile(`^[\w.:-]+`)

// EncodingName gives as much of [Encoding] as can be a name, and so nothing for a template's placeholder.
func EncodingName(document []byte) string {
	written, _ := Encoding(document)
	return leadingName.FindString(written)
}

// LateEncoding gives the first [EncodingName] that is declared anywhere in text, even out of place.
func LateEncoding(text []byte) string {
	for {
		start := bytes.Index(text, []byte(opening))
		if start < 0 {
			return ""
		}
		if name := EncodingName(text[start:]); name != "" {
			return name
		}
		text = text[start+len(opening):]
	}
}
