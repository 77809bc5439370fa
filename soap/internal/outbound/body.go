package outbound

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

// Body is the body of an HTTP message. It copies none of the data that it sends.
type Body struct {
	ContentType string
	// Envelope is in UTF-8, for the wire log.
	Envelope []byte

	plain  []byte          // the whole of a body that is not multipart
	pieces []related.Piece // or else these

	ended   atomic.Bool
	failure atomic.Pointer[error]
}

// Length returns the size of the body, or -1 if a stream has no known size.
func (b *Body) Length() int64 {
	total := int64(len(b.plain))
	for _, piece := range b.pieces {
		if total += int64(len(piece.Data)); piece.Source == nil {
			continue
		}
		if piece.Source.Length() < 0 {
			return -1
		}
		total += piece.Source.Length()
	}
	return total
}

// Open returns a reader of the body from its start. It fails if a stream is spent.
func (b *Body) Open() (io.ReadCloser, error) {
	if b.pieces == nil {
		return io.NopCloser(bytes.NewReader(b.plain)), nil // net/http sends this type with the header, in one write
	}
	readers := make([]io.Reader, len(b.pieces))
	for i, piece := range b.pieces {
		switch {
		case piece.Source == nil:
			readers[i] = bytes.NewReader(piece.Data)
		case piece.Source.Spent():
			return nil, b.fail(piece.ID, body.ErrSpent)
		default:
			readers[i] = &watchedReader{piece.Source.Open(), piece.ID, b}
		}
	}
	return io.NopCloser(io.MultiReader(readers...)), nil
}

// Send writes the body. It returns the failure of a stream, but not that of w, which only means
// that the caller has gone.
func (b *Body) Send(w io.Writer) error {
	if b.pieces == nil {
		_, _ = w.Write(b.plain)
	} else if reader, err := b.Open(); err == nil {
		_, _ = io.Copy(w, reader)
	}
	return b.Err()
}

// End keeps any new read from starting on a stream. A transport can outlive its call.
func (b *Body) End() { b.ended.Store(true) }

// Err returns the first failure of a stream, which a transport would pass off as one of the connection.
func (b *Body) Err() error {
	if failure := b.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

func (b *Body) fail(id string, cause error) error {
	err := fmt.Errorf("reading the attachment %.200q: %w", id, cause)
	b.failure.CompareAndSwap(nil, &err)
	return err
}

// watchedReader tells a body of the failure of its stream.
type watchedReader struct {
	reader io.Reader
	id     string
	body   *Body
}

func (r *watchedReader) Read(p []byte) (int, error) {
	if r.body.ended.Load() {
		return 0, errors.New("the call has ended")
	}
	n, err := r.reader.Read(p)
	if err != nil && err != io.EOF { //nolint:errorlint // only io.EOF itself ends a reader
		err = r.body.fail(r.id, err)
	}
	return n, err
}
