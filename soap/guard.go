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

// Guard is plumbing for package wsse, whose options are what a program uses. It signs, encrypts and
// verifies messages. Any field can be nil.
type Guard struct {
	// Begin returns the context of a call, before any interceptor, Open or Seal sees it.
	Begin func(ctx context.Context) context.Context
	// Seal gets each message that is sent, after every send hook. A handler that
	// has an Open seals only its replies to requests that passed.
	Seal func(ctx context.Context, e *Envelope, layout *Layout) error
	// Open gets each message that arrives, before any hook. What it leaves is decoded, with no
	// repair and no mender. On a handler, the context that it returns reaches the method.
	Open func(ctx context.Context, in *Arrival) (context.Context, error)
	// Refusal is all that the caller of a handler learns if Open fails. The cause is logged.
	Refusal *Fault
	// Understands names the headers that it acts on.
	Understands []xsd.QName

	// Attempt makes each attempt of a client, inside all interceptors, by calling send. The request that
	// it sends may be its own, and the Seal and Open that it gives replace the client's unless they are nil.
	Attempt func(ctx context.Context, request *Request, binding *Binding, endpoint url.URL,
		send func(context.Context, *Request, Guard) (*Response, error)) (*Response, error)
	// Amend lets options build on one another, through a state that is nil for the first. It returns the
	// guard to use in place of this one, and an interceptor to add, or nil.
	Amend func(state *any) (Guard, Interceptor)
}

// Arrival is plumbing: a message that a [Guard] opens.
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

// WithGuard is plumbing for package wsse. Every Begin runs, and a later Seal, Open or Attempt replaces
// an earlier one.
func WithGuard(guard Guard) Option {
	return option(func(s *settings) {
		added := guard
		if guard.Amend != nil {
			var interceptor Interceptor
			if added, interceptor = guard.Amend(&s.guardState); interceptor != nil {
				s.interceptors = append(slices.Clip(s.interceptors), interceptor)
			}
		}
		s.guard = s.guard.merge(added)
		s.understood = slices.Concat(s.understood, added.Understands)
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
	g.Understands = slices.Concat(g.Understands, later.Understands)
	return g
}

func (g *Guard) begin(ctx context.Context) context.Context {
	if g.Begin == nil {
		return ctx
	}
	return g.Begin(ctx)
}
