package related

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/body"
)

// Piece is a stretch of a body: bytes in memory, or the content of a source.
type Piece struct {
	Data   []byte
	Source *body.Source
	// ID is that of the source's part.
	ID string
}

// Join returns the pieces that, in order, are the body of a message. The data of the parts is not copied.
func Join(parts []Part) (boundary string, pieces []Piece, err error) {
	boundary = "part-" + rand.Text()
	seen := map[string]bool{}
	for i, part := range parts {
		var head []byte
		if i > 0 {
			head = []byte("\r\n")
		}
		if head, err = part.appendHeader(fmt.Appendf(head, "--%s\r\n", boundary)); err == nil && seen[part.ID] {
			err = errSameID
		}
		if err != nil {
			return "", nil, fmt.Errorf("the attachment %.200q: %w", part.ID, err)
		}
		pieces, seen[part.ID] = append(pieces, Piece{Data: head}, Piece{Data: part.Data, Source: part.Source, ID: part.ID}), true
	}
	return boundary, append(pieces, Piece{Data: []byte("\r\n--" + boundary + "--\r\n")}), nil
}

func (p Part) appendHeader(head []byte) ([]byte, error) {
	fields := [][2]string{
		{"Content-Type", cmp.Or(p.ContentType, "application/octet-stream")},
		{"Content-Transfer-Encoding", "binary"},
		{"Content-ID", "<" + bareID(p.ID) + ">"},
	}
	for _, key := range slices.Sorted(maps.Keys(p.Header)) {
		switch http.CanonicalHeaderKey(key) {
		case "Content-Type", "Content-Transfer-Encoding", "Content-Id":
			return nil, fmt.Errorf("its Header cannot set %s: use the fields ID and ContentType", key)
		}
		for _, value := range p.Header[key] {
			fields = append(fields, [2]string{key, value})
		}
	}
	for _, field := range fields {
		key, value := field[0], field[1]
		if !isFieldName([]byte(key)) || strings.ContainsFunc(value, func(c rune) bool { return c < ' ' && c != '\t' }) {
			return nil, fmt.Errorf("%.80q is not a valid header field", key+": "+value)
		}
		head = fmt.Appendf(head, "%s: %s\r\n", key, value)
	}
	return append(head, "\r\n"...), nil
}
