package main

import (
	"fmt"
	"testing"
)

// These run the in-process work of the comparison under go test, for profiling.

func benchmark(b *testing.B, name string, work func() error) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if err := work(); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func mustResponse(tb testing.TB, tags int) *response {
	tb.Helper()
	r, err := newResponse(tags)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func BenchmarkDecode(b *testing.B) {
	for _, tags := range tagCounts {
		r := mustResponse(b, tags)
		benchmark(b, fmt.Sprint(tags, "/wsdlc"), r.decode)
		benchmark(b, fmt.Sprint(tags, "/std"), r.decodeStd)
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, tags := range tagCounts {
		r := mustResponse(b, tags)
		benchmark(b, fmt.Sprint(tags, "/wsdlc"), r.encode)
		benchmark(b, fmt.Sprint(tags, "/std"), r.encodeStd)
	}
}

func BenchmarkCall(b *testing.B) {
	ours, theirs, stop := pairs(mustResponse(b, tagCounts[0]))
	defer stop()
	benchmark(b, "wsdlc", ours)
	benchmark(b, "std", theirs)
}
