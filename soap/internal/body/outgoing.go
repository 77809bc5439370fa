package body

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
)

// Piece is a stretch of a body: bytes in memory, or the content of a source.
type Piece struct {
	Data   []byte
	Source *Source
	// Name says in an error what the source is.
	Name string
}

// Outgoing is a body that is sent in pieces, none of which is copied.
type Outgoing struct {
	Pieces []Piece

	ended   atomic.Bool
	failure atomic.Pointer[error]
}

// Length returns the size of the body, or -1 if that is not known.
func (o *Outgoing) Length() (total int64) {
	for _, piece := range o.Pieces {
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

// Open returns a reader of the body from its start. It fails if a source is spent.
func (o *Outgoing) Open() (io.Reader, error) {
	readers := make([]io.Reader, len(o.Pieces))
	for i, piece := range o.Pieces {
		switch {
		case piece.Source == nil:
			readers[i] = bytes.NewReader(piece.Data)
		case piece.Source.Spent():
			return nil, o.fail(piece.Name, ErrSpent)
		default:
			readers[i] = &watchedReader{piece.Source.Open(), piece.Name, o}
		}
	}
	return io.MultiReader(readers...), nil
}

// End keeps any new read from starting on a source. A transport can outlive its call.
// It can be called on nil.
func (o *Outgoing) End() {
	if o != nil {
		o.ended.Store(true)
	}
}

// Err returns the first failure of a source, which a transport would pass off as one of the connection.
// It can be called on nil.
func (o *Outgoing) Err() error {
	if o == nil {
		return nil
	}
	if failure := o.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

func (o *Outgoing) fail(name string, cause error) error {
	err := fmt.Errorf("reading the attachment %.200q: %w", name, cause)
	o.failure.CompareAndSwap(nil, &err)
	return err
}

type watchedReader struct {
	reader io.Reader
	name   string
	body   *Outgoing
}

func (r *watchedReader) Read(p []byte) (int, error) {
	if r.body.ended.Load() {
		return 0, errors.New("the call has ended")
	}
	n, err := r.reader.Read(p)
	if err != nil && err != io.EOF { //nolint:errorlint // only io.EOF itself ends a reader
		err = r.body.fail(r.name, err)
	}
	return n, err
}
