package replay

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/textproto"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

// The endings of the two files of an exchange.
const (
	requestEnding  = ".request.http"
	responseEnding = ".response.http"
)

// largestBody bounds a message, which is held in memory.
const largestBody = 256 << 20

// message is a request or a response, with its body uncompressed.
type message struct {
	// firstLine is "POST /path" or "HTTP/1.1 200 OK".
	firstLine string
	header    http.Header
	body      []byte
}

func readAll(r io.Reader) ([]byte, error) {
	if r == nil {
		return nil, nil
	}
	data, err := io.ReadAll(io.LimitReader(r, largestBody+1))
	if err == nil && len(data) > largestBody {
		err = fmt.Errorf("the message has more than %d MiB, which is too large for a recording", largestBody>>20)
	}
	return data, err
}

// newMessage undoes compression, which would hide secrets. A body that is wrongly labelled as
// compressed stays as it came.
func newMessage(firstLine string, header http.Header, data []byte) message {
	m := message{firstLine: firstLine, header: header.Clone(), body: data}
	if m.header == nil {
		m.header = http.Header{}
	}
	encoding := body.Guess(data, body.Encoding(header.Get("Content-Encoding")))
	if encoding == "" {
		return m
	}
	if plain, err := body.Decompress(bytes.NewReader(data), encoding); err == nil {
		if data, err = readAll(plain); err == nil {
			m.body = data
			m.header.Del("Content-Encoding")
		}
	}
	return m
}

// parts returns the envelope, and the MIME parts beside it. A body that cannot be split is all envelope.
func (m message) parts() (envelope []byte, contentType related.ContentType, others []related.Part) {
	contentType = related.ParseContentType(m.header.Get("Content-Type"))
	if !contentType.Multipart {
		return m.body, contentType, nil
	}
	splitter := related.Splitter{MaxParts: 1000, Lenient: true}
	root, others, err := splitter.Split(m.body, contentType)
	if err != nil {
		return m.body, contentType, nil
	}
	contentType.Complete(related.ParseContentType(root.ContentType))
	return root.Data, contentType, others
}

func (m message) encode() []byte {
	out := bytes.NewBufferString(m.firstLine + "\n")
	for _, name := range slices.Sorted(maps.Keys(m.header)) {
		for _, value := range m.header[name] {
			fmt.Fprintf(out, "%s: %s\n", name, value)
		}
	}
	out.WriteByte('\n')
	out.Write(m.body)
	return out.Bytes()
}

func parseMessage(text []byte) (m message, err error) {
	rest := bufio.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\uFEFF"))))
	lines := textproto.NewReader(rest)
	var header textproto.MIMEHeader
	if m.firstLine, err = lines.ReadLine(); err == nil {
		header, err = lines.ReadMIMEHeader()
	}
	if err != nil && (!errors.Is(err, io.EOF) || m.firstLine == "") { // an editor may drop the empty line before no body
		return m, fmt.Errorf("want a first line, HTTP headers, an empty line and the body: %w", err)
	}
	m.header = http.Header(header)
	m.body, err = io.ReadAll(rest)
	return m, err
}

func (m message) status() (int, error) {
	if words := strings.Fields(m.firstLine); len(words) > 1 {
		if code, err := strconv.Atoi(words[1]); err == nil && code >= http.StatusOK && code < 1000 {
			return code, nil
		}
	}
	return 0, fmt.Errorf("the first line is %.80q, want one such as HTTP/1.1 200 OK", m.firstLine)
}
