package wsse

import (
	"context"
	"time"

	"github.com/wsdlc/wsdlc/soap"
)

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
