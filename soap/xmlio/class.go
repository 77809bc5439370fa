package xmlio

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// The classes of an ASCII byte. A plain byte stands for itself, read or written.
const (
	startsName = 1 << iota
	continuesName
	plainInText
	plainInAttribute
	isSpace
	endsName // as it usually does in a tag
)

var byteClass = func() (classes [256]uint8) {
	for c := range rune(utf8.RuneSelf) {
		if xmlchar.IsNameStart(c) {
			classes[c] |= startsName
		}
		if xmlchar.IsName(c) {
			classes[c] |= continuesName
		}
		if xmlchar.IsSpace(byte(c)) {
			classes[c] |= isSpace
		}
		if c == '>' || c == ' ' || c == '/' || c == '=' {
			classes[c] |= endsName
		}
		switch {
		case c == '<' || c == '&' || c == '>':
		case c == '\t' || c == '\n' || c == '"' || c == '\'':
			classes[c] |= plainInText
		case c >= ' ':
			classes[c] |= plainInText | plainInAttribute
		}
	}
	return classes
}()

// skipClass returns the offset of the first byte from i on that is not of the class.
func skipClass[S string | []byte](data S, i int, class uint8) int {
	for ; i+4 <= len(data); i += 4 {
		four := data[i : i+4]
		if byteClass[four[0]]&byteClass[four[1]]&byteClass[four[2]]&byteClass[four[3]]&class == 0 {
			break
		}
	}
	for i < len(data) && byteClass[data[i]]&class != 0 {
		i++
	}
	return i
}

// These have one bit of each of a word's eight bytes.
const lowBits, highBits = 0x0101010101010101, 0x8080808080808080

// word returns the eight bytes at i, the first of them lowest.
func word(data []byte, i int) uint64 { return binary.LittleEndian.Uint64(data[i : i+8]) }

// special sets the top bit of the first of eight bytes that text or an attribute value may have
// to look at, and of none before it.
func special(word uint64) uint64 {
	// Each pair differs in one bit: '<' and '>', '"' and '&'.
	angle, quoteOrAmpersand, apostrophe := (word|lowBits*2)^lowBits*'>', (word|lowBits*4)^lowBits*'&', word^lowBits*'\''
	return (word | (word - lowBits*' ') | (angle - lowBits) | (quoteOrAmpersand - lowBits) | (apostrophe - lowBits)) & highBits
}

// skipOrdinary returns the offset of the first special byte from i on, or of one near the end.
func skipOrdinary(data []byte, i int) int {
	for ; i+8 <= len(data); i += 8 {
		if found := special(word(data, i)); found != 0 {
			return i + bits.TrailingZeros64(found)>>3
		}
	}
	return i
}

// isOrdinary can be false for text that needs no escaping.
func isOrdinary(text string) bool {
	if len(text) < 8 {
		return skipClass(text, 0, plainInText) == len(text)
	}
	found := special(binary.LittleEndian.Uint64([]byte(text[len(text)-8:])))
	for ; len(text) > 8 && found == 0; text = text[8:] {
		found = special(binary.LittleEndian.Uint64([]byte(text[:8])))
	}
	return found == 0
}
