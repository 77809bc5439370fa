package soap

import (
	"context"
	"crypto/x509"
	"errors"
	"net/url"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Guard signs, encrypts and verifies messages. It serves package wsse, whose options are what a
// program uses. Any field can be nil.
type Guard struct {
	// Begin returns the context of a call, before any interceptor, Open or Seal sees it.
	Begin func(ctx context.Context) context.Context
	// Seal has the last word on each message that is sent, after every send hook. A handler that
	// has an Open seals only its replies to requests that passed.
	Seal func(ctx context.Context, e *Envelope, layout *Layout) error
	// Open has the first word on each message that arrives. What it leaves is decoded, with no
	// repair and no mender. On a handler, the context that it returns reaches the method.
	Open func(ctx context.Context, in *Arrival) (context.Context, error)
	// Refusal is all that the caller of a handler learns if Open fails. The cause is logged.
	Refusal *Fault
	// Understands names the headers that it acts on.
	Understands []xsd.QName

	// Intercept is added to the interceptors.
	Intercept Interceptor
	// Attempt makes each attempt of a client, inside all interceptors.
	Attempt func(ctx context.Context, request *Request, line GuardedLine) (*Response, error)
	// Amend lets options build on one another. It gets the State of the last guard that had one,
	// or nil, and returns the guard that is used in place of this one.
	Amend func(state any) Guard
	State any
}

// GuardedLine is a client's way to its server, for [Guard.Attempt].
type GuardedLine struct {
	Binding  *Binding
	Endpoint url.URL
	// Send makes one exchange, in which a guard's Seal and Open replace the client's unless they are
	// nil. The request may be one of the guard's own, for an operation that the binding lacks.
	Send func(ctx context.Context, request *Request, guard Guard) (*Response, error)
}

// Arrival is a message that a [Guard] opens.
type Arrival struct {
	Envelope
	// Action is that of the HTTP request, without quotes. It is empty on a client.
	Action string
	Limits xmlio.Limits
	// Spend counts memory against the [Limits]. Open wraps its error.
	Spend func(bytes int) error
	// Declares reports whether the program knows a header by this name.
	Declares func(xsd.QName) bool

	// Signer is set by Open, and becomes that of the [Message]. So does Unsigned.
	Signer   *x509.Certificate
	Unsigned bool
	// Withheld is set by Open. It names the headers that came unsigned, which the program does not get.
	Withheld []xsd.QName
	// Answer is set by Open for a request to the guard itself. The handler sends it, and calls no method.
	Answer *Message
	// Refusal is set by Open, to stand in for the guard's if it fails. If it succeeds, Refusal
	// stands in for each fault that might quote the request, which was encrypted.
	Refusal *Fault
}

// ErrUnsigned matches, with [errors.Is], the refusal of a message that has no signature at all.
var ErrUnsigned = errors.New("the message is not signed")

// WithGuard serves package wsse. Every Begin runs, and a later Seal, Open or Attempt replaces an earlier one.
func WithGuard(guard Guard) Option {
	return option(func(s *settings) {
		added := guard
		if guard.Amend != nil {
			added = guard.Amend(s.guard.State)
		}
		s.guard = s.guard.merge(added)
		s.understood = slices.Concat(s.understood, added.Understands)
		if added.Intercept != nil {
			s.interceptors = append(slices.Clip(s.interceptors), added.Intercept)
		}
	})
}

func (g Guard) merge(later Guard) Guard {
	if first := g.Begin; first == nil {
		g.Begin = later.Begin
	} else if later.Begin != nil {
		g.Begin = func(ctx context.Context) context.Context { return later.Begin(first(ctx)) }
	}
	if later.Seal != nil {
		g.Seal = later.Seal
	}
	if later.Open != nil {
		g.Open, g.Refusal = later.Open, later.Refusal
	}
	if later.Attempt != nil {
		g.Attempt = later.Attempt
	}
	if later.State != nil {
		g.State = later.State
	}
	g.Understands = slices.Concat(g.Understands, later.Understands)
	return g
}

func (g *Guard) begin(ctx context.Context) context.Context {
	if g.Begin == nil {
		return ctx
	}
	return g.Begin(ctx)
}

// guardedSend returns what makes one attempt of a client.
func (s *clientSettings) guardedSend() Invoker {
	if s.guard.Attempt == nil {
		return s.send
	}
	return func(ctx context.Context, request *Request) (*Response, error) {
		send := func(ctx context.Context, sent *Request, guard Guard) (*Response, error) {
			guarded := *s
			guarded.guard = s.guard.merge(guard)
			if sent.Operation != request.Operation {
				guarded.records, guarded.readStreams = nil, nil
			}
			return guarded.send(ctx, sent)
		}
		return s.guard.Attempt(ctx, request, GuardedLine{Binding: s.binding, Endpoint: *s.endpoint.URL, Send: send})
	}
}
