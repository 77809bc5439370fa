package xsd

import (
	"errors"
	"io"
	"iter"
)

// writeChecked passes what encode writes through the validator on its way to w. That checks the
// order, the counts and the keys of a document that is never whole in memory.
func writeChecked(w io.Writer, document *Document, encode func(io.Writer) error) error {
	pipe := checkedPipe{out: w}
	next, stop := iter.Pull2(func(yield func([]byte, error) bool) {
		if err := encode(pieceWriter(yield)); err != nil && !errors.Is(err, errAbandoned) {
			yield(nil, err)
		}
	})
	defer stop()
	pipe.next = next
	err := document.schema.checkAs(document.field, &pipe, pipe.report)
	switch {
	case pipe.violations != nil:
		return &ValidationError{Violations: pipe.violations}
	case pipe.err != nil:
		return pipe.err
	case err != nil:
		return err
	}
	_, err = w.Write(pipe.held)
	return err
}

var errAbandoned = errors.New("the rest of the document is not wanted")

// pieceWriter yields what is written to it.
type pieceWriter func([]byte, error) bool

func (yield pieceWriter) Write(piece []byte) (int, error) {
	if !yield(piece, nil) {
		return 0, errAbandoned
	}
	return len(piece), nil
}

// checkedPipe is read by the validator. It holds each piece back until the next one comes, so the
// end of an invalid document never goes out.
type checkedPipe struct {
	next       func() ([]byte, error, bool)
	out        io.Writer
	held       []byte
	unread     []byte // of held
	violations []Problem
	err        error
}

func (p *checkedPipe) report(problem Problem) {
	if p.err == nil { // or the problem is only that the document breaks off
		p.violations = addProblem(p.violations, func() Problem { return problem })
	}
}

func (p *checkedPipe) Read(into []byte) (int, error) {
	if p.violations != nil {
		p.err = errAbandoned
	}
	for len(p.unread) == 0 && p.err == nil {
		piece, err, more := p.next()
		if !more {
			return 0, io.EOF
		}
		if err == nil && len(p.held) > 0 {
			_, err = p.out.Write(p.held)
		}
		p.held, p.err = append(p.held[:0], piece...), err
		p.unread = p.held
	}
	if p.err != nil {
		return 0, p.err
	}
	n := copy(into, p.unread)
	p.unread = p.unread[n:]
	return n, nil
}
