package body

import (
	"cmp"
	"io"
	"net"
)

// Recorder keeps what is read from a body, so that the body can be read again from its start.
type Recorder struct {
	source  io.Reader
	budget  Budget
	kept    [][]byte
	size    int
	stopped bool
}

// NewRecorder returns a reader of source that fails once it has kept more than the budget allows.
func NewRecorder(source io.Reader, budget Budget) *Recorder {
	return &Recorder{source: source, budget: budget}
}

func (r *Recorder) Read(p []byte) (int, error) {
	if r.stopped {
		return r.source.Read(p)
	}
	if r.size > r.budget.Size {
		return 0, r.budget.tooLarge()
	}
	n, err := r.source.Read(p)
	r.keep(p[:n])
	if err != nil {
		r.source = failing{err} // not every reader repeats its error
	}
	return n, cmp.Or(r.budget.Share.Take(n), err)
}

// keep fills pieces of one size, so that tiny reads cost no more than large ones.
func (r *Recorder) keep(data []byte) {
	const pieceSize = 4 << 10
	r.size += len(data)
	if last := len(r.kept) - 1; last >= 0 && len(data) <= cap(r.kept[last])-len(r.kept[last]) {
		r.kept[last] = append(r.kept[last], data...)
	} else if len(data) > 0 {
		r.kept = append(r.kept, append(make([]byte, 0, max(len(data), pieceSize)), data...))
	}
}

// Stop lets go of what was kept, and keeps no more.
func (r *Recorder) Stop() { r.kept, r.stopped = nil, true }

// Replay returns a reader of the whole body. The Recorder must not have been stopped, nor be read again.
func (r *Recorder) Replay() io.Reader {
	kept := net.Buffers(r.kept)
	return io.MultiReader(&kept, r.source)
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
