package main

import "testing"

func BenchmarkGateway(b *testing.B) {
	ours, theirs, stop, err := gatewayPair()
	if err != nil {
		b.Fatal(err)
	}
	defer stop()
	benchmark(b, "gateway", ours)
	benchmark(b, "proxy", theirs)
}
