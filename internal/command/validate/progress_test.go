package validate

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// shown reads a file of 2 MB in halves, by a clock that moves one step whenever it is asked.
func shown(size int64, step time.Duration) string {
	var terminal strings.Builder
	var clock time.Time
	p := progress{terminal: &terminal, now: func() time.Time {
		clock = clock.Add(step)
		return clock
	}}
	source := p.watch(strings.NewReader(strings.Repeat("x", 2e6)), "a.xml", size)
	for range 2 {
		check.Must(io.ReadFull(source, make([]byte, 1e6)))
	}
	p.erase()
	return terminal.String()
}

func TestProgressShowsOnlyWhenReadingTakesLong(t *testing.T) {
	check.Equal(t, shown(2e6, time.Millisecond), "")
	check.Equal(t, shown(0, time.Second), "\ra.xml: 1 MB\ra.xml: 2 MB\r           \r")
	check.Contains(t, shown(2e6, time.Second), "\ra.xml: 1 MB of 2 (50 %)\ra.xml: 2 MB of 2 (100 %)\r")
}
