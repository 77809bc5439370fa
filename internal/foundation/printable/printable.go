// Package printable keeps text from other people from acting on a terminal.
package printable

import (
	"strings"
	"unicode"
)

// Line replaces each control character, and each that reorders text, by U+FFFD, and each
// tab or line break by a space. The count of characters stays the same.
func Line(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case unicode.IsSpace(c):
			return ' '
		case unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) || c == '\uFEFF':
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
