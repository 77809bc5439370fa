package wsse

import (
	"container/heap"
	"crypto/sha256"
	"errors"
	"math"
	"sync"
	"time"
)

// lifetime is when a message was made, and when it would be refused as expired.
type lifetime struct{ created, until time.Time }

// replayCache remembers each message for its lifetime. When it is full it forgets the oldest, and
// from then on refuses any that is as old. So load shortens how old a message may be, and never
// lets a replay in.
type replayCache struct {
	capacity int

	mutex     sync.Mutex
	seen      map[replayKey]bool
	byAge     oldestFirst
	forgotten int64 // when the latest entry that was dropped to make room was created
}

// replayKey is half a SHA-256. A collision could only refuse a message.
type replayKey [sha256.Size / 2]byte

// remembered has its times in Unix milliseconds.
type remembered struct {
	key            replayKey
	created, until int64
}

func newReplayCache() *replayCache {
	return &replayCache{capacity: 1 << 20, seen: map[replayKey]bool{}, forgotten: math.MinInt64}
}

var (
	errReplayed  = errors.New("the message is a replay of one that has been received")
	errForgotten = errors.New("so many newer messages have come that this one cannot be told from a replay")
)

func (c *replayCache) add(identity [sha256.Size]byte, life lifetime, now time.Time) error {
	entry := remembered{replayKey(identity[:]), life.created.UnixMilli(), life.until.UnixMilli()}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.dropSomeExpired(now)
	switch {
	case c.seen[entry.key]:
		return errReplayed
	case entry.created <= c.forgotten:
		return errForgotten
	}
	c.seen[entry.key] = true
	heap.Push(&c.byAge, entry)
	if len(c.byAge) > c.capacity {
		c.forgotten = c.dropOldest().created
	}
	return nil
}

// dropSomeExpired does a little at a time, since every request waits for the lock.
func (c *replayCache) dropSomeExpired(now time.Time) {
	const (
		some  = 16
		grace = time.Minute // for a request that read the clock earlier, and is still being checked
	)
	for n := 0; n < some && len(c.byAge) > 0 && c.byAge[0].until < now.Add(-grace).UnixMilli(); n++ {
		c.dropOldest()
	}
}

func (c *replayCache) dropOldest() remembered {
	oldest := heap.Pop(&c.byAge).(remembered)
	delete(c.seen, oldest.key)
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
