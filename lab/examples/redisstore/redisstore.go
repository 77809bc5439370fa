// Package redisstore keeps the replays and the secure conversations of package wsse in Redis, so
// that several processes can share them. It is an example to copy:
//
//	store := redisstore.Store{Client: redis.NewClient(&redis.Options{Addr: address}), Prefix: "shop:"}
//	handler := shop.NewShopHandler(server, wsse.RequireSignature(roots), wsse.WithStore(store))
//
// Give Redis a maxmemory with the policy noeviction. A full Redis then refuses requests, where one
// that evicted entries would let replays in. It holds the keys of conversations, so guard it as you
// would the handler's private key.
package redisstore

import (
	"context"
	"errors"

	"github.com/redis/go-redis/v9"

	"github.com/wsdlc/wsdlc/soap/wsse"
)

// Store is a [wsse.Store].
type Store struct {
	Client redis.Cmdable
	// Prefix begins every key. It keeps apart the services that share a Redis.
	Prefix string
}

// Add stores an entry unless its key is there already, and reports whether it did.
func (s Store) Add(ctx context.Context, entry wsse.StoreEntry) (bool, error) {
	return s.Client.SetNX(ctx, s.Prefix+entry.Key, entry.Value, entry.Lifetime).Result()
}

// Get returns the value of an entry, or nil if there is none.
func (s Store) Get(ctx context.Context, key string) ([]byte, error) {
	value, err := s.Client.Get(ctx, s.Prefix+key).Bytes()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	}
	return value, err
}

// Delete removes an entry, if there is one.
func (s Store) Delete(ctx context.Context, key string) error {
	return s.Client.Del(ctx, s.Prefix+key).Err()
}
