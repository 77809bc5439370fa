package xmlio

import (
	"bytes"
	"math/bits"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

const usualDeclaration = `<?xml version="1.0" encoding="utf-8"?>`

func hasUsualDeclaration(data []byte) bool {
	n := len(usualDeclaration)
	return len(data) >= n && (string(data[:n]) == usualDeclaration || string(data[:n]) == `<?xml version="1.0" encoding="UTF-8"?>`)
}

// skipMisc passes over what may stand before or after the root element. Unlike XML, it lets
// white space precede the declaration, since editors and server scripts put it there.
func (r *Reader) skipMisc(prolog bool) error {
	read := func() error {
		start := r.pos
		err := r.skipMiscInWindow(prolog)
		if err == nil && r.pos == len(r.data) && r.hasMore() {
			err = errWindowEnds
		}
		if err != nil {
			r.pos = start
		}
		return err
	}
	return r.again(read(), read)
}

func (r *Reader) skipMiscInWindow(prolog bool) (err error) {
	r.pos = skipSpace(r.data, r.pos)
	if rest := r.data[r.pos:]; prolog && hasUsualDeclaration(rest) {
		r.pos += len(usualDeclaration)
	} else if prolog && len(rest) > 5 && string(rest[:5]) == "<?xml" && xmlchar.IsSpace(rest[5]) {
		_, r.pos, err = r.delimited(r.pos, "?>")
	}
	for err == nil {
		r.pos = skipSpace(r.data, r.pos)
		switch rest := r.data[r.pos:]; {
		case len(rest) < 2 || rest[0] != '<' || (rest[1] != '!' && rest[1] != '?'):
			return nil
		case prolog && len(rest) > 9 && bytes.EqualFold(rest[:9], []byte("<!DOCTYPE")):
			r.pos, err = r.doctype(r.pos)
		default:
			r.pos, err = r.skipMarkup(r.pos)
		}
	}
	return err
}

// skipMarkup passes over the comment or processing instruction at i.
func (r *Reader) skipMarkup(i int) (next int, err error) {
	data := r.data
	if data[i+1] == '?' {
		end := scanNCName(data, i+2)
		switch {
		case end == i+2 || end == len(data) || (!xmlchar.IsSpace(data[end]) && data[end] != '?'):
			return 0, r.unexpected(end, "the name of a processing instruction")
		case bytes.EqualFold(data[i+2:end], []byte("xml")):
			return 0, r.errorf(i, "the XML declaration must come first")
		}
		_, next, err = r.delimited(end, "?>")
		return next, err
	}
	if !bytes.HasPrefix(data[i:], []byte("<!--")) {
		return 0, r.unexpected(i+2, "a comment or CDATA section after '<!'")
	}
	if _, next, err = r.delimited(i+4, "--"); err != nil {
		return 0, err
	}
	if next >= len(data) || data[next] != '>' {
		return 0, r.unexpected(next, "'>' after '--' in a comment")
	}
	return next + 1, nil
}

// skipPlainComment returns the index after a comment of ASCII characters at i. For anything else,
// which then needs a closer look, it returns the end of the data.
func skipPlainComment(data []byte, i int) int {
	if i+4 > len(data) || string(data[i:i+4]) != "<!--" {
		return len(data)
	}
	for i += 4; i+8 <= len(data); {
		// This finds the first hyphen, control character or byte outside ASCII.
		eight := word(data, i)
		found := (eight | (eight - lowBits*' ') | ((eight ^ lowBits*'-') - lowBits)) & highBits
		if found == 0 {
			i += 8
			continue
		}
		i += bits.TrailingZeros64(found) / 8
		switch rest := data[i:]; {
		case len(rest) < 3 || (rest[0] != '-' && byteClass[rest[0]]&isSpace == 0):
			return len(data)
		case rest[0] != '-' || rest[1] != '-':
			i++
		case rest[2] == '>':
			return i + 3
		default:
			return len(data)
		}
	}
	return len(data)
}

// delimited checks and gives the characters from start up to the closing string.
func (r *Reader) delimited(start int, closing string) (body []byte, next int, err error) {
	body, _, found := bytes.Cut(r.data[start:], []byte(closing))
	if !found {
		return nil, 0, r.cutOff()
	}
	within := r.data[:start+len(body)]
	for i := skipClass(within, start, plainInText); i < len(within); i = skipClass(within, i, plainInText) {
		if i, err = r.character(i); err != nil {
			return nil, 0, err
		}
	}
	return body, len(within) + len(closing), nil
}
