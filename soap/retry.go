package soap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/soap/internal/transport"
)

// RetryPolicy says when a call is sent again. By default that is only when the server cannot have acted on
// it: no connection was made, the status is 429 or 503, or the error is a [RetryAdvisor] that says so. A
// call is never retried once it has read from a stream that cannot be read again.
type RetryPolicy struct {
	// Attempts is the most attempts that are made, the first included. The zero policy makes one.
	Attempts int
	// Delay is the wait after the first attempt, which then doubles. Up to half of each wait is
	// taken off at random. The default is 500 ms.
	Delay time.Duration
	// MaxDelay bounds a wait. If the server asks for a longer one, the call fails. The default is a minute.
	MaxDelay time.Duration
	// Idempotent also allows a retry where the server may have acted: after a broken
	// connection, a timeout of the attempt, or the status 408, 502 or 504.
	Idempotent bool
}

// RetryAdvisor is an error that knows whether the server declined to act on a call. An [Interceptor] returns
// one to have the call retried, as for a fault that means "too busy".
type RetryAdvisor interface {
	error
	// RetryAfter returns the wait that the server asked for, or 0, and whether to try again.
	RetryAfter() (wait time.Duration, retry bool)
}

// run makes attempts at a request that has the given attachments.
func (p RetryPolicy) run(ctx context.Context, attachments Attachments, attempt func() (*Response, error)) (*Response, error) {
	backoff, longest := cmp.Or(p.Delay, 500*time.Millisecond), cmp.Or(p.MaxDelay, time.Minute)
	for made := 1; ; made++ {
		response, err := attempt()
		if err == nil || made >= p.Attempts || ctx.Err() != nil || slices.ContainsFunc(attachments, Attachment.isSpent) {
			return response, err
		}
		backoff = max(min(backoff, longest), 1)
		asked, retry := p.advice(response, err)
		wait := max(asked, backoff-rand.N(backoff/2+1))
		if deadline, bounded := ctx.Deadline(); !retry || wait > longest || (bounded && time.Until(deadline) < wait) {
			return response, err
		}
		select {
		case <-ctx.Done():
			return response, fmt.Errorf("%w, while waiting to retry after: %w", ctx.Err(), err)
		case <-time.After(wait):
		}
		backoff = min(backoff, math.MaxInt64/2) * 2
	}
}

func (p RetryPolicy) advice(response *Response, err error) (wait time.Duration, retry bool) {
	var status int
	if response != nil {
		status, wait = response.StatusCode, transport.RetryAfter(response.HTTPHeader)
	}
	if advisor, ok := errors.AsType[RetryAdvisor](err); ok {
		if asked, retry := advisor.RetryAfter(); retry {
			return max(wait, asked), true
		}
	}
	if _, broken := errors.AsType[*transport.ConnectionError](err); broken {
		failure, ok := errors.AsType[*net.OpError](err)
		return wait, p.Idempotent || (ok && (failure.Op == "dial" || failure.Op == "proxyconnect"))
	}
	switch status {
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		return wait, true
	case http.StatusRequestTimeout, http.StatusBadGateway, http.StatusGatewayTimeout:
		return wait, p.Idempotent
	}
	return 0, false
}
