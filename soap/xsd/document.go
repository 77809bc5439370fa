package xsd

import (
	"cmp"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/objectref"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Document is an element with its value: a standalone document, a header, the body of a
// message or the detail of a fault.
type Document struct {
	// Deviations are what lenient decoding of a standalone document passed over.
	Deviations []Problem
	// SchemaLocation and NoNamespaceSchemaLocation are the xsi attributes of those names on the
	// element, which tell a receiver where the schemas are. The first is pairs of a namespace and
	// a URL, with spaces between them all. The second is one URL. Nothing is fetched from either.
	SchemaLocation, NoNamespaceSchemaLocation string

	root model.Root
	err  error // why it has no root
}

// Wrap pairs an element with its value. A nil value makes the element xsi:nil.
func Wrap[T any](element Element[T], value *T) *Document {
	switch {
	case element.Schema == nil:
		return &Document{root: model.Root{Name: element.Name}, err: errNoElement}
	case value == nil:
		return Declaration(element).Wrap(nil)
	}
	return Declaration(element).Wrap(value)
}

// Unwrap returns the value of a document that is the given element, or nil if that is xsi:nil,
// whatever attributes it has.
// A document that holds raw XML, or a type of another package, is decoded leniently. For an element
// from [ElementOf], whatever that would pass over is an error.
func Unwrap[T any](element Element[T], document *Document) (*T, error) {
	if document == nil {
		return nil, errNoElement
	}
	f, err := Declaration(element).field()
	if err == nil && !document.isOf(f) {
		document, err = Declaration(element).Convert(document)
	}
	if err != nil {
		return nil, err
	}
	value, _ := pointerTo[T](document.Value())
	return value, nil
}

// pointerTo returns value as a *T. If T is an interface, value is what that holds.
func pointerTo[T any](value bind.Ref) (*T, bool) {
	switch value := value.(type) {
	case *T:
		return value, true
	case T:
		return &value, true
	}
	return nil, false
}

func (d *Document) isOf(f *model.Field) bool {
	own := d.root.Field
	return own == f || (own != nil && isAdHoc(f) && own.Field.Type == f.Field.Type && own.Type == f.Type)
}

// isRaw reports whether no schema describes the document.
func (d *Document) isRaw() bool { return d.root.Schema == nil || d.root.Schema == d.root.Schema.Empty }

// checkRoot returns an error for a document that has no element.
func (d *Document) checkRoot() error {
	if d.err != nil || d.root.Field == nil {
		return cmp.Or(d.err, errNoElement)
	}
	return nil
}

func (d *Document) occurrence() (model.Occurrence, error) {
	if err := d.checkRoot(); err != nil {
		return model.Occurrence{}, err
	}
	return d.root.Occurrence()
}

// Name returns the element's name.
func (d *Document) Name() QName { return d.root.Name }

// Value returns a pointer to the generated value, an *[Any] for raw XML, or nil for xsi:nil.
func (d *Document) Value() bind.Ref {
	if d.root.Nil {
		return nil
	}
	return d.root.Value
}

// FillReferences gives each element that has only a z:Ref the value of the element with that z:Id.
// .NET sends an object in that way from its second use on. If the contract declares the two
// attributes, decoding keeps them as fields, so that a round trip does not change the message.
//
// A filled element shares the slices and pointers of its target, and the value may then contain
// itself. It is for reading, and not to be sent on. After an error nothing has changed.
func (d *Document) FillReferences() error {
	o, err := d.occurrence()
	if err != nil {
		return err
	}
	return objectref.Fill(o)
}
