package related

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"mime/quotedprintable"
	"net/http"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Part is one part of a message.
type Part struct {
	// ID is the Content-ID, without angle brackets.
	ID          string
	ContentType string
	// Header has the other fields, but for those that say how it was sent. It is nil if there are none.
	Header http.Header
	Data   []byte
}

// The bounds on the header of one part.
const (
	maxHeaderFields = 32
	maxHeaderSize   = 16 << 10
)

// readPart decodes what stands between two boundaries. The data shares its memory if it can.
func (s *Splitter) readPart(text []byte) (Part, error) {
	header, content, err := s.readHeader(text)
	if err != nil {
		return Part{}, err
	}
	const fieldCost = 128
	if err := s.Share.Take(len(text) - len(content) + (len(header)+1)*fieldCost); err != nil {
		return Part{}, err
	}
	take := func(key string) string {
		defer header.Del(key)
		return header.Get(key)
	}
	part := Part{ID: bareID(take("Content-Id")), ContentType: take("Content-Type")}
	part.Data, err = decodeContent(content, take("Content-Transfer-Encoding"), s.Share)
	header.Del("Content-Length")
	if len(header) > 0 {
		part.Header = header
	}
	return part, err
}

func (s *Splitter) readHeader(text []byte) (header http.Header, content []byte, err error) {
	var fields [][]byte
	for content = text; len(content) > 0; {
		if content[0] == '<' {
			err = s.flaw("no empty line stands between the header of a MIME part and its XML")
			break
		}
		var line []byte
		line, content, _ = bytes.Cut(content, []byte("\n"))
		if line = bytes.TrimSuffix(line, []byte("\r")); len(line) == 0 {
			break
		}
		switch last := len(fields) - 1; {
		case last >= 0 && (line[0] == ' ' || line[0] == '\t') && len(text)-len(content) <= maxHeaderSize:
			fields[last] = append(fields[last], line...)
		case !isField(line):
			return nil, nil, fmt.Errorf("found %.40q, want a header field or an empty line", line)
		case len(fields) == maxHeaderFields || len(text)-len(content) > maxHeaderSize:
			return nil, nil, fmt.Errorf("%w: its header has more than %d fields or %d bytes", xmlio.ErrLimit, maxHeaderFields, maxHeaderSize)
		default:
			fields = append(fields, bytes.Clone(line))
		}
	}
	header = http.Header{}
	for _, field := range fields {
		key, value, _ := strings.Cut(string(field), ":")
		header.Add(strings.TrimSpace(key), strings.TrimSpace(value))
	}
	return header, content, err
}

func isField(line []byte) bool {
	key, _, found := bytes.Cut(line, []byte(":"))
	return found && isFieldName(bytes.TrimSpace(key))
}

func isFieldName(name []byte) bool {
	return len(name) > 0 && !bytes.ContainsFunc(name, func(c rune) bool { return c <= ' ' || c > '~' || c == ':' || c == '<' })
}

func decodeContent(content []byte, encoding string, share *quota.Share) ([]byte, error) {
	var decode func([]byte) ([]byte, error)
	switch strings.ToLower(strings.ReplaceAll(encoding, "-", "")) {
	case "", "binary", "8bit", "7bit":
		return content[:len(content):len(content)], nil
	case "base64":
		decode = fromBase64
	case "quotedprintable":
		decode = fromQuotedPrintable
	default:
		return nil, fmt.Errorf("unknown Content-Transfer-Encoding %.40q", encoding)
	}
	if err := share.Take(2 * len(content)); err != nil {
		return nil, err
	}
	data, err := decode(content)
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", encoding, err)
	}
	return data, nil
}

// fromBase64 passes over white space, as RFC 2045 wants, and does not need the padding.
func fromBase64(content []byte) ([]byte, error) {
	digits := slices.DeleteFunc(bytes.Clone(content), xmlchar.IsSpace)
	return base64.RawStdEncoding.AppendDecode([]byte{}, bytes.TrimRight(digits, "="))
}

func fromQuotedPrintable(content []byte) ([]byte, error) {
	decoded := bytes.NewBuffer(make([]byte, 0, len(content)+bytes.MinRead))
	_, err := decoded.ReadFrom(quotedprintable.NewReader(bytes.NewReader(content)))
	return decoded.Bytes(), err
}

var errSameID = errors.New("an earlier part has the same Content-ID")
