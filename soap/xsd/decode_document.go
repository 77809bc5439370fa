package xsd

import (
	"errors"
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Decode reads a document whose root is any global element. The document can be of any size, and
// its values can take 512 MiB or 32 times that size, whichever is more. The other limits are the
// defaults of [xmlio.Limits]. To set them, or for a file that is too large to hold, use [Schema.Stream].
func (s *Schema) Decode(document []byte, mode Mode) (*Document, error) {
	decoded, err := s.decode(document, mode)
	if _, malformed := errors.AsType[*xmlio.Error](err); !malformed || mode == Strict || errors.Is(err, xmlio.ErrLimit) {
		return decoded, err
	}
	text, _ := xmlio.ToUTF8(document, "") // if that is what failed, there is nothing to repair
	mended, repairs := repair.XML(text, "")
	if len(repairs) == 0 {
		return nil, err
	}
	if decoded, err = s.decode(mended, mode); err != nil {
		return nil, err
	}
	repaired := make([]Problem, len(repairs))
	for i, r := range repairs {
		repaired[i] = Problem{Path: "/", Line: r.Line, Column: r.Column, Value: r.Value, Reason: r.Reason}
	}
	decoded.Deviations = append(repaired, decoded.Deviations...)
	return decoded, nil
}

func (s *Schema) decode(document []byte, mode Mode) (*Document, error) {
	d := Decoder{Mode: mode, Limits: xmlio.Limits{Memory: memoryFor(document)}, standalone: true}
	if err := d.Open(document, ""); err != nil {
		return nil, err
	}
	root, err := s.rootField(&d)
	if err != nil {
		return nil, err
	}
	return d.whole(s, root)
}

// memoryFor is the budget of a document that the program itself has chosen to hold.
func memoryFor(document []byte) int {
	const factor = 32
	return max(512<<20, factor*min(len(document), math.MaxInt/factor))
}

func (s *Schema) rootField(d *Decoder) (*field, error) {
	name := d.reader.Name()
	if f := s.link().elements[name]; f != nil {
		return f, nil
	}
	if _, typed := d.reader.Attr(ns.Instance, "type"); typed {
		return rootField(bind.Field{Space: name.Space, Name: name.Local, Is: bind.Nillable}, anyType), nil
	}
	if namesake := s.byLocal[name.Local]; namesake != nil {
		return namesake, nil
	}
	return nil, d.Errorf("the schema declares no element %s", name)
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
	if s != nil {
		if err := d.checkRoot(f); err != nil {
			return nil, err
		}
	}
	return d.rootContent(s, f)
}

func (d *Decoder) rootContent(s *Schema, f *field) (*Document, error) {
	if s != nil && s != d.schema {
		d.reader.Expect(s.Tables.Prefixes)
	}
	d.schema, d.notes, d.rootNil, d.implied, d.spelling = s, nil, false, QName{}, nil
	document := &Document{schema: s, name: f.name(), field: f, encoding: encodingOf(d.Encoding)}
	if s == nil {
		document.name = d.reader.Name()
	}
	if d.mayBeMarked() && !f.typ.ready().open { // an Any keeps them among its attributes
		location, _ := d.reader.Attr(ns.Instance, "schemaLocation")
		noNamespace, _ := d.reader.Attr(ns.Instance, "noNamespaceSchemaLocation")
		document.SchemaLocation, document.NoNamespaceSchemaLocation = string(location), string(noNamespace)
	}
	if d.Report != nil {
		return document, d.Locate(d.checkRootElement(f))
	}
	if err := d.storeRoot(document); err != nil {
		return nil, d.Locate(err)
	}
	if t := f.typ; t.iface != nil {
		document.value = t.iface(document.value, nil)
	}
	document.isNil, document.notes = d.rootNil, d.notes
	return document, nil
}

func (d *Decoder) storeRoot(document *Document) error {
	f := document.field
	t := f.typ.ready()
	if err := d.Spend(documentCost + t.size); err != nil {
		return err
	}
	document.value = f.newValue(t)
	if d.diversion != nil {
		if err := d.diversion.begin(document); err != nil {
			return err
		}
	}
	return d.element(f, document.value)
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
