package quota_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func holding(t *testing.T, pool *quota.Pool, bytes int) *quota.Share {
	t.Helper()
	share := pool.Share(t.Context())
	check.OK(t, share.Take(bytes))
	return &share
}

func TestOfTwoThatNeedEachOthersMemoryOneGoesOn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool, start := quota.NewPool(8000), time.Now()
		first, second := holding(t, pool, 3000), holding(t, pool, 3000)
		done := make(chan error)
		go func() { done <- first.Take(2000) }()
		synctest.Wait()
		check.Equal(t, errors.Is(second.Take(500), quota.ErrBusy), true) // it would fit, but is promised
		second.Release()
		check.OK(t, <-done)
		check.Equal(t, time.Since(start), 0)
	})
}

func TestWaitingEndsWithPatienceOrTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool, start := quota.NewPool(8000), time.Now()
		holding(t, pool, 7000)
		patient := pool.Share(t.Context())
		for range 2 {
			check.Equal(t, errors.Is(patient.Take(500), quota.ErrBusy), true)
		}
		check.Equal(t, time.Since(start), quota.Patience)

		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		hasty := pool.Share(ctx)
		check.Equal(t, errors.Is(hasty.Take(500), quota.ErrBusy), true)
		check.Equal(t, time.Since(start), quota.Patience+time.Millisecond)
	})
}

func TestAdvanceIsOnlyGivenWhenIdleAndTakesNoRoom(t *testing.T) {
	pool := quota.NewPool(8000)
	stalled, other := pool.Share(t.Context()), pool.Share(t.Context())
	check.Equal(t, stalled.Advance(2000), true)
	check.Equal(t, other.Advance(1), false)
	check.OK(t, other.Take(7000))
	other.Release()
	check.OK(t, stalled.Take(500))
	stalled.Release()
	check.Equal(t, other.Advance(2001), false)
	check.Equal(t, other.Advance(2000), true)
}
