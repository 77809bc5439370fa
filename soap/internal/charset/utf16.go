package charset

import (
	"encoding/binary"
	"errors"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

var errInvalidUTF16 = Error{errors.New("invalid UTF-16")}

// utf16Order returns nil unless a document begins as UTF-16 does, and the length of its byte-order mark.
func utf16Order(document []byte) (order binary.ByteOrder, mark int) {
	if len(document) >= 2 {
		switch a, b := document[0], document[1]; {
		case a == 0xFF && b == 0xFE:
			return binary.LittleEndian, 2
		case a == 0xFE && b == 0xFF:
			return binary.BigEndian, 2
		case a != 0 && b == 0:
			return binary.LittleEndian, 0
		case a == 0 && b != 0:
			return binary.BigEndian, 0
		}
	}
	return nil, 0
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	text, rest := appendUTF16(make([]byte, 0, len(data)/2), data, order)
	if len(rest) > 0 {
		return text, errInvalidUTF16
	}
	return text, nil
}

// appendUTF16 stops at a character that is incomplete or invalid.
func appendUTF16(out, data []byte, order binary.ByteOrder) (text, rest []byte) {
	for len(data) >= 2 {
		c, size := rune(order.Uint16(data)), 2
		if utf16.IsSurrogate(c) {
			if size = 4; len(data) < size {
				break
			}
			if c = utf16.DecodeRune(c, rune(order.Uint16(data[2:]))); c == utf8.RuneError {
				break
			}
		}
		out, data = utf8.AppendRune(out, c), data[size:]
	}
	return out, data
}

// utf16Decoder fails at a lone surrogate, where that of x/text would put U+FFFD.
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
		err = errInvalidUTF16
	case len(fitting) < len(src):
		err = transform.ErrShortDst
	case len(rest) > 0:
		err = transform.ErrShortSrc
	}
	return len(out), len(fitting) - len(rest), err
}
