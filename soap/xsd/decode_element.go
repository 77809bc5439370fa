package xsd

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// element reads the element at which the reader stands into a new occurrence of f.
func (d *Decoder) element(f *field, owner bind.Ref) error {
	t := f.typ.ready()
	switch {
	case t.open:
		return d.open(f.slot(owner, f.number, bind.Add).(*Any))
	case len(d.reader.Attrs()) > 0 || t.iface != nil:
		return d.attributed(f, t, owner)
	case t.simple != nil:
		return d.simple(f, t, f, owner)
	}
	return d.concrete(f, t, f.add(owner, t), false)
}

// attributed is element for one that may have an href, an xsi:type or an xsi:nil.
func (d *Decoder) attributed(f *field, declared *typeDef, owner bind.Ref) error {
	if id, refers := d.reference(); refers {
		return d.follow(id, func() error { return d.element(f, owner) })
	}
	t, named, err := d.instanceType(f, declared)
	if err != nil {
		return err
	}
	isNil, absent, err := d.nilMark(f)
	switch {
	case err != nil:
		return err
	case absent:
		return d.reader.Skip()
	case declared.simple != nil:
		return d.attributedSimple(f, declared, t, named, owner, isNil)
	}
	var value bind.Ref
	if isNil {
		value = f.addNil(owner, t != declared || (d.hasOwnAttrs() && (len(t.attrs) > 0 || t.anyAttr != nil)))
	} else {
		value = f.add(owner, declared)
	}
	if declared.iface != nil && value != nil && !f.exact {
		value = declared.iface(value, t.new())
	}
	return d.concrete(f, t, value, isNil)
}

func (d *Decoder) concrete(f *field, t *typeDef, value bind.Ref, isNil bool) error {
	if t.is(bind.Abstract) && !isNil {
		if err := d.Deviate("the type %s is abstract, so the element needs an xsi:type", t.name.Local); err != nil {
			return err
		}
	}
	return d.complex(f, t, value, isNil)
}

func (d *Decoder) complex(f *field, t *typeDef, value bind.Ref, isNil bool) error {
	d.implied = QName{} // it was not for the children
	if len(d.reader.Attrs()) > 0 || t.requiredAttrs > 0 {
		if err := d.attributes(t, value); err != nil {
			return err
		}
	}
	switch {
	case isNil:
		return d.nilContent()
	case t.value != nil:
		return d.simple(f, t.value.typ.ready(), t.value, value)
	case t.is(bind.Array):
		return d.array(t, value)
	}
	return d.children(t, value)
}

// instanceType applies xsi:type, and gives the name that it held.
func (d *Decoder) instanceType(f *field, declared *typeDef) (*typeDef, QName, error) {
	text, typed := d.reader.Attr(ns.Instance, "type")
	if implied := d.takeImplied(); !typed {
		if implied.Local != "" && declared.iface != nil {
			if t := d.schema.typeByName(implied); t != nil && t.substitutes(declared, f) {
				return t, implied, nil
			}
		}
		return declared, QName{}, nil
	}
	name, err := d.reader.Resolve(text)
	if err == nil && name == declared.name {
		return declared, QName{}, nil
	}
	t, reason := d.schema.typeByName(name), ""
	switch encoded := d.Encoding != ""; {
	case err != nil:
		reason = err.Error()
	case encoded && (declared.is(bind.Array|bind.Parts) || name == QName{Space: d.Encoding, Local: "Struct"}):
		return declared, QName{}, nil
	case t == nil && declared.simple != nil && d.schema.Tables.Partial:
		return noAttributes, name, nil // it may be among the types that were left out
	case t == nil:
		reason = "the schema has no type " + name.String()
	case encoded && declared.simple != nil && t.simple != nil:
		return t, name, nil // toolkits name a simple value's type as they see fit
	case !t.substitutes(declared, f) || (declared.simple == nil && declared.iface == nil):
		reason = "the type " + name.String() + " cannot stand for the declared type"
	default:
		return t, name, nil
	}
	return declared, QName{}, d.deviate(d.reader.Offset(), "@xsi:type", text, "%s", reason)
}

// nilMark reads xsi:nil. A nil element that the field cannot hold as nil counts as absent.
func (d *Decoder) nilMark(f *field) (isNil, absent bool, err error) {
	text, marked := d.reader.Attr(ns.Instance, "nil")
	if !marked {
		return false, false, nil
	}
	isNil, valid := datatype.ParseBool(xmlchar.Trim(text))
	switch {
	case !valid:
		return false, false, d.invalidValue(d.reader.Offset(), "@xsi:nil", text, invalid(string(text), "boolean"))
	case !f.is(bind.Nillable|bind.NilPointer) && f.inArray && isNil:
		return false, false, d.Errorf("an item of this array cannot be nil")
	case !f.is(bind.Nillable | bind.NilPointer):
		return false, isNil && !f.root, d.Deviate("the element has xsi:nil, but is not nillable")
	}
	d.rootNil = d.rootNil || (isNil && f.root)
	return isNil, false, nil
}

func (d *Decoder) nilContent() error {
	offset := d.reader.Offset()
	text, _, err := d.text(false)
	if err == nil && len(text) > 0 {
		return d.deviate(offset, "", text, "the element is nil, but has content")
	}
	return err
}

// attributedSimple reads a simple value. Its Go type has no room for an xsi:type, or for the
// attributes of a complex type that one names, so they go in the document's notes.
func (d *Decoder) attributedSimple(f *field, declared, t *typeDef, named QName, owner bind.Ref, isNil bool) error {
	if named.Local != "" {
		note := &Any{Type: named, Nil: isNil}
		if !isNil && declared.hasPlainText() {
			d.spelling = note
		}
		if t.layout != nil {
			d.openAttributes(note)
		}
		d.note(note)
		if len(note.Attrs) > 0 && d.Mode == Lenient {
			_ = d.Deviate("the attributes of the type %s have no field in a simple value", named) // lenient: never fails
		}
	}
	if t.layout == nil {
		if err := d.attributes(noAttributes, nil); err != nil {
			return err
		}
	}
	if isNil {
		f.addNil(owner, false)
		return d.nilContent()
	}
	return d.simple(f, declared, f, owner)
}

func (d *Decoder) note(note *Any) {
	if d.notes == nil {
		d.notes = new(notes)
	}
	d.notes.set(d.path, note)
}
