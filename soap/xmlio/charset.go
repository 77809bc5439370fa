package xmlio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
)

// ToUTF8 converts a document to UTF-8 with no byte-order mark. A byte-order mark decides
// the character set; then charset, which comes from the transport and may be empty; then the
// XML declaration. A document that is already UTF-8 is not copied.
func ToUTF8(document []byte, charset string) ([]byte, error) {
	if order, mark := utf16Order(document); order != nil {
		return fromUTF16(document[mark:], order)
	}
	if rest, ok := bytes.CutPrefix(document, []byte(utf8Mark)); ok {
		return rest, nil
	}
	if label := legacyLabel(document, charset); label != "" {
		return fromLegacy(document, label)
	}
	return document, nil
}

const utf8Mark = "\xEF\xBB\xBF"

// utf16Order gives nil unless a document begins as UTF-16 does, and the length of its byte-order mark.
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

// legacyLabel gives the character set of a document that has no byte-order mark, or nothing for UTF-8.
func legacyLabel(document []byte, charset string) string {
	if charset != "" && !isUnicode(charset) {
		return charset
	}
	if hasUsualDeclaration(document) {
		return ""
	}
	declared, _ := xmldecl.Encoding(document)
	// Servers label everything UTF-8. Where the bytes disagree, the declaration knows better.
	if declared == "" || isUnicode(declared) || (charset != "" && utf8.Valid(document)) {
		return ""
	}
	return declared
}

// isUnicode includes UTF-16: a document that could be read bytewise this far has been
// converted without its label being changed.
func isUnicode(label string) bool {
	for _, known := range [...]string{"utf-8", "utf8", "utf-16", "utf-16le", "utf-16be"} {
		if strings.EqualFold(label, known) {
			return true
		}
	}
	return false
}

var errInvalidUTF16 = errors.New("invalid UTF-16")

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	out, rest := appendUTF16(make([]byte, 0, len(data)/2), data, order)
	if len(rest) > 0 {
		return nil, errorAtEnd(out, errInvalidUTF16)
	}
	return out, nil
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

func legacyEncoding(label string) (encoding.Encoding, error) {
	found, err := ianaindex.IANA.Encoding(label)
	if err != nil || found == nil {
		if found, err = htmlindex.Get(label); err != nil {
			return nil, errorAtEnd(nil, fmt.Errorf("unknown character set %.40q", label))
		}
	}
	return found, nil
}

func fromLegacy(data []byte, label string) ([]byte, error) {
	legacy, err := legacyEncoding(label)
	if err != nil {
		return nil, err
	}
	out, err := legacy.NewDecoder().Bytes(data)
	if err != nil {
		return nil, errorAtEnd(nil, fmt.Errorf("reading %s: %w", label, err))
	}
	// The decoders put U+FFFD for a bad byte without a word.
	if bad := bytes.IndexRune(out, utf8.RuneError); bad >= 0 {
		if back, err := legacy.NewEncoder().Bytes(out); err != nil || !bytes.Equal(back, data) {
			return nil, errorAtEnd(out[:bad], fmt.Errorf("a byte that is not valid in %s", label))
		}
	}
	return out, nil
}

func errorAtEnd(text []byte, cause error) error {
	end := firstMark.after(text)
	return &Error{Line: end.line, Column: end.column, Err: cause}
}
