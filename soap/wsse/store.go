package wsse

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/memory"
)

// Store remembers the messages that have been accepted, and the keys of secure conversations. Its
// methods are called concurrently. If one returns an error, the message is refused.
type Store interface {
	// Add stores an entry unless its key is there already, and reports whether it did. Of several
	// calls with one key, in any processes, only one may succeed.
	Add(ctx context.Context, entry StoreEntry) (added bool, err error)
	// Get returns the value of an entry, or nil if there is none.
	Get(ctx context.Context, key string) ([]byte, error)
	// Delete removes an entry, if there is one.
	Delete(ctx context.Context, key string) error
}

// StoreEntry is what a [Store] holds under one key.
type StoreEntry struct {
	// Key is printable ASCII of less than 100 bytes.
	Key string
	// Value is empty for a message. For a conversation it holds a secret.
	Value []byte
	// Lifetime is how long from now the entry must be kept. It is positive.
	Lifetime time.Duration
	// Created is when the message or the key was made. A store that drops an entry before its lifetime has
	// passed must from then on refuse to add any entry as old, or it would let replays in.
	Created time.Time
}

// WithStore keeps the record of accepted messages, and secure conversations, in a store that several
// processes can share. The default is the memory of this process.
//
// A handler honours a conversation that another has opened, if it was opened with the kinds of
// credential that the handler requires. So handlers that share a store must all accept the same
// callers.
func WithStore(store Store) soap.Option { return configure(func(c *config) { c.store = store }) }

// How many entries the memory of a process holds.
const mostReplays, mostContexts = 1 << 20, 20_000

// ownMemory is the Store of one option in one process.
type ownMemory struct{ entries *memory.Map }

func newMemory(capacity int) Store { return ownMemory{memory.New(capacity)} }

func (m ownMemory) Add(ctx context.Context, e StoreEntry) (bool, error) {
	now := now(ctx)
	return m.entries.Add(e.Key, e.Value, e.Created, now.Add(e.Lifetime), now)
}

func (m ownMemory) Get(_ context.Context, key string) ([]byte, error) { return m.entries.Get(key), nil }

func (m ownMemory) Delete(_ context.Context, key string) error {
	m.entries.Delete(key)
	return nil
}

func storeKey(kind string, identity [sha256.Size]byte) string {
	return kind + ":" + hex.EncodeToString(identity[:])
}

var errReplayed = errors.New("the message is a replay of one that has been received")

func storeFailure(err error) error {
	if errors.Is(err, memory.ErrForgotten) {
		return err
	}
	return fmt.Errorf("the store has failed: %w", err)
}

// remember returns an error unless a message is new.
func remember(ctx context.Context, store Store, kind string, identity [sha256.Size]byte, created, until time.Time) error {
	const grace = time.Minute // for a request that read the clock earlier, or another machine's clock
	added, err := store.Add(ctx, StoreEntry{Key: storeKey(kind, identity), Created: created, Lifetime: max(until.Sub(now(ctx)), 0) + grace})
	switch {
	case err != nil:
		return storeFailure(err)
	case !added:
		return errReplayed
	}
	return nil
}
