package wsse

import (
	"context"
	"time"

	"github.com/wsdlc/wsdlc/soap"
)

// tolerance is how far a creation time can be from the receiver's clock.
const tolerance = 5 * time.Minute

type clockKey struct{}

// WithClock sets the clock for every time that this package writes or checks, as for a device
// whose own is off. On a handler it also holds for calls made with a method's context.
func WithClock(clock func() time.Time) soap.Option {
	return soap.WithGuard(soap.Guard{Begin: func(ctx context.Context) context.Context { return context.WithValue(ctx, clockKey{}, clock) }})
}

func now(ctx context.Context) time.Time {
	if clock, _ := ctx.Value(clockKey{}).(func() time.Time); clock != nil {
		return clock()
	}
	return time.Now()
}

func formatTime(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }
