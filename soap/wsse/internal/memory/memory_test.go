package memory

import (
	"errors"
	"strconv"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestAFullMapLetsNoReplayIn(t *testing.T) {
	m, now := New(10), time.Now()
	add := func(n int) (bool, error) {
		// Senders that ask for a long life must not crowd out the others.
		created := now.Add(time.Duration(n) * time.Millisecond)
		return m.Add(strconv.Itoa(n), nil, created, created.Add(time.Duration(1+n%2*50)*time.Minute), now)
	}
	for n := range 100 {
		check.Equal(t, check.Must(add(n)), true)
	}
	check.Equal(t, len(m.values), 10)
	for n := range 100 {
		added, err := add(n)
		check.Equal(t, added, false)
		check.Equal(t, errors.Is(err, ErrForgotten), n < 90)
	}
	now = now.Add(time.Hour)
	check.Equal(t, check.Must(add(100)), true)
	check.Equal(t, len(m.values), 1)
}

func TestDeletedEntriesTakeNoRoom(t *testing.T) {
	m, now := New(10), time.Now()
	check.Must(m.Add("old", []byte("kept"), now, now.Add(time.Hour), now))
	for n := range 100 {
		check.Must(m.Add(strconv.Itoa(n), []byte("v"), now.Add(time.Second), now.Add(time.Hour), now))
		m.Delete(strconv.Itoa(n))
	}
	check.Equal(t, string(m.Get("old")), "kept")
	check.Equal(t, m.Get("99"), nil)
	check.Equal(t, len(m.byAge) <= 21, true)
}
