// Package memory is the store of one process: a bounded map whose entries expire.
package memory

import (
	"container/heap"
	"crypto/sha256"
	"errors"
	"math"
	"slices"
	"sync"
	"time"
)

// Map remembers each entry until it expires. When it is full it forgets the oldest, and from then
// on refuses any that is as old. So load shortens how old a message may be, and never lets a replay in.
type Map struct {
	capacity int

	mutex     sync.Mutex
	values    map[hashedKey]string
	byAge     oldestFirst // may also have entries that were deleted
	forgotten int64       // when the latest entry that was dropped to make room was created
}

// hashedKey is half a SHA-256, which nobody can make collide with another's key.
type hashedKey [sha256.Size / 2]byte

func hashed(key string) hashedKey {
	sum := sha256.Sum256([]byte(key))
	return hashedKey(sum[:])
}

// remembered has its times in Unix milliseconds.
type remembered struct {
	key            hashedKey
	created, until int64
}

// New returns a map for so many entries.
func New(capacity int) *Map {
	return &Map{capacity: capacity, values: map[hashedKey]string{}, forgotten: math.MinInt64}
}

// ErrForgotten is the error for an entry that is as old as one which had to be dropped.
var ErrForgotten = errors.New("so many newer messages have come that this one cannot be told from a replay")

// Add adds an entry unless its key is there, and reports whether it did.
func (m *Map) Add(key string, value []byte, created, until, now time.Time) (bool, error) {
	entry := remembered{hashed(key), created.UnixMilli(), until.UnixMilli()}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.dropSomeExpired(now)
	if _, present := m.values[entry.key]; present {
		return false, nil
	}
	if entry.created <= m.forgotten {
		return false, ErrForgotten
	}
	m.values[entry.key] = string(value)
	heap.Push(&m.byAge, entry)
	for len(m.values) > m.capacity {
		m.forgotten = m.dropOldest().created
	}
	return true, nil
}

// Get returns the value of an entry, or nil. The entry may have expired.
func (m *Map) Get(key string) []byte {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if value, present := m.values[hashed(key)]; present {
		return []byte(value)
	}
	return nil
}

// Delete removes an entry, if it is there.
func (m *Map) Delete(key string) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	delete(m.values, hashed(key))
	if len(m.byAge) > 2*m.capacity {
		m.byAge = slices.DeleteFunc(m.byAge, func(r remembered) bool {
			_, present := m.values[r.key]
			return !present
		})
		heap.Init(&m.byAge)
	}
}

// dropSomeExpired does a little at a time, since every request waits for the lock.
func (m *Map) dropSomeExpired(now time.Time) {
	const some = 16
	for n := 0; n < some && len(m.byAge) > 0 && m.byAge[0].until < now.UnixMilli(); n++ {
		m.dropOldest()
	}
}

func (m *Map) dropOldest() remembered {
	oldest := heap.Pop(&m.byAge).(remembered)
	delete(m.values, oldest.key)
	return oldest
}

// oldestFirst is a [heap.Interface].
type oldestFirst []remembered

func (h oldestFirst) Len() int           { return len(h) }
func (h oldestFirst) Less(i, j int) bool { return h[i].created < h[j].created }
func (h oldestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *oldestFirst) Push(entry any)    { *h = append(*h, entry.(remembered)) }

func (h *oldestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
