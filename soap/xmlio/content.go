package xmlio

import (
	"bytes"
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
	start := r.pos
	textEnd := skipOrdinary(r.data, start)
	end := closingAt(r.data, textEnd, r.tagStart+1, r.localEnd)
	if end == 0 || textEnd == start || r.selfClosed {
		return nil
	}
	r.pos = end
	r.pop()
	return r.data[start:textEnd]
}
