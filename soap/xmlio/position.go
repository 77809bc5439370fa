package xmlio

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"unicode/utf8"
)

// mark is the line and column of an offset in the document.
type mark struct {
	offset, line, column int
	sawLineFeed          bool
}

var firstMark = mark{line: 1, column: 1}

// markSpacing bounds the bytes that are counted for one position, in whatever order they are asked for.
const markSpacing = 4 << 10

// after returns the mark at the end of a span that begins at m. A lone CR ends a line only until the
// first LF. That serves a file whose lines end in CR, and spares all others a costly search for pairs.
func (m mark) after(span []byte) mark {
	m.offset += len(span)
	if !m.sawLineFeed {
		var before []byte
		before, span, m.sawLineFeed = bytes.Cut(span, []byte{'\n'})
		m.count(before, '\r')
		if followsReturn := m.line > 1 && m.column == 1; m.sawLineFeed && !followsReturn {
			m.line, m.column = m.line+1, 1
		}
	}
	m.count(span, '\n')
	return m
}

// count moves the line and the column over a span.
func (m *mark) count(span []byte, lineEnd byte) {
	if breaks := bytes.Count(span, []byte{lineEnd}); breaks > 0 {
		m.line, m.column = m.line+breaks, 1
		span = span[bytes.LastIndexByte(span, lineEnd)+1:]
	}
	m.column += countCharacters(span)
}

// countCharacters counts the bytes that begin one, so that a span can be cut anywhere.
func countCharacters(span []byte) int {
	count := len(span)
	for ; len(span) >= 8; span = span[8:] {
		word := binary.LittleEndian.Uint64(span)
		count -= bits.OnesCount64(word &^ (word << 1) & highBits)
	}
	for _, c := range span {
		if !utf8.RuneStart(c) {
			count--
		}
	}
	return count
}

// Offset returns the byte at which the latest start tag begins.
func (r *Reader) Offset() int { return r.tagOffset }

// Consumed returns the offset of the first byte that has not been read.
func (r *Reader) Consumed() int { return r.base + r.pos }

// Position returns the line and column, both from 1, of a byte offset. Of what a stream has left
// behind, it knows the latest start tag and those of the open elements.
func (r *Reader) Position(offset int) (line, column int) {
	m := r.markAt(offset)
	return m.line, m.column
}

func (r *Reader) markAt(offset int) mark {
	offset = min(offset, r.base+len(r.data))
	if len(r.marks) == 0 {
		r.marks = append(r.marks, firstMark)
	}
	nearest := max(r.marksUpTo(offset)-1, 0)
	m := r.marks[nearest]
	if m.offset < r.base+r.carried || m.offset > offset {
		return m
	}
	for nearest == len(r.marks)-1 && offset-m.offset > markSpacing {
		m = m.after(r.data[m.offset-r.base:][:markSpacing])
		r.marks = append(r.marks, m)
		nearest++
	}
	return m.after(r.data[m.offset-r.base : offset-r.base])
}

func (r *Reader) marksUpTo(offset int) int {
	count, _ := slices.BinarySearchFunc(r.marks, offset+1, func(m mark, offset int) int { return cmp.Compare(m.offset, offset) })
	return count
}

// GiveAway lets the caller overwrite what [Reader.RawContent] has just given, and keeps later
// positions right. It can be called once for a document.
func (r *Reader) GiveAway() {
	m := r.markAt(r.Consumed())
	r.marks = slices.Insert(r.marks, r.marksUpTo(m.offset), m)
}

// errorf reports an index of the data.
func (r *Reader) errorf(offset int, format string, args ...any) error {
	line, column := r.Position(r.base + offset)
	return &Error{Line: line, Column: column, Err: fmt.Errorf(format, args...)}
}

func (r *Reader) cutOff() error {
	if r.hasMore() {
		return r.errorf(len(r.data), "%w", errWindowEnds)
	}
	if len(r.open) == 0 {
		return r.errorf(len(r.data), "the document ends too soon")
	}
	return r.errorf(len(r.data), "the document ends inside <%.80s>", r.openName())
}

// unexpected reports the byte at offset, or the end of the document.
func (r *Reader) unexpected(offset int, want string) error {
	if offset >= len(r.data) {
		return r.cutOff()
	}
	c, _ := utf8.DecodeRune(r.data[offset:])
	return r.errorf(offset, "found %q, want %s", c, want)
}
