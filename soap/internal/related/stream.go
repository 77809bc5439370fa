package related

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// windowSize is the memory that a [Stream] holds.
const windowSize = 128 << 10

// maxDelimiterLine bounds a boundary with its padding.
const maxDelimiterLine = 1 << 10

var (
	errPassed = errors.New("the stream has moved on to a later attachment")
	errClosed = errors.New("an attachment can be read only until the function that was given its stream returns")
)

// Stream reads the parts of a message one after the other, as they arrive. Unlike a [Splitter], it
// takes the boundary as it is stated, and wants the closing one. It is safe for concurrent use.
type Stream struct {
	closed atomic.Bool
	mutex  sync.Mutex

	splitter Splitter // reads each header
	source   io.Reader
	limit    int64
	mark     []byte // a line feed, two dashes and the boundary

	buffer []byte
	window []byte // what has arrived, and has not been consumed
	read   int64
	ended  bool
	usesCR bool

	ids     map[string]bool
	part    int        // counts from 1; 0 is the preamble
	content int        // how much of the window is known to belong to the part
	next    *delimiter // follows that content; its offsets count from there
	err     error
}

// NewStream returns a stream of at most limit bytes, whose headers are read as the splitter would.
func (s Splitter) NewStream(source io.Reader, boundary string, limit int64) (*Stream, error) {
	if boundary == "" || len(boundary) > maxBoundary {
		return nil, errors.New("the Content-Type states no usable boundary")
	}
	if err := s.Share.Take(windowSize); err != nil {
		return nil, err
	}
	buffer := make([]byte, windowSize)
	buffer[0] = '\n' // so that the first boundary looks like any other
	return &Stream{
		splitter: s, source: source, limit: limit, mark: []byte("\n--" + boundary),
		buffer: buffer, window: buffer[:1], ids: map[string]bool{},
	}, nil
}

// Next passes over the rest of the current part, and returns the next one and a reader of its
// content. After the last it returns io.EOF.
func (s *Stream) Next() (Part, io.Reader, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for s.await() == nil && s.content > 0 {
		s.consume(s.content)
	}
	switch err := s.failure(); {
	case err != nil:
		return Part{}, nil, err
	case s.next.closing:
		return Part{}, nil, io.EOF
	case s.part >= s.splitter.MaxParts:
		s.err = s.splitter.tooManyParts()
		return Part{}, nil, s.err
	}
	s.window, s.usesCR = s.window[s.next.end:], s.usesCR || s.next.endsInCRLF
	s.part, s.next = s.part+1, nil
	part, content, err := s.open()
	if err != nil && s.err == nil {
		s.err = fmt.Errorf("reading MIME part %d: %w", s.part, err)
	}
	return part, content, s.err
}

func (s *Stream) open() (Part, io.Reader, error) {
	for s.scan(); s.next == nil && s.content <= maxHeaderSize && !hasEmptyLine(s.window[:s.content]); s.scan() {
		if s.fill(); s.err != nil {
			return Part{}, nil, s.err
		}
	}
	part, encoding, rest, err := s.splitter.readHead(s.window[:s.content])
	if err != nil {
		return Part{}, nil, err
	}
	if part.ID != "" && s.ids[part.ID] {
		return Part{}, nil, errSameID
	}
	s.ids[part.ID] = true
	s.consume(s.content - len(rest))
	content, err := decodeStream(partReader{s, s.part}, encoding)
	return part, content, err
}

func hasEmptyLine(text []byte) bool {
	return bytes.HasPrefix(text, []byte("\n")) || bytes.HasPrefix(text, []byte("\r\n")) ||
		bytes.Contains(text, []byte("\n\r\n")) || bytes.Contains(text, []byte("\n\n"))
}

// Close makes every later read fail. It does not wait for one that is under way.
func (s *Stream) Close() { s.closed.Store(true) }

// Err returns why the stream cannot be read, if the message or its source is at fault.
func (s *Stream) Err() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.err
}

func (s *Stream) failure() error {
	if s.closed.Load() {
		return errClosed
	}
	return s.err
}

func (s *Stream) consume(n int) { s.window, s.content = s.window[n:], s.content-n }

// await returns once there is content, or the part has ended.
func (s *Stream) await() error {
	for s.failure() == nil && s.content == 0 && s.next == nil {
		if s.scan(); s.content == 0 && s.next == nil {
			s.fill()
		}
	}
	return s.failure()
}

// scan finds how much of the window belongs to the part. It holds back what may begin a delimiter.
func (s *Stream) scan() {
	for from := 0; ; {
		i := bytes.Index(s.window[from:], s.mark)
		if i < 0 {
			s.content = max(len(s.window)-len(s.mark), 0)
			return
		}
		lineFeed := from + i
		s.content = len(withoutLineEnd(s.window[:lineFeed+1], true))
		line := s.window[lineFeed+1 : min(lineFeed+1+maxDelimiterLine, len(s.window))]
		hasEnded := bytes.IndexByte(line, '\n') >= 0 || (s.ended && len(line) < maxDelimiterLine)
		if !hasEnded && len(line) < maxDelimiterLine {
			return
		}
		if d, ok := delimiterAt(line, 0, len(s.mark)-1); ok && hasEnded {
			s.content = len(withoutLineEnd(s.window[:lineFeed+1], s.usesCR || d.endsInCRLF))
			d.end += lineFeed + 1 - s.content
			s.next = &d
			return
		}
		from = lineFeed + len(s.mark)
	}
}

// fill reads once. The window is short, since its content has been consumed.
func (s *Stream) fill() {
	if s.ended {
		s.err = fmt.Errorf("MIME part %d is cut off: no boundary follows it: %w", max(s.part, 1), io.ErrUnexpectedEOF)
		return
	}
	kept := copy(s.buffer, s.window)
	n, err := s.source.Read(s.buffer[kept:])
	s.window, s.read, s.ended = s.buffer[:kept+n], s.read+int64(n), err == io.EOF
	switch {
	case s.read > s.limit:
		s.err = remedy.RaiseStream.For(fmt.Errorf("%w: the message and its attachments are larger than %d bytes", xmlio.ErrLimit, s.limit))
	case err != nil && !s.ended:
		s.err = fmt.Errorf("MIME part %d is cut off: %w", max(s.part, 1), err)
	}
}

// partReader reads the content of one part, as it was sent.
type partReader struct {
	stream *Stream
	part   int
}

func (r partReader) Read(p []byte) (int, error) {
	s := r.stream
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.failure() == nil && r.part != s.part {
		return 0, errPassed
	}
	if err := s.await(); err != nil {
		return 0, err
	}
	if s.content == 0 {
		return 0, io.EOF
	}
	n := copy(p, s.window[:s.content])
	s.consume(n)
	return n, nil
}
