package xmlio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// streamToUTF8 is [ToUTF8] for a stream, of which it sees only the start. So where the transport
// says UTF-8 and the declaration does not, the declaration is believed.
func streamToUTF8(source io.Reader, charset string) (io.Reader, error) {
	head, err := readHead(source)
	if err != nil {
		return nil, err
	}
	from := func(start int) io.Reader { return io.MultiReader(bytes.NewReader(head[start:]), source) }
	if order, mark := utf16Order(head); order != nil {
		return transform.NewReader(from(mark), utf16Decoder{order: order}), nil
	}
	if bytes.HasPrefix(head, []byte(utf8Mark)) {
		return from(len(utf8Mark)), nil
	}
	if isUnicode(charset) {
		charset = ""
	}
	label := legacyLabel(head, charset)
	if label == "" {
		return from(0), nil
	}
	legacy, err := legacyEncoding(label)
	if err != nil {
		return nil, err
	}
	var decoder transform.Transformer = legacy.NewDecoder()
	if _, err := legacy.NewEncoder().String(string(utf8.RuneError)); err != nil {
		decoder = exactDecoder{decoder, label}
	}
	return transform.NewReader(from(0), decoder), nil
}

// readHead reads as far as an XML declaration can reach.
func readHead(source io.Reader) ([]byte, error) {
	head := make([]byte, 0, 1024)
	for len(head) < cap(head) && bytes.IndexByte(head, '>') < 0 {
		n, err := io.ReadAtLeast(source, head[len(head):cap(head)], 1)
		if head = head[:len(head)+n]; errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	return head, nil
}

// charsetError is a fault of the document, unlike the other errors of its source.
type charsetError struct{ error }

type utf16Decoder struct {
	transform.NopResetter
	order binary.ByteOrder
}

func (d utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const longestCharacter = 4
	fitting := src[:min(len(src), len(dst)/2)]
	out, rest := appendUTF16(dst[:0], fitting, d.order)
	switch {
	case len(rest) >= longestCharacter || (len(rest) > 0 && atEOF && len(fitting) == len(src)):
		err = charsetError{errInvalidUTF16}
	case len(fitting) < len(src):
		err = transform.ErrShortDst
	case len(rest) > 0:
		err = transform.ErrShortSrc
	}
	return len(out), len(fitting) - len(rest), err
}

// exactDecoder fails at the U+FFFD that a decoder puts for a bad byte.
type exactDecoder struct {
	transform.Transformer
	label string
}

func (d exactDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	written, read, err = d.Transformer.Transform(dst, src, atEOF)
	if bad := bytes.Index(dst[:written], []byte(string(utf8.RuneError))); bad >= 0 {
		return bad, read, charsetError{fmt.Errorf("a byte that is not valid in %s", d.label)}
	}
	return written, read, err
}
