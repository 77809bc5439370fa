package validate

import (
	"fmt"
	"io"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

// progress keeps a line on a terminal that says how much of a file has been read. The line
// appears only once reading has taken a while.
type progress struct {
	terminal io.Writer // nil shows nothing
	now      func() time.Time

	source     io.Reader
	name       string
	read, size int64
	due        time.Time
	width      int // of the line that is showing
}

const progressInterval = 250 * time.Millisecond

// watch gives a reader of source. A size of 0 means that it is not known.
func (p *progress) watch(source io.Reader, name string, size int64) io.Reader {
	if p.terminal == nil {
		return source
	}
	p.source, p.name, p.read, p.size, p.due = source, printable.Line(name), 0, size, p.now().Add(progressInterval)
	return p
}

// Read reads from the source that is being watched.
func (p *progress) Read(buffer []byte) (int, error) {
	n, err := p.source.Read(buffer)
	p.read += int64(n)
	if now := p.now(); now.After(p.due) && p.read >= 1e6 {
		p.due = now.Add(progressInterval)
		p.show()
	}
	return n, err
}

func (p *progress) show() {
	line := fmt.Sprintf("%.50s: %d MB", p.name, p.read/1e6)
	if p.size > 0 {
		line += fmt.Sprintf(" of %d (%d %%)", p.size/1e6, 100*p.read/p.size)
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
