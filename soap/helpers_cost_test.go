package soap_test

import (
	"runtime"
	"testing"
)

// allocatedBy counts the bytes that the whole process allocates, so its test must not be parallel.
func allocatedBy(run func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func allocatesAtMost(t testing.TB, most int, run func()) {
	t.Helper()
	if allocated := allocatedBy(run); allocated > most {
		t.Errorf("allocated %d bytes, want at most %d", allocated, most)
	}
}
