package xsd

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/model"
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

func (d Declaration) field() (f *model.Field, err error) {
	switch s := d.Schema.Model(); {
	case d.Schema == nil:
		return s.Untyped, nil
	case d.Type == "":
		f = s.Element(d.Name)
	case strings.HasPrefix(d.Type, adHocPrefix):
		return adHocField(s, d.Type, d.Name)
	default:
		f = s.Part(d.Name, d.Type)
	}
	if f == nil {
		return nil, fmt.Errorf("the schema declares no element %s", d.Name)
	}
	return f, nil
}

// Wrap pairs the element with a pointer to a value of its Go type. Untyped nil makes it xsi:nil.
func (d Declaration) Wrap(value bind.Ref) *Document {
	f, err := d.field()
	return &Document{root: model.Root{Schema: d.Schema.Model(), Name: d.Name, Field: f, Value: value, Nil: value == nil}, err: err}
}

// Describes reports whether a document is this element. For one that only a WSDL message
// declares, the document's type decides if that is known, since such elements share names and
// toolkits rename them.
func (d Declaration) Describes(document *Document) bool {
	f, err := d.field()
	if d.Type == "" || err != nil || isAdHoc(f) {
		return document.Name() == d.Name
	}
	var t *model.Type
	if raw, isRaw := document.root.Value.(*Any); isRaw {
		t = d.Schema.Model().TypeByName(raw.Type)
	} else if o, err := document.occurrence(); err == nil && document.root.Schema == d.Schema.Model() {
		t = o.Type
	}
	if t == nil || t.Simple != nil {
		return document.Name() == d.Name && (t == nil || f.Type.Ready().Simple != nil)
	}
	return t.Substitutes(f.Type.Ready(), f)
}
