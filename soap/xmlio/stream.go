package xmlio

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
)

// A Reader over a stream works on a window of it, just as on a whole document. The window never
// ends inside a tag, so only text and comments can meet its end. They are then read again,
// from their start, in a longer window.

const windowSize = 64 << 10

// errWindowEnds asks for a longer window. It reaches the caller only for a tag that has a '<' in it,
// since a window can end there, and so it has the words of that mistake.
var errWindowEnds = errors.New("found '<' inside a tag")

type stream struct {
	source io.Reader
	buffer []byte // the window, and what has been read beyond it
	spare  []byte // the buffer before, to be used again
	ended  bool
	held   int // an offset that must stay in the window, or 0
	heard  int // the offset after the latest forbidden reference that was reported
}

// ResetStream points the reader at a document of any size, of which it keeps only the part that
// it is reading. See [ToUTF8] for label. Nothing can be visited by its [Bookmark].
func (r *Reader) ResetStream(source io.Reader, label string, options Options) error {
	r.Reset(nil, options)
	text, err := charset.Label{Name: label}.Open(source)
	if err == nil {
		r.stream = &stream{source: text, buffer: make([]byte, 0, windowSize)}
	}
	return err
}

func (r *Reader) hasMore() bool { return r.stream != nil && !r.stream.ended }

// again repeats a reading that has met the end of the window, until that no longer happens.
func (r *Reader) again(err error, read func() error) error {
	for r.hasMore() && errors.Is(err, errWindowEnds) {
		if s := r.stream; cap(s.buffer)-len(s.buffer) < windowSize/16 {
			r.slide()
		}
		if err = r.extend(); err == nil {
			err = read()
		}
	}
	return err
}

// slide drops what has been read, but for the names and positions that can still be asked for.
func (r *Reader) slide() {
	s, from := r.stream, r.pos
	if s.held != 0 {
		from = s.held - r.base
	}
	if from == r.carried {
		return
	}
	marks := make([]mark, 0, len(r.open)+2+windowSize/markSpacing)
	keepMark := func(offset int) {
		if offset < r.base+from && (len(marks) == 0 || marks[len(marks)-1].offset < offset) {
			marks = append(marks, r.markAt(offset))
		}
	}
	next := s.spare[:0]
	for i := range r.open {
		e := &r.open[i]
		keepMark(e.offset)
		next = append(next, r.data[e.nameStart:e.nameEnd]...)
		e.nameStart, e.nameEnd = len(next)-(e.nameEnd-e.nameStart), len(next)
	}
	keepMark(r.tagOffset)
	moved := len(next) - r.tagStart
	next = append(next, r.data[r.tagStart:r.localEnd]...)
	r.tagStart, r.localStart, r.localEnd = r.tagStart+moved, r.localStart+moved, r.localEnd+moved

	r.marks = append(marks, r.markAt(r.base+from))
	r.carried, moved = len(next), len(next)-from
	next = append(next, s.buffer[from:]...)
	s.buffer, s.spare = slices.Grow(next, max(windowSize-len(next), len(next))), s.buffer
	r.data, r.pos, r.base = s.buffer[:len(r.data)+moved], r.pos+moved, r.base-moved
	r.attrs, r.text = r.attrs[:0], nil
}

// extend makes the window longer, and leaves alone what is in it. It waits for the next tag and no
// longer, so that a text is read again only once, and a slow sender's record does not wait for the next.
func (r *Reader) extend() error {
	s := r.stream
	finder := tagFinder{pos: r.pos}
	for {
		end, found := finder.next(s.buffer)
		wanted := 0
		switch {
		case s.ended:
			r.data = s.buffer
			return nil
		case found && end > len(r.data):
			r.data = s.buffer[:end+wholeTags(s.buffer[end:])]
			return nil
		case found:
			// The next tag was not enough, as in a DTD. Doubling keeps the repeated reading linear.
			if wanted = 2*len(r.data) - r.pos; len(s.buffer) >= wanted {
				continue
			}
		}
		if err := r.fill(wanted); err != nil {
			return err
		}
	}
}

// fill reads at least once, and until the buffer has the wanted length.
func (r *Reader) fill(wanted int) error {
	s := r.stream
	for wanted = max(wanted, len(s.buffer)+1); len(s.buffer) < wanted && !s.ended; {
		if len(s.buffer) == cap(s.buffer) {
			if limit := r.options.Limits.Memory / 4; len(s.buffer) > limit {
				return r.errorf(r.pos, "%w", remedy.RaiseMessageMemory.For(fmt.Errorf("%w: one text or tag is longer than %d bytes", ErrLimit, limit)))
			}
			s.buffer = slices.Grow(s.buffer, len(s.buffer))
		}
		n, err := io.ReadAtLeast(s.source, s.buffer[len(s.buffer):cap(s.buffer)], 1)
		s.buffer = s.buffer[:len(s.buffer)+n]
		if invalid, ok := errors.AsType[charset.Error](err); ok {
			r.data = s.buffer
			return r.errorf(len(r.data), "%w", invalid)
		}
		if s.ended = err == io.EOF; err != nil && !s.ended {
			return fmt.Errorf("reading the document: %w", err)
		}
	}
	return nil
}
