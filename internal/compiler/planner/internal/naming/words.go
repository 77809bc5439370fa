// Package naming turns XML names into Go names, and settles clashes between them whatever the
// order in which they come.
package naming

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// initialisms are part of every generated name, so the list can never change.
var initialisms = wordSet("ACL API ASCII CPU CSS CSV DNS EOF GUID HTML HTTP HTTPS ID IP JSON PDF RAM RPC " +
	"SLA SMTP SOAP SQL SSH SSL TCP TLS TTL UDP UI UID URI URL UTC UTF8 UUID VM WSDL XML XMPP XSD")

func wordSet(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// Exported gives the exported Go name for an XML name.
func Exported(name string) string {
	joined := Join("", name)
	if first, _ := utf8.DecodeRuneInString(joined); !unicode.IsUpper(first) {
		return "X" + joined
	}
	return joined
}

// Join appends the words of text to a Go name.
func Join(name, text string) string {
	words := split(text)
	// NOT_FOUND and ACTIVE are words, but USD is more likely an abbreviation.
	shouted := strings.ToUpper(text) == text && (len(words) > 1 || len(text) > 3)
	for _, word := range words {
		name = Append(name, capitalize(word, shouted))
	}
	return name
}

// Append keeps apart two numbers that would run together.
func Append(name, suffix string) string {
	last, _ := utf8.DecodeLastRuneInString(name)
	if first, _ := utf8.DecodeRuneInString(suffix); unicode.IsDigit(last) && unicode.IsDigit(first) {
		return name + "_" + suffix
	}
	return name + suffix
}

func capitalize(word string, shouted bool) string {
	upper := strings.ToUpper(word)
	stem := strings.TrimRight(upper, "0123456789")
	switch {
	case initialisms[upper] || initialisms[stem]:
		return upper
	case strings.HasSuffix(word, "s") && initialisms[upper[:len(upper)-1]]:
		return upper[:len(upper)-1] + "s"
	case shouted:
		word = strings.ToLower(word)
	}
	first, size := utf8.DecodeRuneInString(word)
	return string(unicode.ToUpper(first)) + word[size:]
}

// split cuts at each character that a Go name cannot have, and where the case changes.
func split(text string) (words []string) {
	for field := range strings.FieldsFuncSeq(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !unicode.IsMark(c) }) {
		runes := []rune(strings.Map(dropMark, field))
		start := 0
		for i := 1; i <= len(runes); i++ {
			if i == len(runes) || startsWord(runes, i) {
				words, start = append(words, string(runes[start:i])), i
			}
		}
	}
	return words
}

func dropMark(c rune) rune {
	if unicode.IsMark(c) {
		return -1
	}
	return c
}

func startsWord(runes []rune, i int) bool {
	if !unicode.IsUpper(runes[i]) {
		return false
	}
	return unicode.IsLower(runes[i-1]) || (i+1 < len(runes) && unicode.IsLower(runes[i+1]))
}

var symbols = map[rune]string{
	'+': "Plus", '-': "Minus", '*': "Star", '/': "Slash", '\\': "Backslash", '<': "Less", '>': "Greater", '=': "Equal",
	'!': "Not", '?': "Question", '%': "Percent", '#': "Hash", '$': "Dollar", '&': "And", '|': "Bar", '@': "At",
	'.': "Dot", ',': "Comma", ':': "Colon", ';': "Semicolon", '_': "Underscore", ' ': "Space", '~': "Tilde", '^': "Caret",
	'(': "Open", ')': "Close", '"': "Quote", '\'': "Apostrophe",
}

// Constant gives the name for a value of an enumeration, and one with its symbols spelled out
// for when that is taken.
func Constant(typeName, value string) (name, spelled string) {
	if value == "" {
		return typeName + "Empty", typeName + "EmptyString"
	}
	spelled, start := typeName, 0
	for i, c := range value {
		if !unicode.IsLetter(c) && !unicode.IsDigit(c) && !unicode.IsMark(c) {
			word, known := symbols[c]
			if !known {
				word = fmt.Sprintf("U%04X", c)
			}
			spelled, start = Join(spelled, value[start:i])+word, i+utf8.RuneLen(c)
		}
	}
	spelled = Join(spelled, value[start:])
	if digits, negative := strings.CutPrefix(value, "-"); negative && digits != "" && unicode.IsDigit(rune(digits[0])) {
		return Join(typeName+"Minus", digits), spelled
	}
	if name = Join(typeName, value); name == typeName {
		return spelled, spelled
	}
	return name, spelled
}
