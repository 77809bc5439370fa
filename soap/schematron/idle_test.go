package schematron

import (
	"runtime"
	"testing"
)

func TestIdleCheckersAreReusedOrCollected(t *testing.T) {
	var idle idleCheckers
	used := new(checker)
	idle.put(used)
	taken := make(chan *checker)
	go func() { taken <- idle.take() }()
	if <-taken != used || idle.take() != nil {
		t.Error("a checker was not taken exactly once")
	}
	idle.put(new(checker))
	for range 3 {
		runtime.GC()
	}
	if idle.take() != nil {
		t.Error("an unused checker outlived three collections")
	}
}
