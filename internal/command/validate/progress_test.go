package validate

import (
	"strings"
	"testing"
	"time"
)

func TestProgressIsShownAndErased(t *testing.T) {
	var terminal strings.Builder
	ticks := make(chan time.Time)
	p := &progress{terminal: &terminal, ticks: ticks}
	j := newJob(input{name: "big.xml"})
	j.read.Store(2e6)
	j.size.Store(8e6)
	go func() {
		ticks <- time.Time{}
		close(j.problems)
	}()
	for range p.follow(j) {
		t.Error("the job has a problem")
	}
	const line = "big.xml: 2 MB of 8 (25 %)"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; terminal.String() != want {
		t.Errorf("got %q, want %q", terminal.String(), want)
	}
}
