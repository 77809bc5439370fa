package body

import (
	"cmp"
	"io"
	"net"
	"slices"
)

// Recorder keeps what is read from a body, so that the body can be read again from its start.
type Recorder struct {
	source    io.Reader
	budget    Budget
	startOnly bool // it stops keeping at the end of the budget, and does not fail
	kept      [][]byte
	size      int
	stopped   bool
	err       error // not every source repeats its error
}

// NewRecorder returns a reader of source that fails once it has kept more than the budget allows.
func NewRecorder(source io.Reader, budget Budget) *Recorder {
	return &Recorder{source: source, budget: budget}
}

// RecordStart returns a reader of all of source that keeps about the first size bytes.
func RecordStart(source io.Reader, size int) *Recorder {
	return &Recorder{source: source, budget: Budget{Size: size}, startOnly: true}
}

func (r *Recorder) Read(p []byte) (n int, err error) {
	if r.err != nil {
		return 0, r.err
	}
	if r.size > r.budget.Size && !r.stopped {
		if !r.startOnly {
			return 0, r.budget.tooLarge()
		}
		r.stopped = true
	}
	if n, r.err = r.source.Read(p); r.stopped {
		return n, r.err
	}
	r.keep(p[:n])
	return n, cmp.Or(r.budget.Share.Take(n), r.err)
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

// Stopped reports whether it has stopped keeping what is read.
func (r *Recorder) Stopped() bool { return r.stopped }

// Err returns the failure of the source, other than its end.
func (r *Recorder) Err() error {
	if r.err == io.EOF { //nolint:errorlint // only io.EOF itself ends a reader
		return nil
	}
	return r.err
}

// Start returns a reader of what was kept.
func (r *Recorder) Start() io.Reader { return new(net.Buffers(slices.Clone(r.kept))) }

// Replay returns a reader of the whole body, which lets go of what was kept as it reads it. The
// Recorder must not have stopped before.
func (r *Recorder) Replay() io.Reader {
	defer r.Stop()
	return io.MultiReader(r.Start(), r)
}
