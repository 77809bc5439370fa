package printable

import (
	"bytes"
	"fmt"
	"regexp"
	"unicode/utf8"
)

// harmfulInXML matches a section in which a reference would mean something else, or else a
// harmful character that no name can hold.
var harmfulInXML = regexp.MustCompile(`(?s)<!\[CDATA\[.*?]]>|<!--.*?-->|<\?.*?\?>|[\x{7f}-\x{9f}\x{200e}\x{200f}\x{202a}-\x{202e}\x{2066}-\x{2069}]`)

// XML rewrites as references the characters of a UTF-8 document's text and attributes that could
// act on a terminal. What the document stands for does not change.
func XML(document []byte) []byte {
	if !bytes.ContainsFunc(document, func(c rune) bool { return c >= '\x7f' && isHarmful(c) }) {
		return document
	}
	return harmfulInXML.ReplaceAllFunc(document, func(match []byte) []byte {
		if match[0] == '<' {
			return match
		}
		c, _ := utf8.DecodeRune(match)
		return fmt.Appendf(nil, "&#x%X;", c)
	})
}
