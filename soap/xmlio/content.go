package xmlio

import (
	"bytes"
	"encoding/binary"
)

// Content reads the text that comes next and the tag after it. The token is [End] if the
// element holds only text, and [Start] if a child element follows.
func (r *Reader) Content() ([]byte, Token, error) {
	if r.selfClosed || len(r.open) == 0 {
		token, err := r.Next()
		return nil, token, err
	}
	r.textOffset = r.Consumed()
	if err := r.charData(); err != nil {
		return nil, 0, err
	}
	token, err := r.tag()
	return r.text, token, err
}

// Markup follows a [Reader.Content] that has met a child. It moves past the end tag of the child's
// parent, and returns all that lay between the start of that Content and the tag, as it is written.
func (r *Reader) Markup() ([]byte, error) {
	start := r.textOffset
	if r.stream != nil {
		r.stream.held = start
		defer func() { r.stream.held = 0 }()
	}
	for range 2 {
		if err := r.Skip(); err != nil {
			return nil, err
		}
	}
	markup := r.data[start-r.base : r.pos]
	return markup[:bytes.LastIndexByte(markup, '<')], nil
}

// IsEmpty looks ahead from the latest start tag, at which the reader must still be, and reports
// whether only white space comes before the end tag.
func (r *Reader) IsEmpty() bool {
	for !r.selfClosed && skipSpace(r.data, r.pos) == len(r.data) && r.hasMore() {
		if r.extend() != nil {
			return false // the error will be met again when the reader gets there
		}
	}
	return r.selfClosed || bytes.HasPrefix(r.data[skipSpace(r.data, r.pos):], []byte("</"))
}

// RawContent is like [Reader.Content] for text that the caller checks itself: it returns the bytes
// as they are written. It reports false, and stays where it is, unless they have no reference
// and end with the end tag.
func (r *Reader) RawContent() ([]byte, bool) {
	start := r.pos
	length := bytes.IndexByte(r.data[start:], '<')
	text := r.data[start : start+max(length, 0)]
	if r.selfClosed || len(r.open) == 0 || length < 0 || !bytes.HasPrefix(r.data[start+length:], []byte("</")) || bytes.IndexByte(text, '&') >= 0 {
		return nil, false
	}
	if r.pos += length; r.endTag() != nil {
		r.pos = start
		return nil, false
	}
	return text, true
}

// PlainContent is a quick [Reader.Content] for the latest start tag, at which the reader must
// still be. Unless the element holds only ordinary text, it returns nothing and stays where it is.
func (r *Reader) PlainContent() []byte {
	data, start := r.data, r.pos
	end := skipOrdinary(data, start)
	name := data[r.tagStart+1 : r.localEnd]
	closing := end + len("</") + len(name)
	if r.selfClosed || end == start || closing >= len(data) ||
		data[end] != '<' || data[end+1] != '/' || data[closing] != '>' || !sameName(data[end+2:closing], name) {
		return nil
	}
	r.pos = closing + 1
	r.pop()
	return data[start:end]
}

// PlainChild reads the next element whole if it is what the caller expects: it has the given local
// name and the prefix of its parent, no attributes, and only ordinary text, which it returns.
// Otherwise it returns nothing, and stays where it is. It does not change [Reader.Space].
func (r *Reader) PlainChild(local string) []byte {
	if r.selfClosed || len(r.open) == 0 || len(r.open) >= r.options.Limits.Depth {
		return nil
	}
	data, parent := r.data, &r.open[len(r.open)-1]
	start := skipIndentation(data, r.pos)
	localStart := start + len("<") + parent.prefixLength
	localEnd := localStart + len(local)
	if localEnd >= len(data) || data[localEnd] != '>' || data[start] != '<' || string(data[localStart:localEnd]) != local {
		return nil
	}
	name, end := data[start+1:localEnd], skipOrdinary(data, localEnd+1)
	closing := end + len("</") + len(name)
	if end == localEnd+1 || closing >= len(data) || data[end] != '<' || data[end+1] != '/' || data[closing] != '>' || !sameName(data[end+2:closing], name) {
		return nil
	}
	if n := parent.prefixLength; n > 0 && !sameName(name[:n], data[parent.nameStart:][:n]) {
		return nil
	}
	r.tagStart, r.tagOffset, r.localStart, r.localEnd = start, r.base+start, localStart, localEnd
	r.attrs, r.pos = r.attrs[:0], closing+1
	return data[localEnd+1 : end]
}

// sameName takes names of one length, and spares most a call.
func sameName(a, b []byte) bool {
	order := binary.LittleEndian
	switch n := len(a); {
	case n > 16 || n < 2:
		return string(a) == string(b)
	case n >= 8:
		return order.Uint64(a) == order.Uint64(b) && order.Uint64(a[n-8:]) == order.Uint64(b[n-8:])
	case n >= 4:
		return order.Uint32(a) == order.Uint32(b) && order.Uint32(a[n-4:]) == order.Uint32(b[n-4:])
	default:
		return order.Uint16(a) == order.Uint16(b) && a[n-1] == b[n-1]
	}
}
