package decode

import (
	"cmp"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// element is an element whose start tag has just been read. It becomes a new occurrence of a field of owner.
type element struct {
	*Decoder
	field *model.Field
	owner bind.Ref
	// implied is the type that SOAP encoding gives it if it has no xsi:type, or nil.
	implied *model.Name
}

// read reads up to the end tag.
func (e element) read() error {
	f, c := e.field, e.checker
	switch open := f.Type.Open; {
	case c == nil || (!open && !c.Watches(f)):
		return e.store()
	case open && e.owner != nil:
		return e.storeAndCheckOpen()
	case f.Kind == bind.AnyElement:
		return e.checkWildcard()
	case !c.Watches(f):
		return e.checkOpen()
	}
	var declared []xmlio.Namespace
	if c.Assertions.Active() {
		declared = e.source.Declared()
	}
	c.Start(e.source.Name(), f, declared)
	read := element.store
	if f.Type.Open {
		read = element.checkOpen
	}
	if err := read(e); err != nil {
		return err
	}
	c.End()
	return c.Err()
}

// store reads the element into its field. Telling the checker of its start and end is left to read.
func (e element) store() error {
	f, t, attrs := e.field, e.field.Type.Ready(), e.source.Attrs()
	switch {
	case t.Open:
		return e.storeOpen(e.schema.Values.Raw(f.At(e.owner, bind.Add)))
	case t.Interface != nil || f.Chooses || (len(attrs) > 0 && (t.Simple != nil || mayBeMarked(attrs))):
		return e.marked()
	case t.Simple != nil:
		return e.text(f, t, e.owner).read()
	}
	return e.complex(t, f.Add(e.owner), false)
}

// mayBeMarked reports whether an attribute may be a mark: a reference, an xsi:type or an xsi:nil.
func mayBeMarked(attrs []xmlio.Attr) bool {
	for i := range attrs {
		if a := &attrs[i]; a.Space != "" || (len(a.Value) > 0 && a.Value[0] == '#') {
			return true
		}
	}
	return false
}

// marked is store for an element that may have a reference, an xsi:type, an xsi:nil or an alternative type.
func (e element) marked() error {
	f, declared := e.field, e.field.Type
	if id, refers := e.reference(); refers {
		return e.follow(id, element.store)
	}
	t, named, err := e.instanceType()
	if err != nil {
		return err
	}
	isNil, absent, err := e.nilMark()
	switch {
	case err != nil:
		return err
	case absent:
		return e.source.Skip()
	case declared.Simple != nil:
		return e.markedSimple(declared, t, named, isNil)
	case t != declared && e.owner != nil:
		if err := e.Spend(t.Size); err != nil {
			return err
		}
	}
	var value bind.Ref
	if isNil {
		value = f.AddNil(e.owner, t != declared || (t.HasAttrs() && hasOwnAttrs(e.source.Attrs())))
	} else {
		value = f.Add(e.owner)
	}
	if declared.Interface != nil && value != nil && !f.Exact {
		value = declared.Interface(value, t.New())
	}
	return e.complex(t, value, isNil)
}

// complex reads the attributes and the content into value, a struct of type t.
func (e element) complex(t *model.Type, value bind.Ref, isNil bool) error {
	if t.NeedsXPath {
		return e.complexWithXPath(t, value, isNil)
	}
	return e.structure(t, value, isNil)
}

// structure does the work of complex, apart from assertions and inheritable attributes.
func (e element) structure(t *model.Type, value bind.Ref, isNil bool) error {
	if t.Has(bind.Abstract) && !isNil {
		if err := e.Deviate("the type %s is abstract, so the element needs an xsi:type", t.Name.Local); err != nil {
			return err
		}
	}
	attrs := attributes{Decoder: e.Decoder, typ: t, owner: value}
	if err := attrs.read(); err != nil {
		return err
	}
	switch {
	case isNil:
		return e.nilContent(t)
	case t.Value != nil:
		text := e.text(t.Value, t.Value.Type.Ready(), value)
		if attrs.nameAttachment {
			return text.readAttachmentByHref()
		}
		return text.read()
	case t.Has(bind.Array):
		return e.array(t, value)
	}
	return e.children(e.field, t, value)
}

// markedSimple reads a simple value. Its xsi:type, if it has one, is named and stands for t.
func (e element) markedSimple(declared, t *model.Type, named model.Name, isNil bool) (err error) {
	text := e.text(e.field, declared, e.owner)
	attrs := attributes{Decoder: e.Decoder, typ: t}
	if t.Layout == nil {
		attrs.typ = bareType
	}
	if t.Layout == nil || (e.checker != nil && t != bareType) {
		err = attrs.read()
	}
	if err == nil && named.Local != "" && e.owner != nil {
		text.spelling, err = e.noteType(t, named, isNil)
	}
	if t != declared {
		text.named = t.TextType()
	}
	_, hasHref := e.source.Attr("", "href")
	switch {
	case err != nil:
		return err
	case isNil:
		e.field.AddNil(e.owner, false)
		return e.nilContent(declared)
	case attrs.nameAttachment, hasHref && t.Layout == nil && declared.IsBinary() && e.source.IsEmpty(): // whatever it names, the bytes are not here
		return text.readAttachmentByHref()
	}
	return text.read()
}

// noteType keeps in the document's notes what a simple value's Go type has no room for: its
// xsi:type, and the attributes of a complex type that this names. It returns where the note wants
// the value's text, or nil.
func (e element) noteType(t *model.Type, named model.Name, isNil bool) (spelling *string, err error) {
	note := e.newRaw()
	if *note.Type, *note.Nil = named, isNil; t.Layout != nil {
		*note.Namespaces = e.rawAttributes(note).List
	}
	if note.Attr(0) != nil && e.Lenient {
		err = e.lose(e.Offset(), "", nil, "the attributes of the type %s have no field in a simple value", named)
	}
	if e.field.Type.HasPlainText() {
		spelling = note.Text
	}
	return spelling, cmp.Or(err, e.keepNote(note))
}

func (e element) newRaw() model.Raw { return e.schema.Values.Raw(e.schema.Values.NewRaw()) }

func (e element) keepNote(note model.Raw) error {
	const noteCost = 640 // an xsd.Any in a tree of notes
	if err := e.Spend(noteCost + budget.Entry*len(e.Path) + rawCost(note)); err != nil {
		return err
	}
	e.root.NotesAt(e.Path).Note = note
	return nil
}
