package xsd

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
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

	budget
	reader      xmlio.Reader
	document    []byte
	schema      *Schema
	path        path
	counts      []int32 // a stack, with an entry for each field of each open element
	notes       *notes
	rootNil     bool
	implied     QName // the type of the next element, if it has no xsi:type
	spelling    *Any  // the note that wants the text of the next simple value
	texts       textStore
	references  references
	attached    map[string]bool
	onForbidden func(offset int, reference string)
}

// Open starts on a document, and moves to its root. See [xmlio.ToUTF8] for charset.
func (d *Decoder) Open(document []byte, charset string) (err error) {
	d.Deviations, d.path, d.counts, d.references, d.attached = nil, d.path[:0], d.counts[:0], references{}, nil
	if d.document, err = xmlio.ToUTF8(document, charset); err != nil {
		return d.Locate(err)
	}
	options := xmlio.Options{Limits: d.Limits}
	if d.Mode == Lenient {
		if d.onForbidden == nil {
			d.onForbidden = d.forbiddenReference
		}
		options.OnForbiddenReference = d.onForbidden
	}
	d.reader.Reset(d.document, options)
	free := min(freeMemory, d.reader.Limits().Memory)
	d.budget = budget{credit: free, granted: free}
	return d.Locate(d.reader.Root())
}

// Close lets go of the document, so that the Decoder can be kept for another.
func (d *Decoder) Close() {
	d.reader.Release()
	d.texts.block.Reset()
	d.document, d.Attachments, d.Deviations, d.notes, d.references = nil, nil, nil, nil, references{}
}

// Reader gives the reader underneath, to move between the elements that Decode reads.
func (d *Decoder) Reader() *xmlio.Reader { return &d.reader }

// Decode reads the element whose start tag the reader is at.
func (d *Decoder) Decode(declaration Declaration) (*Document, error) {
	f, err := declaration.field()
	if err != nil {
		return nil, err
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
	return d.Locate(d.reader.Finish())
}

// Errorf gives a *[DecodeError] at the latest start tag.
func (d *Decoder) Errorf(format string, args ...any) error {
	return &DecodeError{Problem: d.problem(d.reader.Offset(), "", "", fmt.Sprintf(format, args...))}
}

// Deviate records a deviation at the latest start tag or, in strict mode, gives it as an error.
func (d *Decoder) Deviate(format string, args ...any) error {
	return d.deviate(d.reader.Offset(), "", nil, format, args...)
}

// Locate turns an error of the reader into a *[DecodeError]. It gives back any other as it is.
func (d *Decoder) Locate(err error) error {
	if err == nil {
		return nil
	}
	malformed, ok := errors.AsType[*xmlio.Error](err)
	if _, located := errors.AsType[*DecodeError](err); located || !ok {
		return err
	}
	problem := Problem{Path: d.path.with(""), Line: malformed.Line, Column: malformed.Column, Reason: malformed.Err.Error()}
	return &DecodeError{Problem: problem, Err: err}
}

func (d *Decoder) whole(s *Schema, f *field) (*Document, error) {
	document, err := d.root(s, f)
	if err == nil {
		err = d.Finish()
	}
	if err != nil {
		return nil, err
	}
	document.Deviations = d.Deviations
	return document, nil
}

func (d *Decoder) root(s *Schema, f *field) (*Document, error) {
	if s != nil && s != d.schema {
		d.reader.Expect(s.Tables.Prefixes)
	}
	d.schema, d.notes, d.rootNil, d.implied, d.spelling = s, nil, false, QName{}, nil
	document := &Document{schema: s, name: f.name(), field: f, encoding: d.Encoding}
	if s == nil {
		document.name = d.reader.Name()
	} else if err := d.checkRoot(f); err != nil {
		return nil, err
	}
	t := f.typ.ready()
	document.value = f.newValue(t)
	if err := d.element(f, document.value); err != nil {
		return nil, d.Locate(err)
	}
	if t.iface != nil {
		document.value = t.iface(document.value, nil)
	}
	document.isNil, document.notes = d.rootNil, d.notes
	return document, nil
}

func (d *Decoder) checkRoot(f *field) error {
	r := &d.reader
	switch {
	case f.is(bind.Abstract):
		return d.Deviate("the element %s is abstract", f.name())
	case r.Is(f.Space, f.Name):
		return nil
	case string(r.Local()) == f.Name:
		return d.wrongNamespace("", "element", f, r.Space())
	case f.typ.is(bind.Parts) && d.Mode == Lenient:
		return d.Deviate("found the element %s, want %s", r.Name(), f.name())
	}
	return d.Errorf("found the element %s, want %s", r.Name(), f.name())
}

func (d *Decoder) problem(offset int, last, value, reason string) Problem {
	line, column := d.reader.Position(offset)
	return Problem{Path: d.path.with(last), Line: line, Column: column, Value: value, Reason: reason}
}

func (d *Decoder) deviate(offset int, last string, value []byte, format string, args ...any) error {
	problem := func() Problem { return d.problem(offset, last, string(value), fmt.Sprintf(format, args...)) }
	if d.Mode == Strict {
		return &DecodeError{Problem: problem()}
	}
	d.Deviations = addProblem(d.Deviations, problem)
	return nil
}

func (d *Decoder) wrongNamespace(last, kind string, f *field, found string) error {
	return d.deviate(d.reader.Offset(), last, nil, "the %s %s is in the namespace %q, want %q", kind, f.Name, found, f.Space)
}

func (d *Decoder) forbiddenReference(offset int, reference string) {
	// This is called only in lenient mode, where deviate cannot fail.
	_ = d.deviate(offset, "", []byte(reference), "%s refers to a character that XML does not allow; read as U+FFFD", reference)
}
