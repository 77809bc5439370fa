package soap

import (
	"context"
	"slices"
)

// Envelope is an encoded message, as a [Hook] sees it.
type Envelope struct {
	// XML is in UTF-8, whatever its declaration says.
	XML []byte
	// Attachments are all the other MIME parts, those of MTOM too.
	Attachments Attachments
	// Version and IsRequest tell what the message is. Changing them has no effect.
	Version   Version
	IsRequest bool
}

// Hook can read, change or keep the XML and the attachments of a message. If it returns an error, the call
// fails. It must be safe for concurrent use.
type Hook func(ctx context.Context, e *Envelope) error

// WithSendHook calls hook for each outgoing message, after it is encoded and before it is signed. Use it for
// a peer that wants something that [WithFormat] cannot write. Hooks run in the order in which they were
// added.
func WithSendHook(hook Hook) Option {
	return option(func(s *settings) { s.sendHooks = withHook(s.sendHooks, hook) })
}

// WithReceiveHook calls hook for each incoming message that is not empty, after its signature is checked and
// before it is decoded. Use it for a peer whose messages lenient decoding cannot read. If the character set
// is unknown, the hook gets the bytes as they came. It does not see attachments that are read as [Streams].
func WithReceiveHook(hook Hook) Option {
	return option(func(s *settings) { s.receiveHooks = withHook(s.receiveHooks, hook) })
}

func withHook(hooks []Hook, hook Hook) []Hook {
	if hook == nil {
		return hooks
	}
	return append(slices.Clip(hooks), hook)
}

func runHooks(ctx context.Context, hooks []Hook, e *Envelope) error {
	for _, hook := range hooks {
		if err := hook(ctx, e); err != nil {
			return err
		}
	}
	return nil
}
