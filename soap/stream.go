package soap

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/cid"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// NewStream returns an attachment whose content is read from r while it is sent, and so is never
// held in memory. Send it as any other: with [WithAttachments] or [AddResponseAttachment]. To
// have a binary field stand for it, see [Attachment.Placeholder].
//
// A regular *os.File, or another [io.ReaderAt] that can seek and has a Size, is sent from its
// present offset and with a Content-Length. It can be sent any number of times, as retries,
// redirects and logins may need. Any other reader is sent in chunks, and only once.
//
// A handler closes r, if it is an [io.Closer], when its reply is done. If r is sent in chunks and the
// request's context ends, it closes r at once, to end a Read that is waiting. A client never closes r:
// if the call ends during a Read, that Read goes on until you close it.
//
// A message that has a stream cannot be signed or encrypted.
func NewStream(contentType string, r io.Reader) Attachment {
	return Attachment{ID: cid.New(), ContentType: contentType, Stream: r}.tracked()
}

func (a Attachment) isStream() bool { return a.Stream != nil }

func (a Attachment) isSpent() bool { return a.isStream() && a.source().Spent() }

// tracked returns the attachment with a stream that remembers, from one attempt to the next, whether it has been read.
func (a Attachment) tracked() Attachment {
	if a.isStream() {
		a.Stream = a.source()
	}
	return a
}

// source returns nil unless the attachment is a stream.
func (a Attachment) source() *body.Source {
	if source, wrapped := a.Stream.(*body.Source); wrapped || a.Stream == nil {
		return source
	}
	return body.NewSource(a.Stream)
}

// Reader returns a reader of the attachment's content, whether that is Data or a stream.
func (a Attachment) Reader() io.Reader {
	if !a.isStream() {
		return bytes.NewReader(a.Data)
	}
	return a.source().Open()
}

// Placeholder returns a short value that stands for the attachment in an xs:base64Binary field.
// The field is sent as a reference to the attachment, which must go with the same message. That
// is MTOM, unless [WithHrefAttachments] is set. The value means nothing outside this process.
//
// In a message that is read as [Streams], a field equals the placeholder of its attachment.
func (a Attachment) Placeholder() []byte {
	if a.ID == "" {
		return cid.PartPlaceholder(a.Part)
	}
	return cid.Placeholder(a.ID)
}

// ReadStreams calls read once the envelope of a response has arrived, to read its attachments
// as they follow. T is the type that the method returns, or any. The call then returns the same
// value, unless read fails or the response turns out to be cut off.
//
// A binary field that came as an attachment holds a placeholder: get its content with [Streams.Open].
// The timeout covers all of this. A response that must be signed is first read whole, within [Limits.Size].
func ReadStreams[T any](read func(response T, streams *Streams) error) CallOption {
	return callOption(func(s *clientSettings) {
		s.takesAttachments = true
		s.readStreams = func(document *xsd.Document, streams *Streams) error {
			var response T
			if document != nil && document.Value() != nil {
				var ok bool
				if response, ok = document.Value().(T); !ok {
					return fmt.Errorf("the response is a %T, but the function of soap.ReadStreams takes a %s", document.Value(), reflect.TypeFor[T]())
				}
			}
			if read == nil {
				return nil
			}
			return read(response, streams)
		}
	})
}

// streamsReader is the function of [ReadStreams].
type streamsReader func(response *xsd.Document, streams *Streams) error

// call does nothing if read is nil. Streams is nil if the attachments are in the message.
func (read streamsReader) call(ctx context.Context, m *Message, streams *Streams) error {
	if read == nil {
		return nil
	}
	if streams == nil {
		streams = streamsInMemory(m.Attachments)
	}
	err := read(m.Body, streams)
	if broken := streams.finish(err == nil); broken != nil && (err == nil || errors.Is(err, broken)) {
		return fmt.Errorf("reading the response: %w", transport.WithContextError(ctx, cmp.Or(err, broken)))
	}
	return err
}

// WithStreams names the operations whose methods read their attachments as they arrive, through
// [RequestStreams]. Such a method is called once the envelope has arrived. A binary field that came
// as an attachment then holds a placeholder: get its content with [Streams.Open].
//
// A request that must be signed is first read whole, within [Limits.Size].
func WithStreams(operations ...string) HandlerOption {
	return handlerOption(func(s *handlerSettings) { s.streamed = slices.Concat(s.streamed, operations) })
}

// RequestStreams returns the attachments of the request that a method is serving. They can be read
// until the method returns, so one cannot be the source of a stream in the response. It also works
// without [WithStreams], on attachments in memory, and outside a handler, where there are none.
func RequestStreams(ctx context.Context) *Streams {
	call := serverCallOf(ctx)
	if call == nil {
		return new(Streams)
	}
	call.mutex.Lock()
	defer call.mutex.Unlock()
	if call.streams == nil && call.inMemory == nil {
		call.inMemory = streamsInMemory(call.request.Attachments)
	}
	return cmp.Or(call.streams, call.inMemory)
}
