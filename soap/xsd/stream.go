package xsd

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"reflect"

	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Stream is a document that is validated as it is read from an [io.Reader]: record by record with
// [Records], or whole with [Stream.Decode]. The text is never held.
type Stream struct {
	// Limits can be set before reading. Memory applies to one record together with all that is not
	// a record, and once more to the document's keys and IDs.
	Limits xmlio.Limits
	// Mend, if set, is offered each value that cannot be read.
	Mend Mender

	schema   *Schema
	source   io.Reader
	mode     Mode
	decoder  *decode.Decoder // nil until reading begins
	document *Document
}

// Stream prepares to read a document whose root is any global element.
func (s *Schema) Stream(source io.Reader, mode Mode) *Stream {
	return &Stream{schema: s, source: source, mode: mode}
}

// PeekRoot returns the name of a document's root element, and a reader that yields the whole
// document again. It serves to choose among packages, such as those for several versions of a format.
func PeekRoot(source io.Reader) (root QName, whole io.Reader, err error) {
	const longestProlog = 16 << 20
	var start bytes.Buffer
	d := new(decode.Decoder)
	d.Standalone = true
	if err = asDecodeError(d.OpenStream(io.TeeReader(io.LimitReader(source, longestProlog), &start), "")); err == nil {
		root = d.XML().Name()
	}
	return root, io.MultiReader(&start, source), err
}

// Document returns all that has been read so far, less the records: during [Records], what stands
// before the latest one, and afterwards the rest too. It is nil until reading has begun.
func (s *Stream) Document() *Document {
	if s.document == nil || s.document.root.Value == nil {
		return nil
	}
	s.document.Deviations = appendProblems(s.document.Deviations, s.decoder.Deviations.Take())
	document := *s.document
	document.root.UnwrapInterface()
	return &document
}

// Decode reads the whole document and validates it, in one pass. In [Strict] mode, violations of
// facets and keys give a *[ValidationError]. In [Lenient] mode they are among the deviations.
func (s *Stream) Decode() (*Document, error) {
	if err := s.read(nil, func(r decode.Record) error { return asValidationError(r.Violations, nil) }); err != nil {
		return nil, err
	}
	return s.Document(), nil
}

// errStopped unwinds the decoder when the loop over the records has ended.
var errStopped = errors.New("no more records are wanted")

// Records reads a stream, once, and yields each element at a path: the names that lead to it from
// the root, less the root's own, as in "/Orders/Order". T is its Go type. An xsi:nil record is nil.
// If it has attributes, that is an error unless T is the [Nillable] that its field has.
// Memory follows the largest record, and not the document.
//
// The whole document is validated as it is read. In [Strict] mode, a record that breaks a facet or
// a key comes with a *[ValidationError], and such an error about the rest of the document comes
// with a nil record. The loop may go on after both. Any other error is the last. In [Lenient]
// mode, those violations are among the deviations of [Stream.Document] instead.
func Records[T any](s *Stream, path string) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		err := s.read(&path, deliverTo(path, func(record *T, invalid error) error {
			if !yield(record, invalid) {
				return errStopped
			}
			return nil
		}))
		if err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

func (s *Stream) read(path *string, deliver func(decode.Record) error) error {
	if s.decoder != nil {
		return errors.New("the stream has already been read")
	}
	d := new(decode.Decoder)
	s.decoder, d.Policy = d, decode.Policy{Lenient: s.mode == Lenient, Standalone: true, Limits: s.Limits, Mend: s.Mend}
	if err := d.OpenStream(s.source, ""); err != nil {
		return asDecodeError(err)
	}
	f, err := d.FindRoot(s.schema.Model())
	if err != nil {
		return asDecodeError(err)
	}
	d.Divert(path, deliver)
	s.document = newDocument(d, s.schema.Model(), f)
	return asDecodeError(d.ReadToEnd(&s.document.root))
}

// deliverTo returns a function that gives each the records at path, with their violations.
func deliverTo[T any](path string, each func(record *T, invalid error) error) func(decode.Record) error {
	return func(r decode.Record) error {
		invalid := asValidationError(r.Violations, nil)
		if whole, ok := r.Held.(*T); ok {
			return each(whole, invalid)
		}
		if r.Nil && r.Value != nil && !reflect.ValueOf(r.Value).Elem().IsZero() {
			return fmt.Errorf("a nil record at %s has attributes, which a nil pointer would lose; read the records as an xsd.Nillable", path)
		}
		if r.Nil || r.Value == nil {
			return each(nil, invalid)
		}
		if value, ok := pointerTo[T](r.Value); ok {
			return each(value, invalid)
		}
		return fmt.Errorf("a record at %s is a %T, not a %T", path, r.Value, (*T)(nil))
	}
}
