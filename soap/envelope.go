package soap

import (
	"context"
	"slices"
)

// Envelope is a message as bytes.
type Envelope struct {
	// XML is in UTF-8, whatever its declaration says.
	XML []byte
	// Attachments are all the other MIME parts, those of MTOM too.
	Attachments Attachments
	// Version and IsRequest tell what the message is. Changing them has no effect.
	Version   Version
	IsRequest bool
}

// Hook can read, change or keep the XML and the attachments of a message. Its error fails the
// call. Concurrent calls can call it at once.
type Hook func(ctx context.Context, e *Envelope) error

// WithSendHook has hook called on each message once it is encoded, and before it is signed. It
// is the last resort for a peer that wants what [WithFormat] cannot write. Hooks run in the
// order in which they were added.
func WithSendHook(hook Hook) Option {
	return option(func(s *settings) { s.sendHooks = withHook(s.sendHooks, hook) })
}

// WithReceiveHook has hook called on each body that arrives and is not empty, before it is decoded
// and after its signature is checked. It is the last resort for a peer whose messages lenient
// decoding cannot read. If the character set is not known, XML holds the bytes as they came.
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
