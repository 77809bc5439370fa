package decode

import (
	"bytes"
	"errors"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// These read the attributes by which a document says more of an element: xsi:type and xsi:nil.

// bareType has no attributes and no content. It also stands for a type that the tables left out.
var bareType = &model.Type{Layout: new(model.Layout)}

// instanceType returns the type of the element, and the name by which xsi:type has chosen it, if it has.
func (e element) instanceType() (*model.Type, model.Name, error) {
	f, declared := e.field, e.field.Type
	expected, err := e.expectedType()
	text, typed := e.source.Attr(ns.Instance, "type")
	if err != nil || (!typed && expected != declared) {
		return expected, model.Name{}, err
	}
	if !typed {
		if e.implied != nil && declared.Interface != nil {
			if t := e.schema.TypeByName(*e.implied); t != nil && t.Substitutes(declared, f) {
				return t, *e.implied, nil
			}
		}
		return declared, model.Name{}, nil
	}
	name, err := e.typeName(text)
	if err == nil && name == expected.Name {
		return expected, model.Name{}, nil
	}
	t, reason := e.schema.TypeByName(name), ""
	if t == nil && declared.Interface != nil && e.Lenient {
		local := xmlchar.Trim(text[bytes.LastIndexAny(text, ":}")+1:])
		if t := e.schema.TypeByLocal(string(local)); t != nil && t.Substitutes(expected, f) {
			return t, t.Name, e.deviateAt(e.Offset(), "@xsi:type", text, "the type %.200q was read as %s", text, t.Name)
		}
	}
	switch encoded := e.Encoding != ""; {
	case err != nil:
		reason = err.Error()
	case encoded && (declared.Has(bind.Array|bind.Parts) || name == model.Name{Space: e.Encoding, Local: "Struct"}):
		return declared, model.Name{}, nil
	case t == nil && declared.Simple != nil && e.schema.Tables.Partial:
		return bareType, name, nil
	case t == nil:
		reason = "the schema has no type " + name.String()
	case encoded && declared.Simple != nil && t.Simple != nil:
		return t, name, nil // toolkits name a simple value's type as they see fit
	case !t.Substitutes(expected, f) || (declared.Simple == nil && declared.Interface == nil):
		reason = "the type " + name.String() + " cannot stand for the declared type"
	default:
		return t, name, nil
	}
	return expected, model.Name{}, e.lose(e.Offset(), "@xsi:type", text, "%s", reason)
}

// typeName reads an xsi:type. It takes a name that XML does not allow, such as Order$Line, if the schema has it.
func (e element) typeName(text []byte) (model.Name, error) {
	name, err := e.source.Resolve(text)
	if err == nil {
		return name, nil
	}
	prefix, local, _ := xmlchar.SplitQName(string(xmlchar.Trim(text)))
	space, bound := e.source.Lookup([]byte(prefix))
	if odd := (model.Name{Space: space, Local: local}); bound && e.schema.TypeByName(odd) != nil {
		return odd, nil
	}
	return name, err
}

const notNillable = "the element has xsi:nil, but is not nillable"

// nilMark reads xsi:nil. A nil element that the field cannot hold as nil counts as absent.
func (e element) nilMark() (isNil, absent bool, err error) {
	text, marked := e.source.Attr(ns.Instance, "nil")
	if !marked {
		return false, false, nil
	}
	isNil, valid := datatype.ParseBool(xmlchar.Trim(text))
	switch f := e.field; {
	case !valid:
		return false, false, e.refuse(e.Offset(), "@xsi:nil", text, lexical.Invalid(text, "boolean"))
	case f.CanBeNil():
		if isNil && f.IsRoot && e.owner != nil {
			e.root.Nil = true
		}
		return isNil, false, nil
	case isNil && f.InArray:
		return false, true, e.refuse(e.Offset(), "", nil, errors.New("an item of this array cannot be nil"))
	case isNil && e.Lenient && !e.source.IsEmpty():
		return false, false, e.Deviate(notNillable) // so its content is what counts
	}
	return false, isNil && !e.field.IsRoot, e.lose(e.Offset(), "", nil, notNillable)
}

// nilContent reads to the end of a nil element of type t.
func (e element) nilContent(t *model.Type) error {
	offset := e.Offset()
	if e.checker != nil {
		e.checker.Nil(e.field, t)
	}
	text, err := e.remainingText()
	if err == nil && len(text) > 0 {
		return e.lose(offset, "", text, "the element is nil, but has content")
	}
	return err
}
