package xsd

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Element describes a global element whose value is a T. A generated package has one for
// each, to use with headers, fault details, wildcard content and standalone documents.
type Element[T any] Declaration

// Declaration describes an element whose Go type is not known statically. The zero
// Declaration stands for any element, read as an [Any].
type Declaration struct {
	Schema *Schema
	Name   QName
	// Type is empty for a global element. For one that only a WSDL message declares, or that
	// [ElementOf] made, it names the type.
	Type string
}

func (d Declaration) field() (*field, error) {
	if d.Schema == nil {
		return &untypedField, nil
	}
	if strings.HasPrefix(d.Type, adHocPrefix) {
		return d.Schema.adHocField(d.Type, d.Name)
	}
	f := d.Schema.element(d.Name)
	if d.Type != "" {
		f = d.Schema.parts[d]
	}
	if f == nil {
		return nil, fmt.Errorf("the schema declares no element %s", d.Name)
	}
	return f, nil
}

// Wrap pairs the element with a pointer to a value of its Go type. Untyped nil makes it xsi:nil.
func (d Declaration) Wrap(value bind.Ref) *Document {
	f, err := d.field()
	return &Document{schema: d.Schema, name: d.Name, field: f, value: value, isNil: value == nil, err: err}
}

// Convert reads a document again, leniently, as this element.
func (d Declaration) Convert(document *Document) (*Document, error) {
	f, err := d.field()
	if err != nil {
		return nil, err
	}
	if d.Type != "" && document.name != d.Name {
		renamed := *f
		renamed.Space, renamed.Name, f = document.name.Space, document.name.Local, &renamed
	}
	return document.reread(d.Schema, f, 0)
}

// Describes reports whether a document is this element. For one that only a WSDL message
// declares, the document's type decides if that is known, since such elements share names and
// toolkits rename them.
func (d Declaration) Describes(document *Document) bool {
	f, err := d.field()
	if d.Type == "" || err != nil || f.isAdHoc() {
		return document.name == d.Name
	}
	var t *typeDef
	if raw, isRaw := document.value.(*Any); isRaw {
		t = d.Schema.typeByName(raw.Type)
	} else if o, err := document.occurrence(); err == nil && document.schema == d.Schema {
		t = o.typ
	}
	if t == nil || t.simple != nil {
		return document.name == d.Name && (t == nil || f.typ.ready().simple != nil)
	}
	return t.substitutes(f.typ.ready(), f)
}
