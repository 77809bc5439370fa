package xsd

import (
	"io"
	"maps"
	"slices"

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

// Decoder reads typed elements out of a larger document, as package soap does with an envelope.
// To read a whole document, use [Schema.Decode]. A Decoder can be reused, but not shared.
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
	// Reserve, if set, is asked in steps for the memory that decoding is about to build.
	// Its error ends decoding.
	Reserve func(bytes int) error

	// Report, if set, turns decoding into checking. Elements are validated as they are read, and
	// no value is stored. Each problem goes to Report, and only malformed XML stops the reading.
	Report func(Problem)

	budget
	reader      xmlio.Reader
	document    []byte // nil for a stream
	schema      *Schema
	path        path
	counts      []int32 // a stack, with an entry for each field of each open element
	notes       *notes
	rootNil     bool
	implied     QName // the type of the next element, if it has no xsi:type
	spelling    *Any  // the note that wants the text of the next simple value
	byHref      bool  // the next simple value is the attachment that its href names
	texts       textStore
	references  references
	attached    map[string]bool
	onForbidden func(offset int, reference string)
	namesakes   map[string]*typeDef // what lenient decoding has made of unknown type names

	standalone bool       // the document is no SOAP message
	lossless   bool       // lenient decoding may not drop anything, since nobody would hear of it
	check      *checker   // nil unless the decoder validates
	diversion  *diversion // for the next element that Decode reads
}

// Open starts on a document, and moves to its root. See [xmlio.ToUTF8] for charset.
func (d *Decoder) Open(document []byte, charset string) (err error) {
	d.reset()
	if d.document, err = xmlio.ToUTF8(document, charset); err != nil {
		return d.Locate(err)
	}
	d.reader.Reset(d.document, d.readerOptions())
	return d.start()
}

// OpenStream is like [Decoder.Open] for a document of any size. References cannot be followed in it.
func (d *Decoder) OpenStream(source io.Reader, charset string) error {
	d.reset()
	if err := d.reader.ResetStream(source, charset, d.readerOptions()); err != nil {
		return d.Locate(err)
	}
	return d.start()
}

func (d *Decoder) reset() {
	d.Deviations, d.document, d.path, d.counts = nil, nil, d.path[:0], d.counts[:0]
	d.references, d.attached, d.namesakes = references{}, nil, nil
	if d.check = nil; d.Report != nil {
		d.validateAsRead(d.Report)
	}
}

func (d *Decoder) readerOptions() xmlio.Options {
	options := xmlio.Options{Limits: d.Limits, SkipExternalDoctype: d.standalone}
	if d.mayRepair() && !d.lossless {
		if d.onForbidden == nil {
			d.onForbidden = d.forbiddenReference
		}
		options.OnForbiddenReference = d.onForbidden
	}
	return options
}

func (d *Decoder) start() error {
	free := min(freeMemory, d.reader.Limits().Memory)
	d.budget = budget{credit: free, granted: free}
	return d.Locate(d.reader.Root())
}

// mayRepair reports whether text can be read as something other than it says.
func (d *Decoder) mayRepair() bool { return d.Mode == Lenient && !d.Exact }

// Close lets go of the document, so that the Decoder can be kept for another.
func (d *Decoder) Close() {
	d.reader.Release()
	d.reset()
	d.Attachments, d.notes, d.check, d.diversion = nil, nil, nil, nil
}

// Reader gives the reader underneath, to move between the elements that Decode reads.
func (d *Decoder) Reader() *xmlio.Reader { return &d.reader }

// Decode reads the element whose start tag the reader is at.
func (d *Decoder) Decode(declaration Declaration) (*Document, error) {
	f, err := declaration.field()
	if err != nil {
		return nil, err
	}
	defer func() { d.diversion = nil }()
	if declaration.Schema != nil && d.isRenamed(declaration.Schema, f) {
		return d.renamedRoot(declaration.Schema, f)
	}
	return d.root(declaration.Schema, f)
}

// Included reports whether an element has referred to the attachment that has a Content-ID.
func (d *Decoder) Included(id string) bool { return d.attached[id] }

// Finish checks what follows the root element, and that every attachment was used.
func (d *Decoder) Finish() error {
	if len(d.attached) < len(d.Attachments) {
		for _, id := range slices.Sorted(maps.Keys(d.Attachments)) {
			if d.attached[id] {
				continue
			}
			if err := d.Deviate("no xop:Include refers to the attachment %.200q", id); err != nil {
				return err
			}
		}
	}
	if err := d.reader.Finish(); err != nil || d.check == nil {
		return d.Locate(err)
	}
	if d.check.identity.Finish(); d.check.finish != nil {
		return d.check.finish()
	}
	return nil
}
