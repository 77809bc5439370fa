package validate

import (
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

const progressInterval = 250 * time.Millisecond

// progress keeps a line on a terminal that says how much of a file has been read. The line
// appears only once reading has taken a while.
type progress struct {
	terminal io.Writer // nil shows nothing
	ticks    <-chan time.Time
	stop     func()
	width    int // of the line that is showing
}

func newProgress(terminal io.Writer) *progress {
	if terminal == nil {
		return &progress{stop: func() {}}
	}
	ticker := time.NewTicker(progressInterval)
	return &progress{terminal: terminal, ticks: ticker.C, stop: ticker.Stop}
}

// follow returns the problems of a job as they are found, and shows its progress in between.
func (p *progress) follow(j *job) iter.Seq[problem] {
	return func(yield func(problem) bool) {
		for {
			select {
			case <-p.ticks:
				p.show(j)
			case found, more := <-j.problems:
				if p.erase(); !more || !yield(found) {
					return
				}
			}
		}
	}
}

func (p *progress) show(j *job) {
	name, read, size := printable.Line(j.name), j.read.Load(), j.size.Load()
	if read < 1e6 {
		return
	}
	if name == standardInput {
		name = "standard input"
	}
	line := fmt.Sprintf("%.50s: %d MB", name, read/1e6)
	if size > 0 {
		line += fmt.Sprintf(" of %d (%d %%)", size/1e6, 100*read/size)
	}
	fmt.Fprint(p.terminal, "\r", line)
	p.width = len(line)
}

// erase takes the line away, to make room for other output.
func (p *progress) erase() {
	if p.width > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.width, "")
		p.width = 0
	}
}
