package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

type tokenKind uint8

const (
	endToken    tokenKind = iota
	nameToken             // local or prefix:local, of which one part may be *
	symbolToken           // punctuation, which includes a lone *
	numberToken
	stringToken // with its quotes
	brokenToken // a string or a comment that does not end
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

func (t token) end() int { return t.offset + len(t.text) }

// scan returns the first token at or after offset. No word is reserved, so the parser decides
// which names are operators.
func scan(source string, offset int) token {
	offset, closed := skipBlanks(source, offset)
	rest := source[offset:]
	kind, length := brokenToken, len(rest)
	if closed {
		kind, length = measure(rest)
	}
	return token{kind, rest[:length], offset}
}

// skipBlanks passes over white space and comments. It stops at a comment that does not end.
func skipBlanks(source string, offset int) (next int, closed bool) {
	depth, start := 0, offset
	for offset < len(source) {
		switch rest := source[offset:]; {
		case strings.HasPrefix(rest, "(:"):
			if depth++; depth == 1 {
				start = offset
			}
			offset += 2
		case depth > 0 && strings.HasPrefix(rest, ":)"):
			depth, offset = depth-1, offset+2
		case depth > 0 || xmlchar.IsSpace(rest[0]):
			offset++
		default:
			return offset, true
		}
	}
	if depth > 0 {
		return start, false
	}
	return offset, true
}

// measure returns the kind and the length of the token with which s begins.
func measure(s string) (tokenKind, int) {
	if s == "" {
		return endToken, 0
	}
	if n := nameLength(s); n > 0 {
		if strings.HasPrefix(s[n:], ":*") {
			return nameToken, n + 2
		}
		return nameToken, n + localPartLength(s[n:])
	}
	switch c := s[0]; {
	case c == '*' && localPartLength(s[1:]) > 0:
		return nameToken, 1 + localPartLength(s[1:])
	case c == '\'' || c == '"':
		return measureString(s)
	case digitsLength(s) > 0 || (c == '.' && digitsLength(s[1:]) > 0):
		return numberToken, numberLength(s)
	}
	switch s[:min(2, len(s))] {
	case "//", "::", "..", "!=", "<=", ">=", "<<", ">>", ":=", "||", "=>":
		return symbolToken, 2
	}
	_, size := utf8.DecodeRuneInString(s)
	return symbolToken, size
}

func nameLength(s string) int {
	for i, c := range s {
		isLetter := c|0x20 >= 'a' && c|0x20 <= 'z'
		if !isLetter && (!xmlchar.IsName(c) || (i == 0 && !xmlchar.IsNameStart(c))) {
			return i
		}
	}
	return len(s)
}

// localPartLength measures a colon and the name after it.
func localPartLength(s string) int {
	if strings.HasPrefix(s, ":") {
		if n := nameLength(s[1:]); n > 0 {
			return 1 + n
		}
	}
	return 0
}

func measureString(s string) (tokenKind, int) {
	for end := 0; ; {
		length := strings.IndexByte(s[end+1:], s[0])
		if length < 0 {
			return brokenToken, len(s)
		}
		if end += length + 2; end == len(s) || s[end] != s[0] { // a doubled quote goes on
			return stringToken, end
		}
	}
}

func digitsLength(s string) int {
	n := 0
	for n < len(s) && s[n]-'0' <= 9 {
		n++
	}
	return n
}

func numberLength(s string) int {
	n := digitsLength(s)
	if strings.HasPrefix(s[n:], ".") {
		n += 1 + digitsLength(s[n+1:])
	}
	if n+1 < len(s) && s[n]|0x20 == 'e' {
		digits := n + 1
		if s[digits] == '+' || s[digits] == '-' {
			digits++
		}
		if length := digitsLength(s[digits:]); length > 0 {
			return digits + length
		}
	}
	return n
}
