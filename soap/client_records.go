package soap

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"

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
	return fmt.Errorf("reading the response, after %d records: %w", r.delivered, charset.LateError(*r.charset, whole))
}

// checkAttempt can be called on nil.
func (r *records) checkAttempt(operation *Operation) error {
	switch {
	case r == nil:
	case operation.Response == nil || !operation.Response.hasBody():
		return errors.New("the response has no body for soap.ReadRecords to read")
	case r.delivered > 0:
		return fmt.Errorf("the call is not sent again, since %d records of its response have been read", r.delivered)
	}
	return nil
}

func (s *clientSettings) canStream(operation *Operation, response *http.Response) bool {
	return s.records != nil && succeeded(response) && s.guard.Open == nil && len(s.receiveHooks) == 0 &&
		!operation.Response.Encoded && len(operation.Response.Attachments) == 0 &&
		!related.ParseContentType(response.Header.Get("Content-Type")).Multipart
}

// streamReply falls back on reading the response whole if it fails near the start. Only so can it
// be repaired, or quoted in an error.
func (s *clientSettings) streamReply(ctx context.Context, operation *Operation, response *http.Response) (*Message, error) {
	source := &rewindable{source: response.Body}
	in := incoming{ContentType: related.ParseContentType(response.Header.Get("Content-Type")), records: s.records}
	encoding := body.Encoding(response.Header.Get("Content-Encoding"))
	message, err := in.decodeStream(source, encoding, operation, &s.settings)
	if source.canRewind() && s.records.stopped == nil && wholeReadingMayHelp(message, err) {
		message, wholeErr := s.readWholeReply(ctx, operation, response, io.MultiReader(bytes.NewReader(source.start), response.Body))
		if errors.Is(wholeErr, ErrLimit) {
			return nil, fmt.Errorf("%w; reading it whole, to repair it: %w", err, wholeErr)
		}
		return message, wholeErr
	}
	if s.wireLog.Enabled(ctx) {
		s.wireLog.Response(ctx, response.StatusCode, response.Header, source.content(encoding))
	}
	switch {
	case s.records.stopped != nil:
		return nil, s.records.stopped
	case source.err != nil && s.records.delivered == 0:
		return nil, unreadReply(response, nil, transport.WithContextError(ctx, source.err))
	case source.err != nil:
		return nil, fmt.Errorf("reading the response, after %d records: %w", s.records.delivered, transport.WithContextError(ctx, source.err))
	case err != nil:
		return nil, err
	}
	if message, err = s.judgeReply(&in, response, message, nil); err != nil {
		return message, err
	}
	return whole(message, s.handOverStreams(ctx, message, nil))
}

func wholeReadingMayHelp(partial *Message, err error) bool {
	return envelope.MayBeRepaired(err) || (err != nil && !envelope.IsCostly(err) && (partial == nil || partial.Fault != nil))
}

func (in *incoming) decodeStream(source io.Reader, encoding string, operation *Operation, s *settings) (*Message, error) {
	source, err := body.Decompress(source, encoding)
	if err != nil {
		return nil, err
	}
	text, err := charset.Label{Name: in.Charset, Lenient: s.mode == xsd.Lenient}.Open(source)
	if err != nil {
		return nil, err
	}
	d := in.decoder(s)
	defer d.Release()
	var content *envelope.Content
	if err = d.OpenStream(text, ""); err == nil {
		content, err = d.Read(in.expected(operation, s))
	}
	choice, mattered := text.Choice()
	if mattered {
		in.records.charset = &choice
	}
	if choice.Flaw != "" {
		in.deviate(choice.Flaw)
	}
	return in.message(d, content, operation), err
}

const rewindableSize = 1 << 20

// rewindable keeps the start of what is read from it.
type rewindable struct {
	source     io.Reader
	start      []byte
	overflowed bool
	err        error // of the source, other than its end
}

// content returns the start, decompressed as far as it goes.
func (r *rewindable) content(encoding string) []byte {
	source, err := body.Decompress(bytes.NewReader(r.start), encoding)
	if err != nil {
		return nil
	}
	content, _ := io.ReadAll(io.LimitReader(source, rewindableSize)) // the start of a stream is cut off
	return content
}

func (r *rewindable) canRewind() bool { return r.err == nil && !r.overflowed }

func (r *rewindable) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	r.overflowed = r.overflowed || len(r.start) >= rewindableSize
	if !r.overflowed {
		r.start = append(r.start, p[:n]...)
	}
	if err != nil && err != io.EOF {
		r.err = err
	}
	return n, err
}
