package xmlio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// ToUTF8 converts a document to UTF-8 with no byte-order mark. A byte-order mark decides
// the character set; then charset, which comes from the transport and may be empty; then the
// XML declaration. A document that is already UTF-8 is not copied.
func ToUTF8(document []byte, charset string) ([]byte, error) {
	if len(document) >= 2 {
		switch a, b := document[0], document[1]; {
		case a == 0xFF && b == 0xFE:
			return fromUTF16(document[2:], binary.LittleEndian)
		case a == 0xFE && b == 0xFF:
			return fromUTF16(document[2:], binary.BigEndian)
		case a != 0 && b == 0:
			return fromUTF16(document, binary.LittleEndian)
		case a == 0 && b != 0:
			return fromUTF16(document, binary.BigEndian)
		}
	}
	if rest, ok := bytes.CutPrefix(document, []byte("\xEF\xBB\xBF")); ok {
		return rest, nil
	}
	if charset != "" && !isUnicode(charset) {
		return fromLegacy(document, charset)
	}
	if hasUsualDeclaration(document) {
		return document, nil
	}
	declared := declaredEncoding(document)
	// Servers label everything UTF-8. Where the bytes disagree, the declaration knows better.
	if declared == nil || isUnicode(string(declared)) || (charset != "" && utf8.Valid(document)) {
		return document, nil
	}
	return fromLegacy(document, string(declared))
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

func declaredEncoding(document []byte) []byte {
	head := xmlchar.Trim(document[:min(len(document), 1024)])
	if !bytes.HasPrefix(head, []byte("<?xml")) {
		return nil
	}
	head, _, _ = bytes.Cut(head, []byte(">"))
	_, rest, _ := bytes.Cut(head, []byte("encoding"))
	for i, c := range rest {
		if c == '"' || c == '\'' {
			label, _, _ := bytes.Cut(rest[i+1:], rest[i:i+1])
			return label
		}
	}
	return nil
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	out := make([]byte, 0, len(data)/2)
	for ; len(data) >= 2; data = data[2:] {
		c := rune(order.Uint16(data))
		if utf16.IsSurrogate(c) {
			if len(data) < 4 {
				break
			}
			data = data[2:]
			if c = utf16.DecodeRune(c, rune(order.Uint16(data))); c == utf8.RuneError {
				break
			}
		}
		out = utf8.AppendRune(out, c)
	}
	if len(data) > 0 {
		return nil, errorAtEnd(out, errors.New("invalid UTF-16"))
	}
	return out, nil
}

func fromLegacy(data []byte, label string) ([]byte, error) {
	encoding, err := ianaindex.IANA.Encoding(label)
	if err != nil || encoding == nil {
		if encoding, err = htmlindex.Get(label); err != nil {
			return nil, errorAtEnd(nil, fmt.Errorf("unknown character set %.40q", label))
		}
	}
	out, err := encoding.NewDecoder().Bytes(data)
	if err != nil {
		return nil, errorAtEnd(nil, fmt.Errorf("reading %s: %w", label, err))
	}
	// The decoders put U+FFFD for a bad byte without a word.
	if bad := bytes.IndexRune(out, utf8.RuneError); bad >= 0 {
		if back, err := encoding.NewEncoder().Bytes(out); err != nil || !bytes.Equal(back, data) {
			return nil, errorAtEnd(out[:bad], fmt.Errorf("a byte that is not valid in %s", label))
		}
	}
	return out, nil
}

func errorAtEnd(text []byte, cause error) error {
	line, column := new(lineCounter).at(text, len(text))
	return &Error{Line: line, Column: column, Err: cause}
}
