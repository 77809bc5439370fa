package wsse

import (
	"container/heap"
	"crypto/sha256"
	"errors"
	"sync"
	"time"
)

// replayCache remembers each message for as long as it could be taken for fresh. When it is full
// it forgets the one that expires first, and from then on refuses any that expires no later. So
// load shortens how old a message may be, and never lets a replay in.
type replayCache struct {
	capacity int

	mutex     sync.Mutex
	seen      map[replayKey]bool
	byExpiry  expiries
	forgotten int64 // the latest expiry of an entry that was dropped to make room
}

// replayKey is half a SHA-256. A collision could only refuse a message.
type replayKey [sha256.Size / 2]byte

// newReplayCache gives one that takes about 70 MB when it is full.
func newReplayCache() *replayCache {
	return &replayCache{capacity: 1 << 20, seen: map[replayKey]bool{}}
}

var (
	errReplayed  = errors.New("the message is a replay of one that has been received")
	errForgotten = errors.New("so many newer messages have come that this one cannot be told from a replay")
)

func (c *replayCache) add(identity [sha256.Size]byte, until, now time.Time) error {
	// A request that read the clock a moment earlier may still be on its way here.
	const grace = time.Minute
	entry := expiry{replayKey(identity[:len(replayKey{})]), until.UnixMilli()}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for len(c.byExpiry) > 0 && c.byExpiry[0].until < now.Add(-grace).UnixMilli() {
		c.dropFirst()
	}
	switch {
	case c.seen[entry.key]:
		return errReplayed
	case c.forgotten != 0 && entry.until <= c.forgotten:
		return errForgotten
	}
	c.seen[entry.key] = true
	heap.Push(&c.byExpiry, entry)
	if len(c.byExpiry) > c.capacity {
		c.forgotten = c.dropFirst().until
	}
	return nil
}

func (c *replayCache) dropFirst() expiry {
	first := heap.Pop(&c.byExpiry).(expiry)
	delete(c.seen, first.key)
	return first
}

type expiry struct {
	key   replayKey
	until int64 // in Unix milliseconds
}

// expiries is a [heap.Interface] with the earliest first.
type expiries []expiry

func (e expiries) Len() int           { return len(e) }
func (e expiries) Less(i, j int) bool { return e[i].until < e[j].until }
func (e expiries) Swap(i, j int)      { e[i], e[j] = e[j], e[i] }
func (e *expiries) Push(entry any)    { *e = append(*e, entry.(expiry)) }

func (e *expiries) Pop() any {
	last := (*e)[len(*e)-1]
	*e = (*e)[:len(*e)-1]
	return last
}
