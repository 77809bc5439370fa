package body

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
)

const gzipMagic = "\x1F\x8B\x08"

// gzipReader passes over what follows the last member, such as a script's final line break, as
// the gzip command does. A gzip.Reader would take that for a member that is cut off.
type gzipReader struct {
	source *bufio.Reader
	member gzip.Reader
}

func newGzipReader(r io.Reader) (io.Reader, error) {
	z := &gzipReader{source: bufio.NewReader(r)}
	return z, z.openMember()
}

func (z *gzipReader) openMember() error {
	err := z.member.Reset(z.source)
	z.member.Multistream(false)
	return err
}

func (z *gzipReader) Read(p []byte) (int, error) {
	for {
		n, err := z.member.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		if next, _ := z.source.Peek(len(gzipMagic)); string(next) != gzipMagic {
			return n, io.EOF
		}
		if err := z.openMember(); err != nil || n > 0 {
			return n, err
		}
	}
}
