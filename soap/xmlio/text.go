package xmlio

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
)

// charData reads up to the next tag, and leaves at least two bytes of it in the document.
// Text that needs no change is not copied.
func (r *Reader) charData() error {
	data, start := r.data, r.pos
	i := skipOrdinary(data, start)
	if i+1 < len(data) && data[i] == '<' && data[i+1] != '!' && data[i+1] != '?' {
		r.text, r.pos = data[start:i], i
		return nil
	}
	err := r.slowCharData(start, i)
	if err != nil {
		return r.again(err, func() error { return r.slowCharData(r.pos, r.pos) })
	}
	return nil
}

func (r *Reader) slowCharData(start, i int) error {
	const longText = 64 << 10
	data, out := r.data, r.textScratch[:0]
	for {
		if i = skipClass(data, i, plainInText); i+1 >= len(data) {
			return r.cutOff()
		}
		if len(out) > longText && cap(out)-len(out) < i-start+utf8.UTFMax {
			// Grow once for all that is left of the text, and not by a quarter each time.
			out = slices.Grow(out, i-start+max(bytes.IndexByte(data[i:], '<'), 0))
		}
		var err error
		switch c := data[i]; {
		case c == '<' && data[i+1] != '!' && data[i+1] != '?':
			if r.text, r.pos = data[start:i], i; len(out) > 0 {
				r.textScratch = append(out, r.text...)
				r.text = r.textScratch
			}
			return nil
		case c == '<':
			out, i, err = r.markupInText(append(out, data[start:i]...), i)
			start = i
		case c == '&':
			out, i, err = r.reference(append(out, data[start:i]...), i)
			start = i
		case c == '\r':
			if out = append(out, data[start:i]...); data[i+1] != '\n' {
				out = append(out, '\n')
			}
			i++
			start = i
		case c == '>' && bytes.HasSuffix(data[start:i], []byte("]]")):
			return r.errorf(i-2, "]]> is not allowed in text")
		default:
			i, err = r.character(i)
		}
		if err != nil {
			return err
		}
	}
}

func (r *Reader) markupInText(out []byte, i int) (text []byte, next int, err error) {
	const opening = "<![CDATA["
	if !bytes.HasPrefix(r.data[i:], []byte(opening)) {
		next, err = r.skipMarkup(i)
		return out, next, err
	}
	section, next, err := r.delimited(i+len(opening), "]]>")
	for {
		line, rest, found := bytes.Cut(section, []byte{'\r'})
		if out = append(out, line...); !found {
			return out, next, err
		}
		out, section = append(out, '\n'), bytes.TrimPrefix(rest, []byte{'\n'})
	}
}

func (r *Reader) attributeValue(quote int) (value []byte, closing int, err error) {
	data, start := r.data, quote+1
	first, out := len(r.attrScratch), r.attrScratch
	for i := start; ; {
		if i = skipOrdinary(data, i); i < len(data) && data[i] != data[quote] {
			i = skipClass(data, i, plainInAttribute)
		}
		if i >= len(data) {
			return nil, 0, r.cutOff()
		}
		switch data[i] {
		case data[quote]:
			if len(out) == first {
				return data[start:i], i, nil
			}
			r.attrScratch = append(out, data[start:i]...)
			return r.attrScratch[first:], i, nil
		case '<':
			return nil, 0, r.errorf(i, "'<' is not allowed in an attribute value")
		case '&':
			out, i, err = r.reference(append(out, data[start:i]...), i)
			start = i
		case '\t', '\n', '\r':
			if out = append(out, data[start:i]...); !bytes.HasPrefix(data[i:], []byte("\r\n")) {
				out = append(out, ' ')
			}
			i++
			start = i
		default:
			i, err = r.character(i)
		}
		if err != nil {
			return nil, 0, err
		}
	}
}

// character checks the character at i and gives the offset of the next.
func (r *Reader) character(i int) (int, error) {
	c, size := utf8.DecodeRune(r.data[i:])
	if c == utf8.RuneError && size == 1 {
		return 0, r.errorf(i, "the byte 0x%02X is %w", r.data[i], xmlerr.ErrNotUTF8)
	}
	if !xmlchar.IsChar(c) {
		return 0, r.errorf(i, "XML does not allow the character %U", c)
	}
	return i + size, nil
}

// reference appends what the reference at i stands for.
func (r *Reader) reference(out []byte, i int) (text []byte, next int, err error) {
	name, next := referenceAt(r.data, i)
	if len(name) == 0 {
		return nil, 0, r.errorf(i, "'&' does not start a reference; write it as &amp;")
	}
	c, known := referencedCharacter(name)
	switch {
	case known && xmlchar.IsChar(c):
		return utf8.AppendRune(out, c), next, nil
	case known && r.options.OnForbiddenReference != nil:
		second, afterSecond := referenceAt(r.data, next)
		low, _ := referencedCharacter(second)
		if c = utf16.DecodeRune(c, low); c != utf8.RuneError {
			next = afterSecond // as Java writes an emoji
		}
		r.reportForbidden(i, next)
		return utf8.AppendRune(out, c), next, nil
	case known:
		return nil, 0, r.errorf(i, "%s refers to a character that XML does not allow", r.data[i:next])
	}
	out, err = r.entity(out, string(name), i, 0)
	return out, next, err
}

// referenceAt returns no name unless a reference stands at i.
func referenceAt(data []byte, i int) (name []byte, next int) {
	const longest = 256
	if i >= len(data) || data[i] != '&' {
		return nil, 0
	}
	name, _, closed := bytes.Cut(data[i+1:min(i+longest, len(data))], []byte{';'})
	if !closed {
		return nil, 0
	}
	return name, i + len(name) + 2
}

// reportForbidden tells of a reference once, though a stream may read it again.
func (r *Reader) reportForbidden(start, end int) {
	if s := r.stream; s != nil {
		if r.base+end <= s.heard {
			return
		}
		s.heard = r.base + end
	}
	r.options.OnForbiddenReference(r.base+start, string(r.data[start:end]))
}

func referencedCharacter(name []byte) (rune, bool) {
	switch string(name) {
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "amp":
		return '&', true
	case "quot":
		return '"', true
	case "apos":
		return '\'', true
	}
	digits, numeric := bytes.CutPrefix(name, []byte{'#'})
	base := 10
	if hex, ok := bytes.CutPrefix(digits, []byte{'x'}); ok {
		digits, base = hex, 16
	}
	if !numeric {
		return 0, false
	}
	n, err := strconv.ParseUint(string(digits), base, 31)
	return rune(n), err == nil
}
