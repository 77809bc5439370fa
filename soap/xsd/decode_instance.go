package xsd

import (
	"bytes"
	"errors"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// These read the attributes by which a document says more of an element: xsi:type and xsi:nil.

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
	if t == nil && declared.iface != nil && d.Mode == Lenient {
		if t = d.namesakeType(text); t != nil && t.substitutes(declared, f) {
			return t, t.name, d.deviate(d.reader.Offset(), "@xsi:type", text, "the type %.200q was read as %s", text, t.name)
		}
		t = nil
	}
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
	return declared, QName{}, d.lose(d.reader.Offset(), "@xsi:type", text, "%s", reason)
}

// namesakeType gives the one complex type that has the local part of a name, whatever its namespace.
func (d *Decoder) namesakeType(qname []byte) *typeDef {
	if d.namesakes == nil {
		d.namesakes = map[string]*typeDef{}
		for name, t := range d.schema.byName {
			if _, taken := d.namesakes[name.Local]; taken {
				t = nil
			}
			d.namesakes[name.Local] = t
		}
	}
	if t := d.namesakes[string(xmlchar.Trim(qname[bytes.IndexByte(qname, ':')+1:]))]; t != nil {
		return t.ready()
	}
	return nil
}

const notNillable = "the element has xsi:nil, but is not nillable"

// nilMark reads xsi:nil. A nil element that the field cannot hold as nil counts as absent.
func (d *Decoder) nilMark(f *field) (isNil, absent bool, err error) {
	text, marked := d.reader.Attr(ns.Instance, "nil")
	if !marked {
		return false, false, nil
	}
	isNil, valid := datatype.ParseBool(xmlchar.Trim(text))
	switch {
	case !valid:
		return false, false, d.refuse(d.reader.Offset(), "@xsi:nil", text, invalid(string(text), "boolean"))
	case !f.is(bind.Nillable|bind.NilPointer) && f.inArray && isNil:
		return false, true, d.refuse(d.reader.Offset(), "", nil, errors.New("an item of this array cannot be nil"))
	case !f.is(bind.Nillable|bind.NilPointer) && isNil && d.Mode == Lenient && !d.reader.IsEmpty():
		return false, false, d.Deviate(notNillable) // so its content is what counts
	case !f.is(bind.Nillable | bind.NilPointer):
		return false, isNil && !f.root, d.lose(d.reader.Offset(), "", nil, notNillable)
	}
	d.rootNil = d.rootNil || (isNil && f.root)
	return isNil, false, nil
}

func (d *Decoder) nilContent(f *field, t *typeDef) error {
	offset := d.reader.Offset()
	if d.byHref = false; d.check != nil {
		d.checkNil(f, t)
	}
	text, err := d.textAlone()
	if err == nil && len(text) > 0 {
		return d.lose(offset, "", text, "the element is nil, but has content")
	}
	return err
}
