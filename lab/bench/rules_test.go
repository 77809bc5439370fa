package main

import (
	"fmt"
	"testing"
)

func BenchmarkRules(b *testing.B) {
	set, err := findRules()
	if err != nil {
		b.Skip(err)
	}
	rules, err := set.load()
	if err != nil {
		b.Fatal(err)
	}
	benchmark(b, "load", func() error {
		_, err := set.load()
		return err
	})
	for _, times := range []int{1, 10, 100, 1000} {
		benchmark(b, fmt.Sprint(10*times, "lines"), set.checking(rules, times))
	}
}
