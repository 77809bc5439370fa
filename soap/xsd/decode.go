package xsd

import (
	"errors"
	"io"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Mode is what decoding does where a document departs from its schema.
type Mode uint8

const (
	// Strict refuses the document. Servers use it.
	Strict Mode = iota
	// Lenient goes on where it can, and records a deviation. Clients use it.
	Lenient
)

// Mender is offered a value that cannot be read, with its path as a [Problem] has it. If it
// reports true, the mended text is read in its place. Empty text stands for no value.
type Mender func(path, text string) (mended string, ok bool)

// Decode reads a document whose root is any global element. The document can be of any size, and
// its values can take 512 MiB or 32 times that size, whichever is more. The other limits are the
// defaults of [xmlio.Limits]. To set them, or for a file that is too large to hold, use [Schema.Stream].
func (s *Schema) Decode(document []byte, mode Mode) (*Document, error) {
	policy := decode.Policy{Lenient: mode == Lenient, Standalone: true, Limits: xmlio.Limits{Memory: budget.ForOwnXML(len(document))}}
	decoded, err := decodeText(document, policy, s.Model(), nil)
	if _, malformed := errors.AsType[*xmlio.Error](err); !malformed || mode == Strict || errors.Is(err, xmlio.ErrLimit) {
		return decoded, err
	}
	text, _ := xmlio.ToUTF8(document, "") // if that is what failed, there is nothing to repair
	mended, repairs := repair.XML(text, "")
	if len(repairs) == 0 {
		return nil, err
	}
	if decoded, err = decodeText(mended, policy, s.Model(), nil); err != nil {
		return nil, err
	}
	repaired := make([]Problem, len(repairs))
	for i, r := range repairs {
		repaired[i] = Problem{Path: "/", Line: r.Line, Column: r.Column, Value: r.Value, Reason: r.Reason}
	}
	decoded.Deviations = append(repaired, decoded.Deviations...)
	return decoded, nil
}

// DecodeAs is like [Schema.Decode] for a document whose root must be the given element, which
// need not be a global one. [Unwrap] returns the value.
func DecodeAs[T any](element Element[T], document []byte, mode Mode) (*Document, error) {
	f, err := Declaration(element).field()
	if err != nil {
		return nil, err
	}
	return decodeText(document, decode.Policy{Lenient: mode == Lenient, Standalone: true}, element.Schema.Model(), f)
}

// Check validates a document of any size in one pass and in little memory, and reports every
// problem with its line and column. It accepts what strict decoding and Validate accept, and also
// integers that only --big-integers can hold. The error is that of reading the source.
//
// If source is a large file, or another [io.ReaderAt] and [io.Seeker], a second goroutine may check its second half.
func (s *Schema) Check(source io.Reader, report func(Problem)) error {
	return decode.Check(source, s.Model(), nil, func(p model.Problem) { report(Problem(p)) })
}

// decodeText reads a whole document. Its root must be f or, if that is nil, any global element.
func decodeText(text []byte, policy decode.Policy, s *model.Schema, f *model.Field) (*Document, error) {
	d := new(decode.Decoder)
	d.Policy = policy
	if err := d.Open(text, ""); err != nil {
		return nil, asDecodeError(err)
	}
	return decodeRoot(d, s, f)
}

func decodeRoot(d *decode.Decoder, s *model.Schema, f *model.Field) (document *Document, err error) {
	if f == nil {
		if f, err = d.FindRoot(s); err != nil {
			return nil, asDecodeError(err)
		}
	}
	document = newDocument(d, s, f)
	if err := d.ReadToEnd(&document.root); err != nil {
		return nil, asDecodeError(err)
	}
	document.Deviations = appendProblems(nil, d.Deviations.Take())
	return document, nil
}

// newDocument returns the empty document for the element that d is about to read as f.
func newDocument(d *decode.Decoder, s *model.Schema, f *model.Field) *Document {
	document := &Document{root: model.Root{Schema: s, Field: f}}
	document.SchemaLocation, document.NoNamespaceSchemaLocation = d.Locations(f)
	return document
}
