package xmlio

import (
	"math/bits"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// scanQName finds the local part of the name at start. It is empty if there is no name.
func scanQName(data []byte, start int) (local, end int) {
	// Most names are letters, with a colon at most, and end with one of a few characters.
	local, end = start, skipLetters(data, start)
	if end > start && end < len(data) && data[end] == ':' {
		local, end = end+1, skipLetters(data, end+1)
	}
	if end > local && end < len(data) && byteClass[data[end]]&endsName != 0 {
		return local, end
	}
	return scanAnyQName(data, start)
}

// skipLetters returns the index of the first byte from i on that is no ASCII letter, or of one near the end.
func skipLetters(data []byte, i int) int {
	for ; i+8 <= len(data); i += 8 {
		eight := word(data, i)
		lower := eight | lowBits*0x20
		if other := (eight | (lower - lowBits*'a') | (lower + lowBits*(0x7F-'z'))) & highBits; other != 0 {
			return i + bits.TrailingZeros64(other)>>3
		}
	}
	return i
}

func scanAnyQName(data []byte, start int) (local, end int) {
	local, end = start, scanASCIIName(data, start)
	if end > start && end < len(data) && data[end] == ':' {
		local, end = end+1, scanASCIIName(data, end+1)
	}
	if end >= len(data) || data[end] < utf8.RuneSelf {
		return local, end
	}
	if end = scanWideName(data, local, end); local == start && end > start && end < len(data) && data[end] == ':' {
		return end + 1, scanNCName(data, end+1)
	}
	return local, end
}

func scanNCName(data []byte, start int) int {
	return scanWideName(data, start, scanASCIIName(data, start))
}

func scanASCIIName(data []byte, i int) int {
	if i < len(data) && byteClass[data[i]]&startsName != 0 {
		i++
		for i < len(data) && byteClass[data[i]]&continuesName != 0 {
			i++
		}
	}
	return i
}

func scanWideName(data []byte, start, i int) int {
	for i < len(data) {
		c, size := utf8.DecodeRune(data[i:])
		if (c == utf8.RuneError && size == 1) || !xmlchar.IsName(c) || (i == start && !xmlchar.IsNameStart(c)) {
			break
		}
		i += size
	}
	return i
}
