// Package printable keeps text from other people from acting on a terminal.
package printable

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line replaces each control character, and each that reorders text, by U+FFFD, and each
// tab or line break by a space. The count of characters stays the same.
func Line(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case unicode.IsSpace(c):
			return ' '
		case isHarmful(c):
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// Lines is like [Line], but keeps line feeds.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

// JSON rewrites as \u escapes the characters of a JSON text that could act on a terminal, which
// encoding/json leaves raw: U+007F to U+009F, those that reorder text, and their kin. The value
// that the text stands for does not change. It returns text itself if there are none.
func JSON(text []byte) []byte {
	var escaped []byte
	for {
		i := bytes.IndexFunc(text, func(c rune) bool { return c >= '\x7f' && (isHarmful(c) || c == '\u2028' || c == '\u2029') })
		switch {
		case i < 0 && escaped == nil:
			return text
		case i < 0:
			return append(escaped, text...)
		}
		c, size := utf8.DecodeRune(text[i:])
		escaped = fmt.Appendf(append(escaped, text[:i]...), `\u%04x`, c)
		text = text[i+size:]
	}
}

func isHarmful(c rune) bool {
	return unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) || c == '\uFEFF'
}
