// Package xmldecl finds the encoding that an XML declaration names. It works on the bytes of any
// character set that agrees with ASCII, since the encoding must be known before a document is parsed.
package xmldecl

import (
	"bytes"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Room is how much of a document's start is enough to hold its declaration.
const Room = 1024

const opening = "<?xml"

// Encoding gives the name of the encoding, and its offset, if only white space stands before the declaration.
func Encoding(document []byte) (name string, offset int) {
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

// LateEncoding gives the first encoding that is declared anywhere in text, even out of place.
// It passes over what cannot be a name, such as a template's placeholder.
func LateEncoding(text []byte) string {
	for {
		start := bytes.Index(text, []byte(opening))
		if start < 0 {
			return ""
		}
		if name, _ := Encoding(text[start:]); name != "" && xmlchar.IsName(rune(name[0])) {
			return xmlchar.Trim(name)
		}
		text = text[start+len(opening):]
	}
}
