package body

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// ErrSpent means that a source which can be read only once has been read.
var ErrSpent = remedy.StreamFromFile.For(errors.New("the stream has been read already, and cannot be read again"))

// Source is content that is read while it is sent. All but Read is safe for concurrent use.
type Source struct {
	reader io.Reader
	// section is the content of a reader that can be read any number of times, and else nil.
	section *io.SectionReader
	spent   atomic.Bool
	closed  atomic.Bool
	own     io.Reader // for Read
}

// NewSource returns a source of what is left in r.
func NewSource(r io.Reader) *Source {
	s := &Source{reader: r}
	if file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	}); ok {
		if start, err := file.Seek(0, io.SeekCurrent); err == nil && sizeOf(r) > start {
			s.section = io.NewSectionReader(file, start, sizeOf(r)-start)
		}
	}
	return s
}

// sizeOf returns 0 if the size is not known, as for a pipe or a device.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Size() int64 }:
		return r.Size()
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// Length returns the size of the content, or -1 if that is not known.
func (s *Source) Length() int64 {
	if s.section == nil {
		return -1
	}
	return s.section.Size()
}

// Spent reports whether reading would fail with [ErrSpent].
func (s *Source) Spent() bool { return s.spent.Load() }

// Open returns a reader of the content from its start. A source that can be read only once goes
// to the first reader that is read from, so a request that is never sent does not spend it.
func (s *Source) Open() io.Reader {
	if s.section == nil {
		return &onceReader{source: s}
	}
	return &exactReader{io.NewSectionReader(s.section, 0, s.section.Size()), s.section.Size()}
}

// Read reads the content, through a reader that [Source.Open] has returned.
func (s *Source) Read(p []byte) (int, error) {
	if s.own == nil {
		s.own = s.Open()
	}
	return s.own.Read(p)
}

// Close closes the reader, if it can be closed and has not been.
func (s *Source) Close() {
	if closer, ok := s.reader.(io.Closer); ok && !s.closed.Swap(true) {
		_ = closer.Close() // it was only read
	}
}

type onceReader struct {
	source *Source
	owner  bool
}

func (r *onceReader) Read(p []byte) (int, error) {
	if r.owner = r.owner || !r.source.spent.Swap(true); !r.owner {
		return 0, ErrSpent
	}
	return r.source.reader.Read(p)
}

// exactReader fails if a file has shrunk since its size was announced.
type exactReader struct {
	reader io.Reader
	left   int64
}

func (r *exactReader) Read(p []byte) (int, error) {
	n, err := r.reader.Read(p)
	if r.left -= int64(n); err == io.EOF && r.left > 0 { //nolint:errorlint // only io.EOF itself ends a reader
		err = fmt.Errorf("its last %d bytes have gone: %w", r.left, io.ErrUnexpectedEOF)
	}
	return n, err
}
