// Package cost lets a test bound work by the bytes that it allocates, which unlike its time do not
// depend on the machine. Such a test must not run in parallel with others.
package cost

import (
	"runtime"
	"testing"
)

// Allocated gives the bytes that work allocates. They bound both its memory and its copying.
func Allocated(work func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

// AtMost wants work to allocate no more than some bytes.
func AtMost(t testing.TB, bytes int, work func()) {
	t.Helper()
	if allocated := Allocated(work); allocated > bytes {
		t.Errorf("allocated %d bytes, want at most %d", allocated, bytes)
	}
}
