package related

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/body"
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
	// Source, if set, is sent in place of Data.
	Source *body.Source
}

// The bounds on the header of one part.
const (
	maxHeaderFields = 32
	maxHeaderSize   = 16 << 10
)

// readPart decodes what stands between two boundaries. The data shares its memory if it can.
func (s *Splitter) readPart(text []byte) (Part, error) {
	part, encoding, content, err := s.readHead(text)
	if err == nil {
		part.Data, err = decodeContent(content, encoding, s.Share)
	}
	return part, err
}

// readHead returns the part that text begins, less its data, and its Content-Transfer-Encoding.
func (s *Splitter) readHead(text []byte) (part Part, encoding string, content []byte, err error) {
	header, content, err := s.readHeader(text)
	const fieldCost = 128
	if err == nil {
		err = s.Share.Take(len(text) - len(content) + (len(header)+1)*fieldCost)
	}
	if err != nil {
		return Part{}, "", nil, err
	}
	take := func(key string) string {
		defer header.Del(key)
		return header.Get(key)
	}
	part = Part{ID: bareID(take("Content-Id")), ContentType: take("Content-Type")}
	encoding = take("Content-Transfer-Encoding")
	if header.Del("Content-Length"); len(header) > 0 {
		part.Header = header
	}
	return part, encoding, content, nil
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

var errSameID = errors.New("an earlier part has the same Content-ID")
