package soap

import (
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/inbound"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// incoming is a message that has arrived, on its way past the guard and the hooks to the decoder.
type incoming struct {
	inbound.Body
	isRequest  bool
	version    Version // as far as it is known
	understood []xsd.QName
	divert     func(*xsd.Decoder) // for ReadRecords

	attachments Attachments
	streams     *Streams // nil if the attachments are in memory
	arrival     Arrival  // as the guard has left it

	// What decoding has found: a field that refers to an attachment, and an accessor.
	hasIncludes, hasAccessors bool
}

// newIncoming returns a message that is yet to be read. The share is nil on a client.
func (s *settings) newIncoming(share *quota.Share) incoming {
	o := inbound.Options{
		Mode: s.mode, Mender: s.mender, Exact: s.guard.Open != nil, Share: share,
		MaxSize: s.limits.size(), MaxStream: s.limits.stream(), MaxParts: s.limits.parts(), Limits: s.limits.xml(),
	}
	o.Limits.Memory = s.limits.memory() // the decoder's own default would grow with a converted or repaired text
	return incoming{Body: inbound.Body{Options: o}, understood: s.understood}
}

// read is [inbound.Body.Read], and also sets attachments or streams.
func (in *incoming) read(r io.Reader, length int64, header http.Header, mayStream func(*inbound.Body) bool) error {
	err := in.Read(r, length, header, mayStream)
	for _, part := range in.Parts {
		in.attachments = append(in.attachments, attachmentOf(part))
	}
	if in.Stream != nil {
		in.streams = &Streams{parts: in.Stream, budget: in.Budget()}
		in.streams.budget.Size -= len(in.Received)
	}
	return err
}

// envelope returns the message as a hook or a guard gets it.
func (in *incoming) envelope() Envelope {
	in.Keep()
	if in.Unreadable == nil {
		if version, known := versionOf(envelope.RootOf(in.XML).Space); known {
			in.version = version
		}
	}
	return Envelope{XML: in.XML, Attachments: in.attachments, Version: in.version, IsRequest: in.isRequest}
}

func (in *incoming) replace(e *Envelope) {
	in.Replace(e.XML)
	in.attachments = e.Attachments
}

func (in *incoming) runHooks(ctx context.Context, hooks []Hook) error {
	if len(hooks) == 0 || len(in.XML) == 0 {
		return nil
	}
	e := in.envelope()
	err := runHooks(ctx, hooks, &e)
	in.replace(&e)
	return err
}

// open has the guard verify and decrypt the message, and sets in.arrival. After an error, the message
// and the context are as they were. declares reports whether the contract has a header.
func (in *incoming) open(ctx context.Context, s *settings, declares func(xsd.QName) bool) (context.Context, error) {
	if in.Unreadable != nil {
		return ctx, in.Unreadable
	}
	fresh := Arrival{Envelope: in.envelope(), Limits: s.limits.xml(), Spend: s.limits.spender(in.Share)}
	fresh.Declares = func(name xsd.QName) bool { return declares(name) || slices.Contains(s.understood, name) }
	if in.isRequest {
		fresh.Action = in.HTTPAction()
	}
	arrival := new(fresh)
	opened, err := s.guard.Open(ctx, arrival)
	if err != nil {
		// If the character set was guessed, a signature that holds proves the label right after all.
		if fresh.XML = in.AsLabelled(fresh.Spend); fresh.XML != nil {
			if again, againErr := s.guard.Open(ctx, &fresh); againErr == nil {
				arrival, opened, err = &fresh, again, nil
				in.AcceptLabel()
			}
		}
	}
	if err == nil && !utf8.Valid(arrival.XML) {
		err = errors.New("the message is not valid UTF-8") // the decoder would go by its declaration
	}
	if err != nil {
		in.arrival.Refusal = arrival.Refusal
		return ctx, err
	}
	in.arrival = *arrival
	in.replace(&arrival.Envelope)
	if opened == nil {
		return ctx, nil
	}
	return opened, nil
}
