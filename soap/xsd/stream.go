package xsd

import (
	"errors"
	"io"
	"iter"

	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Stream is a document that is read from an [io.Reader] as its records are asked for, by
// [Records]. Memory follows the largest record, and not the document.
type Stream struct {
	// Limits can be set before the records are read. Memory applies to one record together with
	// all that is not a record, and once more to the document's keys and IDs.
	Limits xmlio.Limits
	// Mend, if set, is offered each value that cannot be read.
	Mend Mender

	schema    *Schema
	source    io.Reader
	decoder   Decoder
	diversion *diversion
}

// Stream prepares to read a document whose root is any global element.
func (s *Schema) Stream(source io.Reader, mode Mode) *Stream {
	return &Stream{schema: s, source: source, decoder: Decoder{Mode: mode, standalone: true}}
}

// Document gives all that has been read so far, less the records: during [Records], what stands
// before the latest one, and afterwards the rest too. It is nil until reading has begun.
func (s *Stream) Document() *Document {
	if s.diversion == nil || s.diversion.root == nil {
		return nil
	}
	document := *s.diversion.root
	if t := document.field.typ; t.iface != nil {
		document.value = t.iface(document.value, nil)
	}
	document.Deviations = s.decoder.Deviations
	return &document
}

// errStopped unwinds the decoder when the loop over the records has ended.
var errStopped = errors.New("no more records are wanted")

// Records reads a stream, once, and gives each element at a path: the names that lead to it from
// the root, less the root's own, as in "/Orders/Order". T is its Go type. An xsi:nil record is nil.
// If it has attributes, that is an error unless T is the [Nillable] that its field has.
//
// The whole document is validated as it is read. In [Strict] mode, a record that breaks a facet or
// a key comes with a *[ValidationError], and such an error about the rest of the document comes
// with a nil record. The loop may go on after both. Any other error is the last. In [Lenient]
// mode, those violations are among the deviations of [Stream.Document] instead.
func Records[T any](s *Stream, path string) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		if s.diversion != nil {
			yield(nil, errors.New("the stream has already been read"))
			return
		}
		s.diversion = newDiversion(path, func(record *T, invalid error) error {
			if !yield(record, invalid) {
				return errStopped
			}
			return nil
		})
		if err := s.read(); err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

func (s *Stream) read() error {
	d := &s.decoder
	d.Limits, d.Mend = s.Limits, s.Mend
	if err := d.OpenStream(s.source, ""); err != nil {
		return err
	}
	root, err := s.schema.rootField(d)
	if err != nil {
		return err
	}
	d.startDiversion(s.diversion)
	if _, err := d.root(s.schema, root); err != nil {
		return err
	}
	return d.Finish()
}
