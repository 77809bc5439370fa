// Package decode reads XML by a schema, in one walk that has three receivers: it stores Go values,
// it tells a [check.Checker] of each element, and it hands [Records] over one at a time.
//
// Each step of the walk is a small type that lives on the stack: an element, its attributes, its
// children or its text. Throughout, a nil owner means that nothing is stored.
package decode

import (
	"cmp"
	"errors"
	"io"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Policy is how a document is read. See xsd.Decoder for the fields that it has too.
type Policy struct {
	Lenient, Exact, Disposable bool
	// Lossless keeps lenient decoding from dropping anything, since nobody would hear of it.
	Lossless bool
	// Standalone says that the document is no SOAP message.
	Standalone  bool
	Encoding    string
	Attachments map[string][]byte
	Mend        func(path, text string) (mended string, ok bool)
	Limits      xmlio.Limits
	Reserve     func(bytes int) error
}

// mayRepair reports whether text can be read as something other than it says.
func (p *Policy) mayRepair() bool { return p.Lenient && !p.Exact }

// Decoder reads one document after another. Set its Policy, and then open a document.
type Decoder struct {
	input
	// Deviations are what lenient decoding has passed over.
	Deviations model.Problems

	values budget.Budget
	kept   budget.Budget // for keys and problems, which outlast a record
	counts countStack
	texts  lexical.Store
	schema *model.Schema
	root   *model.Root

	checker *check.Checker // nil unless the decoder validates
	records *Records       // nil unless the decoder streams
	half    *secondHalf    // nil unless it checks a large file

	references references
	attached   map[string]bool
	openSteps  []*model.Field // the steps of a path through open content, by depth
	rawChecker *RawChecker

	reader      xmlio.Reader
	expected    *model.Schema // whose namespaces the reader expects
	document    []byte        // nil for a stream or a tree
	onForbidden func(offset int, reference string)
}

// Open moves to the root of a document. See [xmlio.ToUTF8] for charset.
func (d *Decoder) Open(document []byte, charset string) (err error) {
	d.reset(&d.reader, &d.reader)
	if d.document, err = xmlio.ToUTF8(document, charset); err != nil {
		return d.Locate(err)
	}
	d.reader.Reset(d.document, d.readerOptions())
	d.setMemory(d.reader.Limits().Memory)
	return d.Locate(d.reader.Root())
}

// OpenStream is like [Decoder.Open] for a document of any size. References cannot be followed in it.
func (d *Decoder) OpenStream(stream io.Reader, charset string) error {
	d.reset(&d.reader, &d.reader)
	if err := d.reader.ResetStream(stream, charset, d.readerOptions()); err != nil {
		return d.Locate(err)
	}
	d.setMemory(d.reader.Limits().Memory)
	return d.Locate(d.reader.Root())
}

// OpenRaw is like [Decoder.Open] for a tree of raw XML. Of the limits only Memory applies, and it must be set.
func (d *Decoder) OpenRaw(root model.Raw) error {
	tree := new(raw.Reader)
	d.reset(tree, nil)
	d.setMemory(d.Limits.Memory)
	d.references.tree = root
	return d.Locate(tree.Reset(root))
}

func (d *Decoder) reset(from source, reader *xmlio.Reader) {
	d.source, d.Reader, d.document, d.Path, d.counts.top = from, reader, nil, d.Path[:0], 0
	d.Deviations, d.problems, d.checking = model.Problems{Budget: &d.kept}, &d.Deviations, false
	d.Inherited = nil
	d.root, d.checker, d.records, d.rawChecker, d.references, d.attached = nil, nil, nil, nil, references{}, nil
}

func (d *Decoder) setMemory(limit int) {
	d.values, d.kept = budget.New("the decoded values", limit, d.Reserve), check.NewBudget(limit, d.Reserve)
}

func (d *Decoder) readerOptions() xmlio.Options {
	options := xmlio.Options{Limits: d.Limits, SkipExternalDoctype: d.Standalone}
	if d.mayRepair() && !d.Lossless {
		if d.onForbidden == nil {
			d.onForbidden = d.forbiddenReference // kept, since a method value is an allocation
		}
		options.OnForbiddenReference = d.onForbidden
	}
	return options
}

// XML returns the reader of XML text, to move between the elements that are decoded.
func (d *Decoder) XML() *xmlio.Reader { return &d.reader }

// OnlyCheck has the open document validated, and nothing stored. Every problem goes to report, and
// only malformed XML stops the reading.
func (d *Decoder) OnlyCheck(report func(model.Problem)) {
	d.checking, d.Deviations.Forward = true, report
	d.checker = new(check.Checker).Init(&d.Cursor, &d.Deviations)
}

// Spend charges for memory that the caller has built from the document.
func (d *Decoder) Spend(bytes int) error {
	if err := d.values.Spend(bytes); err != nil {
		return d.stop(err)
	}
	return nil
}

// Locate adds the place to an error of the reader or of a limit. It returns any other as it is.
func (d *Decoder) Locate(err error) error {
	if err == nil {
		return nil
	}
	_, located := errors.AsType[*model.Error](err)
	switch malformed, ok := errors.AsType[*xmlio.Error](err); {
	case located, d.records != nil && d.records.stopped:
		return err
	case ok:
		problem := model.Problem{Path: d.Path.With(""), Line: malformed.Line, Column: malformed.Column, Reason: malformed.Err.Error()}
		return &model.Error{Problem: problem, Err: err}
	case d.Reader == nil, d.values.Err() != nil, d.kept.Err() != nil, d.checker != nil && d.checker.Err() != nil, errors.Is(err, check.ErrTooAmbiguous):
		return d.stop(err)
	}
	return err
}

// Finish checks what follows the root element, and that every attachment was used.
func (d *Decoder) Finish() error {
	err := d.checkAllAttached()
	if err == nil && d.Reader != nil {
		err = d.Reader.Finish()
	}
	if err == nil && d.checker != nil {
		d.checker.Finish()
	}
	if err = cmp.Or(err, d.kept.Err()); err == nil && d.records != nil {
		return d.records.deliverViolations()
	}
	return d.Locate(err)
}

// Close lets go of the document, so that the Decoder can be kept for another.
func (d *Decoder) Close() {
	d.reader.Release()
	d.reset(nil, nil)
	d.Policy = Policy{}
}
