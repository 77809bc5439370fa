// Package xmlchar holds the character classes of XML 1.0, fifth edition.
// It imports only the standard library.
package xmlchar

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

// Range is an inclusive range of code points.
type Range struct{ Lo, Hi rune }

// NameStart lists the characters that can begin a name, less the colon.
var NameStart = []Range{
	{'A', 'Z'}, {'_', '_'}, {'a', 'z'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D},
	{0x37F, 0x1FFF}, {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF},
	{0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
}

// NameRest lists the characters that can only continue a name.
var NameRest = []Range{{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}}

func within(ranges []Range, c rune) bool {
	for _, r := range ranges {
		if c <= r.Hi {
			return c >= r.Lo
		}
	}
	return false
}

// IsNameStart reports whether c can begin a name that has no colon.
func IsNameStart(c rune) bool { return within(NameStart, c) }

// IsName reports whether c can continue a name that has no colon.
func IsName(c rune) bool { return within(NameStart, c) || within(NameRest, c) }

// IsChar reports whether a document can hold c.
func IsChar(c rune) bool {
	if c < ' ' {
		return c == '\t' || c == '\n' || c == '\r'
	}
	return c <= 0xD7FF || (c >= 0xE000 && c <= 0xFFFD) || (c >= 0x10000 && c <= utf8.MaxRune)
}

// IsSpace reports whether c is XML white space.
func IsSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r') }

// IsNCName reports whether s is a name that has no colon.
func IsNCName(s string) bool {
	for i, c := range s {
		if !IsNameStart(c) && (i == 0 || !within(NameRest, c)) {
			return false
		}
	}
	return s != "" && utf8.ValidString(s)
}

// SplitQName cuts prefix:local in two, and reports whether both are names. The prefix is empty if there is no colon.
func SplitQName(s string) (prefix, local string, valid bool) {
	prefix, local, prefixed := strings.Cut(s, ":")
	if !prefixed {
		return "", s, IsNCName(s)
	}
	return prefix, local, IsNCName(prefix) && IsNCName(local)
}

// LocalPart returns the local name of {namespace}local.
func LocalPart(expanded string) string { return expanded[strings.LastIndexByte(expanded, '}')+1:] }

// Trim removes XML white space from both ends.
func Trim[S string | []byte](s S) S {
	for len(s) > 0 && IsSpace(s[0]) {
		s = s[1:]
	}
	for len(s) > 0 && IsSpace(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// Fields splits s at XML white space.
func Fields(s string) []string { return slices.Collect(Words(s)) }

// Words returns what [Fields] does one at a time, for a list that may be long.
func Words(s string) iter.Seq[string] {
	return strings.FieldsFuncSeq(s, func(c rune) bool { return c <= ' ' && IsSpace(byte(c)) })
}

// Collapse trims s and turns each run of white space into one space.
func Collapse(s string) string {
	s = Trim(s)
	for i := range len(s) {
		if IsSpace(s[i]) && (s[i] != ' ' || IsSpace(s[i+1])) {
			return joinWords(s)
		}
	}
	return s
}

func joinWords(s string) string {
	var out strings.Builder
	out.Grow(len(s))
	for word := range Words(s) {
		if out.Len() > 0 {
			out.WriteByte(' ')
		}
		out.WriteString(word)
	}
	return out.String()
}

var spaces = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

// Replace turns each tab and line break into a space.
func Replace(s string) string { return spaces.Replace(s) }
