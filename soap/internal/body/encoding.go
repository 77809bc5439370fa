package body

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"strings"
)

// ErrEncoding means that a Content-Encoding is not one that can be read.
var ErrEncoding = errors.New("unsupported Content-Encoding")

// Encoding returns the value of a Content-Encoding header in its plain form: empty for none.
func Encoding(header string) string {
	if header == "" {
		return ""
	}
	var codings []string
	for coding := range strings.SplitSeq(strings.ToLower(header), ",") {
		if coding = strings.TrimPrefix(strings.TrimSpace(coding), "x-"); coding != "" && coding != "identity" {
			codings = append(codings, coding)
		}
	}
	return strings.Join(codings, ", ")
}

// Guess tells the encoding of a body from its start, and goes by the stated one only where that leaves doubt.
func Guess(start []byte, stated string) string {
	switch {
	case bytes.HasPrefix(start, []byte(gzipMagic)):
		return "gzip"
	case len(start) > 1 && start[0] == 'x' && isZlibHeader(start[:2]) && (start[1] < ' ' || start[1] > '~'): // "x^" may be text
		return "deflate"
	case !namesCompression(stated) || isPlain(start):
		return ""
	}
	return stated
}

// namesCompression is false for what some servers put in Content-Encoding, such as "utf-8" or "none".
func namesCompression(encoding string) bool {
	switch encoding {
	case "gzip", "deflate", "br", "zstd", "compress":
		return true
	}
	return strings.Contains(encoding, ",")
}

// isPlain reports whether a body is plainly XML or MIME. Raw deflate can begin with any byte, so
// one "<" is not enough to go by.
func isPlain(start []byte) bool {
	start = start[:min(len(start), 32)]
	if bytes.ContainsFunc(start, func(c rune) bool { return c < ' ' && c != '\t' && c != '\r' && c != '\n' }) {
		return false
	}
	text := bytes.TrimLeft(start, "\uFEFF \t\r\n")
	return bytes.HasPrefix(text, []byte("--")) || bytes.HasPrefix(text, []byte("<?xml")) || (bytes.HasPrefix(text, []byte("<")) && isASCII(text))
}

func isASCII(text []byte) bool {
	return !bytes.ContainsFunc(text, func(c rune) bool { return c > '~' })
}

// Decompress returns a reader of what r holds in an [Encoding]. Only one layer is undone, since
// each would multiply the work that a few bytes can cause.
func Decompress(r io.Reader, encoding string) (io.Reader, error) {
	switch encoding {
	case "":
		return r, nil
	case "gzip":
		return newGzipReader(r)
	case "deflate":
		// HTTP wants the zlib format, but many servers leave off its header.
		buffered := bufio.NewReader(r)
		if head, _ := buffered.Peek(2); isZlibHeader(head) {
			return zlib.NewReader(buffered)
		}
		return flate.NewReader(buffered), nil
	}
	return nil, fmt.Errorf("%w %.40q, want gzip, deflate or none", ErrEncoding, encoding)
}

// isZlibHeader checks the method, the window and the check bits of RFC 1950, section 2.2.
func isZlibHeader(head []byte) bool {
	return len(head) == 2 && head[0]&0x0F == 8 && head[0]>>4 <= 7 && (int(head[0])<<8|int(head[1]))%31 == 0
}

// Decompress replaces a body with its content. Doing so only once all of it has come means that
// a sender who stalls holds what it has sent, and not what that expands to.
func (b *Buffer) Decompress(encoding string, budget Budget) error {
	content, err := Decompress(bytes.NewReader(b.Bytes), encoding)
	if errors.Is(err, ErrEncoding) {
		return err
	}
	if err == nil {
		compressed := *b
		defer compressed.Release()
		*b, err = Read(content, -1, budget)
	}
	if err != nil {
		return fmt.Errorf("reading %s: %w", encoding, err)
	}
	return nil
}
