package validate

import (
	"errors"
	"io"
	"iter"
	"math"

	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
)

// Written checks the document that encode writes for root, on its way to w. It returns the
// violations, or else an error. That serves for a document that is never whole in memory.
func Written(w io.Writer, root *model.Root, encode func(io.Writer) error) ([]model.Problem, error) {
	pipe := checkedPipe{out: w, violations: model.Problems{Budget: new(check.NewBudget(math.MaxInt, nil))}}
	next, stop := iter.Pull2(func(yield func([]byte, error) bool) {
		if err := encode(pieceWriter(yield)); err != nil && !errors.Is(err, errAbandoned) {
			yield(nil, err)
		}
	})
	defer stop()
	pipe.next = next
	err := decode.Check(&pipe, root.Schema, root.Field, pipe.report)
	switch {
	case pipe.invalid:
		return pipe.violations.Take(), nil
	case pipe.err != nil:
		return nil, pipe.err
	case err == nil:
		_, err = w.Write(pipe.held)
	}
	return nil, err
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
	violations model.Problems
	invalid    bool
	err        error
}

func (p *checkedPipe) report(problem model.Problem) {
	if p.err == nil { // or the problem is only that the document breaks off
		p.invalid = true
		p.violations.Add(func() model.Problem { return problem })
	}
}

func (p *checkedPipe) Read(into []byte) (int, error) {
	if p.invalid {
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
