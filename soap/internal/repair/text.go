package repair

import (
	"bytes"
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// text reads character data up to the next '<'.
func (m *mender) text() bool {
	end := m.find(m.pos, "<")
	if end < 0 {
		return false
	}
	for m.pos < end && !m.overgrown() {
		switch {
		case m.data[m.pos] == '&':
			m.reference(end)
		case m.at("]]>"):
			m.mend(m.pos, m.pos+len("]]>"), "]]&gt;", "a ]]> that ends no CDATA section was read as text")
		default:
			m.character()
		}
	}
	return !m.overgrown()
}

// attributeValue mends data[start:end], and comes back to where the mender stood.
func (m *mender) attributeValue(start, end int) {
	resume := m.pos
	for m.pos = start; m.pos < end && !m.overgrown(); {
		switch m.data[m.pos] {
		case '&':
			m.reference(end)
		case '<':
			m.mend(m.pos, m.pos+1, "&lt;", "a '<' in an attribute was read as text")
		default:
			m.character()
		}
	}
	m.pos = resume
}

// section reads a CDATA section, in which only a character that XML forbids can be at fault.
func (m *mender) section() bool {
	end := m.find(m.pos, "]]>")
	if end < 0 {
		return false
	}
	for m.pos < end && !m.overgrown() {
		m.character()
	}
	m.pos = end + len("]]>")
	return true
}

// character moves past one character. A byte that is not UTF-8 stays for the reader to refuse:
// only the right character set can say what it means.
func (m *mender) character() {
	c, size := utf8.DecodeRune(m.data[m.pos:])
	if isForbidden(c) {
		m.mend(m.pos, m.pos+size, "\uFFFD", "a character that XML does not allow was read as U+FFFD")
		return
	}
	m.pos += size
}

// reference reads what starts with '&', in text that stops at limit.
func (m *mender) reference(limit int) {
	start := m.pos
	name, end := m.referenceAt(start, limit)
	if code, ok := codePoint(name); ok {
		m.numericReference(code, end, limit)
		return
	}
	switch string(name) {
	case "amp", "lt", "gt", "quot", "apos":
		m.pos = end
		return
	}
	if references, known := htmlEntity(name); known {
		m.mend(start, end, references, "an entity that XML does not define was read as in HTML")
		return
	}
	m.mend(start, start+1, "&amp;", "an '&' that starts no reference was read as text")
}

func (m *mender) numericReference(code rune, end, limit int) {
	// Java's serializers write a character beyond U+FFFF as its two halves in UTF-16.
	name, pairEnd := m.referenceAt(end, limit)
	low, _ := codePoint(name)
	switch pair := utf16.DecodeRune(code, low); {
	case pair != utf8.RuneError:
		m.mend(m.pos, pairEnd, string(pair), "references to the halves of a character were read as that character")
	case isForbidden(code):
		m.mend(m.pos, end, "\uFFFD", "a reference to a character that XML does not allow was read as U+FFFD")
	case m.at("&#X"):
		m.mend(m.pos, end, numeric(code), "a reference with a capital X was read as in HTML")
	default:
		m.pos = end
	}
}

// referenceAt returns the name in &name; and the offset after it. The name is empty if there is no such thing at start.
func (m *mender) referenceAt(start, limit int) (name []byte, end int) {
	if !hasPrefix(m.data[start:limit], "&") {
		return nil, start
	}
	end = start + 1
	for end < limit && isInReference(m.data[end]) {
		end++
	}
	if end == limit || m.data[end] != ';' {
		return nil, start
	}
	return m.data[start+1 : end], end + 1
}

func isInReference(c byte) bool {
	return c == '#' || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z')
}

func codePoint(name []byte) (code rune, ok bool) {
	digits, ok := bytes.CutPrefix(name, []byte{'#'})
	if !ok {
		return 0, false
	}
	base := 10
	if hasPrefixFold(digits, "x") {
		digits, base = digits[1:], 16
	}
	n, err := strconv.ParseUint(string(digits), base, 31)
	return rune(n), err == nil
}

// htmlEntity returns an entity as numeric references, which mean the same in any context.
func htmlEntity(name []byte) (references string, known bool) {
	if len(name) == 0 || name[0] == '#' {
		return "", false
	}
	text := html.UnescapeString("&" + string(name) + ";")
	// The semicolon is left if the name is unknown, or only starts with a known one, as &notes; does.
	if text != ";" && strings.HasSuffix(text, ";") {
		return "", false
	}
	for _, c := range text {
		references += numeric(c)
	}
	return references, true
}

func numeric(c rune) string { return fmt.Sprintf("&#%d;", c) }
