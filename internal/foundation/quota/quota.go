// Package quota shares a fixed amount of memory among the requests that a handler has in flight.
//
// A request takes memory as it needs it, so requests can wait for each other in a circle. Two
// rules prevent that: of those that hold much, one waits and the others give up, and no wait is long.
package quota

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
)

// Patience is the longest that one request waits, in all.
const Patience = 2 * time.Second

// ErrBusy means that other requests hold the memory, so that a later try may succeed.
var ErrBusy = errors.New("the server is busy with other requests; try again shortly")

// Pool is the memory of one handler.
type Pool struct {
	size     int
	small    int // the most that a small request holds
	forLarge int // large requests stop here, which leaves the rest to small ones

	mutex  sync.Mutex
	used   int
	ahead  int           // allocated for bytes that have not come, and not counted in used
	wanted int           // by the one large request that waits
	freed  chan struct{} // closed when there is more room; nil if nobody waits
}

// NewPool gives a pool of size bytes.
func NewPool(size int) *Pool {
	return &Pool{size: size, small: min(size/32, 1<<20), forLarge: size - size/8}
}

// Share is what one request holds. A nil Share has no bound. It is not safe for concurrent use.
type Share struct {
	pool   *Pool
	ctx    context.Context
	held   int
	ahead  int // its part of the pool's
	waited time.Duration
}

// Share gives an empty share, which stops waiting when ctx ends.
func (p *Pool) Share(ctx context.Context) Share { return Share{pool: p, ctx: ctx} }

// Take accounts for bytes that the request is about to use. The error is [ErrBusy], or
// [xmlerr.ErrLimit] if the request would not fit even alone.
func (s *Share) Take(bytes int) error {
	if s == nil || bytes == 0 {
		return nil
	}
	p := s.pool
	if bytes > p.forLarge-s.held {
		return remedy.RaiseInFlight.For(fmt.Errorf("%w: the request needs more than the %d bytes of memory that one may take", xmlerr.ErrLimit, p.forLarge))
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !s.fits(bytes, p.wanted) && !s.await(bytes) {
		return ErrBusy
	}
	p.used += bytes
	s.held += bytes
	s.arrive(min(bytes, s.ahead))
	return nil
}

// Advance reports whether the request may allocate for bytes that its sender has only promised.
// They take no room from other requests until Take counts them, since they may never come. Instead
// they are allowed only while the pool is nearly idle, which bounds them by a quarter of its size.
func (s *Share) Advance(bytes int) bool {
	if s == nil {
		return true
	}
	p := s.pool
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if bytes > p.size/4-p.used-p.ahead {
		return false
	}
	p.ahead += bytes
	s.ahead += bytes
	return true
}

// arrive ends an advance. The pool is locked.
func (s *Share) arrive(bytes int) {
	s.pool.ahead -= bytes
	s.ahead -= bytes
}

// Release gives back all that the request holds.
func (s *Share) Release() {
	p := s.pool
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.used -= s.held
	s.held = 0
	s.arrive(s.ahead)
	p.wake()
}

// fits leaves room for the promised bytes, unless the request is small.
func (s *Share) fits(bytes, promised int) bool {
	p := s.pool
	if s.held+bytes <= p.small {
		return bytes <= p.size-p.used
	}
	return bytes <= p.forLarge-p.used-promised
}

// await reports whether room has come. The pool is locked.
func (s *Share) await(bytes int) bool {
	p := s.pool
	holdsMuch := s.held > p.small
	if holdsMuch {
		if p.wanted > 0 {
			return false
		}
		p.wanted = bytes
		defer func() {
			p.wanted = 0
			p.wake()
		}()
	}
	start := time.Now()
	defer func() { s.waited += time.Since(start) }()
	ctx, cancel := context.WithTimeout(s.ctx, Patience-s.waited)
	defer cancel()
	for p.sleep(ctx) {
		if s.fits(bytes, p.wanted) || (holdsMuch && s.fits(bytes, 0)) {
			return true
		}
	}
	return false
}

// sleep unlocks the pool until there is more room, and reports false if ctx ends first.
func (p *Pool) sleep(ctx context.Context) bool {
	if p.freed == nil {
		p.freed = make(chan struct{})
	}
	freed := p.freed
	p.mutex.Unlock()
	defer p.mutex.Lock()
	select {
	case <-freed:
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}

func (p *Pool) wake() {
	if p.freed != nil {
		close(p.freed)
		p.freed = nil
	}
}
