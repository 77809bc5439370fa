package xmlio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
)

// These read a child whose name the caller can guess. Comparing a name takes a fraction of the time
// of finding its end, resolving its prefix and looking it up. They take only the usual spellings, and
// leave all else to [Reader.NextTag].

// SkipToTag passes over white space and comments. If the end tag of the open element comes next, it
// moves past that and reports true. If a tag comes next that has the prefix of that element, it
// returns the text from its local name on, which has at least eight bytes. Otherwise it returns nothing.
//
// It is plumbing for package xsd.
func (r *Reader) SkipToTag() (tag []byte, ended bool) {
	data, depth := r.data, len(r.open)
	if r.selfClosed || depth == 0 || len(data)-r.pos < len(indented{}) {
		return nil, false
	}
	length, second := (*indented)(data[r.pos : r.pos+len(indented{})]).findTag()
	if r.pos += length; second == '!' || second == 0 {
		if !r.atTag() {
			return nil, false
		}
		second = data[r.pos+1]
	}
	i, parent := r.pos, &r.open[depth-1]
	if second == '/' {
		end := closingAt(data, i, parent.nameStart, parent.nameEnd)
		if end > 0 {
			r.pos = end
			r.pop()
		}
		return nil, end > 0
	}
	n := parent.prefixLength
	if i+n+9 > len(data) || (n > 0 && (n > 8 || !sameStart(word(data, i+1), word(data, parent.nameStart), n))) {
		return nil, false
	}
	return data[i+1+n:], false
}

// indented is the text after a tag. As an array, it can be read with no bounds checks.
type indented [48]byte

// findTag returns the length of a line break and a run of spaces or tabs, and the byte after the
// '<' that follows them. It returns zeros if none does.
func (text *indented) findTag() (length int, second byte) {
	var i uint
	if text[0] == '\r' {
		i++
	}
	if text[i] == '\n' {
		i++
	}
	if c := text[i]; c == ' ' || c == '\t' {
		for run := uint64(c) * lowBits; i < 40; i += 8 {
			if other := binary.LittleEndian.Uint64(text[i:i+8]) ^ run; other != 0 {
				i += uint(bits.TrailingZeros64(other)) / 8
				break
			}
		}
	}
	if i >= 47 || text[i] != '<' {
		return 0, 0
	}
	return int(i), text[i+1]
}

// sameStart reports whether the first n bytes of two words, from 1 to 8, are the same.
func sameStart(a, b uint64, n int) bool { return (a^b)<<(uint(-8*n)%64) == 0 }

// EnterTag moves to the start tag that [Reader.SkipToTag] has shown. The caller must have found a name of
// the given length there, followed by white space, '/' or '>'.
//
// It is plumbing for package xsd.
func (r *Reader) EnterTag(length int) error {
	parent := &r.open[len(r.open)-1]
	local := r.pos + 1 + parent.prefixLength
	return r.enter(local, local+length, parent)
}

// PlainElement is [Reader.EnterTag] and [Reader.PlainContent] in one, for a name that '>' follows. Unless the
// element holds only ordinary text, it returns nothing and stays where it is. It does not change [Reader.Space].
//
// It is plumbing for package xsd.
func (r *Reader) PlainElement(length int) []byte {
	start, depth := r.pos, len(r.open)
	local := start + 1 + r.open[depth-1].prefixLength
	text := local + length + len(">")
	textEnd := skipOrdinary(r.data, text)
	end := closingAt(r.data, textEnd, start+1, text-1)
	if end == 0 || textEnd == text || depth >= r.options.Limits.Depth {
		return nil
	}
	r.tagStart, r.tagOffset, r.localStart, r.localEnd = start, r.base+start, local, text-1
	r.attrs, r.pos = r.attrs[:0], end
	return r.data[text:textEnd]
}

// PlainChild reads the next element whole if it is what the caller expects: it has the given local
// name and the prefix of its parent, no attributes, and only ordinary text, which it returns.
// Otherwise it returns nothing, and stays where it is. It does not change [Reader.Space].
//
// Deprecated: Use [Reader.NextTag] and [Reader.PlainContent].
func (r *Reader) PlainChild(local string) (text []byte) {
	if pos := r.pos; r.atTag() {
		parent, tag := r.open[len(r.open)-1], r.data[r.pos+1:]
		if bytes.HasPrefix(tag, fmt.Appendf(nil, "%s%s>", r.data[parent.nameStart:][:parent.prefixLength], local)) {
			text = r.PlainElement(len(local))
		}
		if text == nil {
			r.pos = pos
		}
	}
	return text
}

// closingAt returns the index after the end tag at i, if that is just "</", an earlier name, and ">".
// Otherwise it returns 0.
func closingAt(data []byte, i, nameStart, nameEnd int) int {
	name := i + len("</")
	last := name + nameEnd - nameStart
	switch {
	case last >= len(data) || data[last] != '>' || data[i] != '<' || data[i+1] != '/':
		return 0
	case last+8 > len(data):
		if string(data[name:last]) != string(data[nameStart:nameEnd]) {
			return 0
		}
		return last + 1
	}
	for ; last-name > 8; name, nameStart = name+8, nameStart+8 {
		if word(data, name) != word(data, nameStart) {
			return 0
		}
	}
	if !sameStart(word(data, name), word(data, nameStart), last-name) {
		return 0
	}
	return last + 1
}
