package wsse

import (
	"crypto/sha256"
	"errors"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestAFullCacheLetsNoReplayIn(t *testing.T) {
	cache, now := newReplayCache(), time.Now()
	cache.capacity = 10
	add := func(n int) error {
		// Senders that ask for a long life must not crowd out the others.
		created := now.Add(time.Duration(n) * time.Millisecond)
		return cache.add(sha256.Sum256([]byte{byte(n)}), lifetime{created, created.Add(time.Duration(1+n%2*50) * time.Minute)}, now)
	}
	for n := range 100 {
		check.OK(t, add(n))
	}
	check.Equal(t, len(cache.seen), 10)
	for n := range 100 {
		check.Equal(t, errors.Is(add(n), errForgotten), n < 90)
		check.Equal(t, errors.Is(add(n), errReplayed), n >= 90)
	}
	now = now.Add(time.Hour)
	check.OK(t, add(100))
	check.Equal(t, len(cache.seen), 1)
}
