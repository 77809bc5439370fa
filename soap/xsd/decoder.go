package xsd

import (
	"errors"
	"io"

	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Decoder reads typed elements out of a larger document. It can be reused, but not shared.
//
// It is plumbing for package soap, which reads envelopes with it. To read a whole document, use
// [Schema.Decode].
type Decoder struct {
	Mode   Mode
	Limits xmlio.Limits
	// Encoding is the namespace of the SOAP encoding in use, or empty for literal XML.
	Encoding string
	// Attachments holds the content for each xop:Include and href="cid:…", by its Content-ID.
	Attachments map[string][]byte
	// Disposable says that nothing else needs the document, so that a base64 value which fills
	// most of it may take over its memory.
	Disposable bool
	// Deviations are what lenient decoding has passed over since Open.
	Deviations []Problem
	// Mend, if set, is offered each value that cannot be read.
	Mend Mender
	// Exact keeps lenient decoding from any reading that changes or moves text, as a signed
	// message needs. What would have needed one is an error.
	Exact bool
	// Reserve, if set before Open, is asked in steps for the memory that decoding is about to build.
	// Its error ends decoding.
	Reserve func(bytes int) error
	// Report, if set before Open, turns decoding into checking. Elements are validated as they are read,
	// and no value is stored. Each problem goes to Report, and only malformed XML stops the reading.
	Report func(Problem)

	engine decode.Decoder
}

// current returns the engine, with the settings as they are now.
func (d *Decoder) current() *decode.Decoder {
	e := &d.engine
	e.Lenient, e.Exact, e.Disposable = d.Mode == Lenient, d.Exact, d.Disposable
	e.Encoding, e.Attachments, e.Mend = d.Encoding, d.Attachments, d.Mend
	return e
}

// done takes over the engine's deviations and its error.
func (d *Decoder) done(err error) error {
	d.Deviations = appendProblems(d.Deviations, d.engine.Deviations.Take())
	return asDecodeError(err)
}

// Open starts on a document, and moves to its root. See [xmlio.ToUTF8] for charset.
func (d *Decoder) Open(document []byte, charset string) error {
	d.engine.Limits, d.engine.Reserve = d.Limits, d.Reserve
	return d.opened(d.current().Open(document, charset))
}

// OpenStream is like [Decoder.Open] for a document of any size. References cannot be followed in it.
func (d *Decoder) OpenStream(source io.Reader, charset string) error {
	d.engine.Limits, d.engine.Reserve = d.Limits, d.Reserve
	return d.opened(d.current().OpenStream(source, charset))
}

func (d *Decoder) opened(err error) error {
	if d.Deviations = nil; d.Report != nil {
		d.engine.OnlyCheck(func(p model.Problem) { d.Report(Problem(p)) })
	}
	return d.done(err)
}

// Close lets go of the document, so that the Decoder can be kept for another.
func (d *Decoder) Close() {
	d.engine.Close()
	d.Attachments, d.Deviations = nil, nil
}

// Reset is like Close, and also gives every setting its zero value.
func (d *Decoder) Reset() {
	d.Close()
	d.Mode, d.Limits, d.Encoding, d.Disposable, d.Exact = Strict, xmlio.Limits{}, "", false, false
	d.Mend, d.Reserve, d.Report = nil, nil, nil
}

// Reader returns the reader underneath, to move between the elements that Decode reads.
func (d *Decoder) Reader() *xmlio.Reader { return d.engine.XML() }

// Decode reads the element whose start tag the reader is at.
func (d *Decoder) Decode(declaration Declaration) (*Document, error) {
	f, err := declaration.field()
	if err != nil {
		return nil, err
	}
	if len(d.Deviations) == 0 { // those that the caller has cleared no longer count
		d.Deviations = appendProblems(d.Deviations, d.engine.Deviations.Release())
	}
	document := newDocument(d.current(), declaration.Schema.Model(), f)
	if err := d.done(d.engine.Read(&document.root, true)); err != nil {
		return nil, err
	}
	return document, nil
}

// Included reports whether an element has referred to the attachment that has a Content-ID.
func (d *Decoder) Included(id string) bool { return d.engine.Included(id) }

// Finish checks what follows the root element, and that every attachment was used.
func (d *Decoder) Finish() error { return d.done(d.current().Finish()) }

// Spend counts bytes that the caller has built from the document against [xmlio.Limits.Memory].
func (d *Decoder) Spend(bytes int) error { return asDecodeError(d.engine.Spend(bytes)) }

// Errorf returns a *[DecodeError] at the latest start tag.
func (d *Decoder) Errorf(format string, args ...any) error {
	return d.done(d.engine.Errorf(format, args...))
}

// Deviate records a deviation at the latest start tag or, in strict mode, returns it as an error.
func (d *Decoder) Deviate(format string, args ...any) error {
	return d.Locate(d.current().Deviate(format, args...))
}

// Locate turns an error of the reader into a *[DecodeError]. It returns any other as it is.
func (d *Decoder) Locate(err error) error {
	if _, located := errors.AsType[*DecodeError](err); located {
		return err
	}
	return d.done(d.engine.Locate(err))
}

// Divert is [Records] for the next element that an open decoder reads. In [Strict] mode the first
// violation ends decoding, as does an error of each.
//
// It is plumbing for package soap.
func Divert[T any](d *Decoder, path string, each func(*T) error) {
	d.current().Divert(&path, deliverTo(path, func(record *T, invalid error) error {
		if invalid != nil {
			return invalid
		}
		return each(record)
	}))
}
