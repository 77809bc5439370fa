package soap

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/charset"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/related"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ReadRecords reads a response as a stream. It calls each for every element at path, as soon as that has
// arrived, and leaves those elements out of the call's result. The path lists XML names from below the
// element of the body, as in "/Items/Item". Memory grows only with the largest record, and [Limits.Size]
// does not apply.
//
// Records are validated. A violation is a deviation, or fails the call in strict mode. An error from each
// fails the call. A call can fail after some records have been delivered, as when later bytes show that they
// were read in the wrong character set. It is then not retried.
//
// A response that is multipart, rpc/encoded, signed or given to a hook is first read whole, within the
// limits. So is one that needs a repair in its first MiB. Later than that, malformed XML is an error.
func ReadRecords[T any](path string, each func(record *T) error) CallOption {
	return callOption(func(s *clientSettings) {
		r := new(records)
		r.divert = func(d *xsd.Decoder) {
			seen := 0
			xsd.Divert(d, path, func(record *T) error {
				if seen++; seen > r.delivered && each != nil {
					r.delivered++
					r.stopped = each(record)
				}
				return r.stopped
			})
		}
		s.records = r
	})
}

// records is the state of [ReadRecords] in one call. A response that is read again, after a
// repair, passes over the records that have been delivered.
type records struct {
	divert    func(d *xsd.Decoder)
	delivered int
	stopped   error // of the caller's function
	// charset is what the stream was read in, if any text depended on that.
	charset *charset.Choice
}

// checkCharset fails if records were delivered in another character set than the whole response
// has proved to be in. It can be called on nil.
func (r *records) checkCharset(whole charset.Choice) error {
	if r == nil || r.delivered == 0 || r.charset == nil || whole.Extends(*r.charset) {
		return nil
	}
	return r.failure(charset.LateError(*r.charset, whole))
}

// checkAttempt fails if the request must not be sent. It can be called on nil.
func (r *records) checkAttempt(operation *Operation) error {
	switch {
	case r == nil:
	case !operation.layout(false).hasBody():
		return errors.New("the response has no body for soap.ReadRecords to read")
	case r.delivered > 0:
		return fmt.Errorf("the call is not sent again, since %d records of its response have been read", r.delivered)
	}
	return nil
}

// stream decodes a response as it arrives. If that fails near the start, it reads the response again,
// whole. Only so can it be repaired, or quoted in an error.
func (r *records) stream(ctx context.Context, reply replyReader) (*Message, error) {
	const kept = 1 << 20
	header, source := reply.response.Header, body.RecordStart(reply.response.Body, kept)
	encoding := body.Encoding(header.Get("Content-Encoding"))
	in := reply.newIncoming(nil)
	in.ContentType, in.Limits, in.divert = related.ParseContentType(header.Get("Content-Type")), reply.limits.xml(), r.divert
	message, err := r.decode(&in, source, encoding, reply.operation)
	if !source.Stopped() && source.Err() == nil && r.stopped == nil && wholeReadingMayHelp(message, err) {
		message, wholeErr := reply.readWhole(ctx, source.Replay())
		if errors.Is(wholeErr, ErrLimit) {
			return nil, fmt.Errorf("%w; reading it whole, to repair it: %w", err, wholeErr)
		}
		return message, wholeErr
	}
	if reply.wireLog.Enabled(ctx) {
		var start []byte
		if content, err := body.Decompress(source.Start(), encoding); err == nil {
			start, _ = io.ReadAll(io.LimitReader(content, kept)) // it may well be cut off
		}
		reply.wireLog.Response(ctx, reply.response.StatusCode, header, start)
	}
	switch broken := source.Err(); {
	case r.stopped != nil:
		return nil, r.stopped
	case broken != nil && r.delivered == 0:
		return nil, reply.unreadable(nil, transport.WithContextError(ctx, broken))
	case broken != nil:
		return nil, r.failure(transport.WithContextError(ctx, broken))
	case err != nil:
		return nil, err
	}
	return reply.accept(ctx, &in, message)
}

func (r *records) failure(cause error) error {
	return fmt.Errorf("reading the response, after %d records: %w", r.delivered, cause)
}

func wholeReadingMayHelp(partial *Message, err error) bool {
	return envelope.MayBeRepaired(err) || (err != nil && !envelope.IsCostly(err) && (partial == nil || partial.Fault != nil))
}

// decode is [incoming.decode] for a stream.
func (r *records) decode(in *incoming, source io.Reader, encoding string, o *Operation) (*Message, error) {
	source, err := body.Decompress(source, encoding)
	if err != nil {
		return nil, err
	}
	text, err := charset.Label{Name: in.Charset, Lenient: in.Mode == xsd.Lenient}.Open(source)
	if err != nil {
		return nil, err
	}
	d := in.Decoder()
	defer d.Release()
	var content *envelope.Content
	if err = d.OpenStream(text, ""); err == nil {
		content, err = d.Read(in.expected(o, nil))
	}
	choice, mattered := text.Choice()
	if mattered {
		r.charset = &choice
	}
	if choice.Flaw != "" {
		in.Deviate(choice.Flaw)
	}
	if content == nil {
		return nil, err
	}
	return in.message(d, content, o.Response), err
}
