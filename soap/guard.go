package soap

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Guard signs and verifies messages. It serves package wsse, whose options are what a program uses.
// Any field can be nil.
type Guard struct {
	// Begin gives the context of a call, before any interceptor, Open or Seal sees it.
	Begin func(ctx context.Context) context.Context
	// Seal has the last word on each message that is sent, after every send hook. A handler that
	// has an Open seals only its replies to requests that passed.
	Seal func(ctx context.Context, e *Envelope, layout *Layout) error
	// Open has the first word on each message that arrives. What it leaves is decoded, with no
	// repair and no mender. On a handler, the context that it gives reaches the method.
	Open func(ctx context.Context, in *Arrival) (context.Context, error)
	// Refusal is all that the caller of a handler learns if Open fails. The cause is logged.
	Refusal *Fault
	// Understands names the headers that it acts on.
	Understands []xsd.QName
}

// Arrival is a message that a [Guard] opens.
type Arrival struct {
	Envelope
	// Action is that of the HTTP request, without quotes. It is empty on a client.
	Action string
	Limits xmlio.Limits
	// Spend counts memory against the [Limits]. Open wraps its error.
	Spend func(bytes int) error

	// Signer is set by Open, and becomes that of the [Message].
	Signer *x509.Certificate
	// Withheld is set by Open. It names the headers that came unsigned, which the program does not get.
	Withheld []xsd.QName
}

// ErrUnsigned matches, with [errors.Is], the refusal of a message that has no signature at all.
var ErrUnsigned = errors.New("the message is not signed")

// WithGuard serves package wsse. Every Begin runs, and a later Seal or Open replaces an earlier one.
func WithGuard(guard Guard) Option {
	return option(func(s *settings) {
		s.guard = s.guard.merge(guard)
		s.understood = slices.Concat(s.understood, guard.Understands)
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
	g.Understands = slices.Concat(g.Understands, later.Understands)
	return g
}

func (g *Guard) begin(ctx context.Context) context.Context {
	if g.Begin == nil {
		return ctx
	}
	return g.Begin(ctx)
}

// verify has the guard open a message. After an error, the message and the context are as they were.
func (in *incoming) verify(ctx context.Context, s *settings, action string) (context.Context, error) {
	in.guarded = true
	if in.unreadable != nil {
		return ctx, in.unreadable
	}
	arrival := &Arrival{Envelope: in.envelope(), Action: action, Limits: s.limits.xml(), Spend: s.limits.spender(in.share)}
	opened, err := s.guard.Open(ctx, arrival)
	if err == nil && !utf8.Valid(arrival.XML) {
		err = errors.New("the message is not valid UTF-8") // the decoder would go by its declaration
	}
	if err != nil {
		return ctx, err
	}
	in.replace(&arrival.Envelope)
	in.signer, in.withheld = arrival.Signer, arrival.Withheld
	if opened == nil {
		return ctx, nil
	}
	return opened, nil
}

// withhold removes the headers that came unsigned.
func (m *Message) withhold(names []xsd.QName) {
	if len(names) == 0 {
		return
	}
	m.withheld = make(map[xsd.QName]bool, len(names))
	for _, name := range names {
		m.withheld[name] = true
	}
	m.Headers = slices.DeleteFunc(m.Headers, func(h Header) bool { return m.withheld[h.Element.Name()] })
}

func errWithheld(name xsd.QName) error {
	return fmt.Errorf("the header %s came unsigned; have the sender sign it, or pass wsse.AllowUnsignedHeaders", name)
}
