package related

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime/quotedprintable"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// decodeStream undoes a Content-Transfer-Encoding.
func decodeStream(content io.Reader, encoding string) (io.Reader, error) {
	switch plain := strings.ToLower(strings.ReplaceAll(encoding, "-", "")); {
	case isIdentity(encoding):
		return content, nil
	case plain == "base64":
		return base64.NewDecoder(base64.RawStdEncoding, &digitReader{source: content}), nil
	case plain == "quotedprintable":
		return quotedprintable.NewReader(content), nil
	}
	return nil, fmt.Errorf("unknown Content-Transfer-Encoding %.40q", encoding)
}

func isIdentity(encoding string) bool {
	switch strings.ToLower(strings.ReplaceAll(encoding, "-", "")) {
	case "", "binary", "8bit", "7bit":
		return true
	}
	return false
}

// decodeContent is decodeStream for content in memory, which it copies only if it must.
func decodeContent(content []byte, encoding string, share *quota.Share) ([]byte, error) {
	if isIdentity(encoding) {
		return slices.Clip(content), nil
	}
	decoder, err := decodeStream(bytes.NewReader(content), encoding)
	if err == nil {
		err = share.Take(len(content))
	}
	if err != nil {
		return nil, err
	}
	decoded := bytes.NewBuffer(make([]byte, 0, len(content)+bytes.MinRead))
	if _, err := decoded.ReadFrom(decoder); err != nil {
		return nil, fmt.Errorf("reading %s: %w", encoding, err)
	}
	return decoded.Bytes(), nil
}

// digitReader drops the white space of base64, as RFC 2045 wants, and its padding, which some senders leave out.
type digitReader struct {
	source io.Reader
	padded bool
}

func (r *digitReader) Read(p []byte) (kept int, err error) {
	for kept == 0 && err == nil && len(p) > 0 {
		var n int
		n, err = r.source.Read(p)
		for _, c := range p[:n] {
			switch {
			case c == '=':
				r.padded = true
			case xmlchar.IsSpace(c):
			case r.padded:
				return kept, errors.New("illegal base64 data after its padding")
			default:
				p[kept] = c
				kept++
			}
		}
	}
	return kept, err
}
