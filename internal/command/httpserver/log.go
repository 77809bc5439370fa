package httpserver

import (
	"bufio"
	"io"
	"sync"
	"time"
)

// logDelay is the longest that a line waits to be written.
const logDelay = 20 * time.Millisecond

// Log gathers lines for a moment, so that a busy server need not make a system call for each.
// It is safe for concurrent use.
type Log struct {
	mutex  sync.Mutex
	buffer *bufio.Writer
}

// NewLog returns a log that writes to w.
func NewLog(w io.Writer) *Log { return &Log{buffer: bufio.NewWriterSize(w, 64<<10)} }

// Write takes one or more whole lines, and passes them on together.
func (l *Log) Write(lines []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if len(lines) > l.buffer.Available() {
		_ = l.buffer.Flush() // Write returns its error too
	}
	if l.buffer.Buffered() == 0 {
		time.AfterFunc(logDelay, l.Flush)
	}
	return l.buffer.Write(lines)
}

// Flush writes the lines that are waiting.
func (l *Log) Flush() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	_ = l.buffer.Flush() // the next Write returns the error
}
