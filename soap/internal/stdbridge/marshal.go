// Package stdbridge lets encoding/xml read and write generated values. It hands each element to
// the engine, as a small document of its own.
package stdbridge

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/encode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Marshal writes a value of type t.
func Marshal(e *xml.Encoder, start xml.StartElement, t *model.Type, value bind.Ref) error {
	if err := CheckIsElement(t); err != nil {
		return err
	}
	place, name := stdxml.PlaceOf(e), startName(start)
	if name.Space == "" {
		// For a value on its own, encoding/xml offers the name of its Go type.
		name = elementName(t, name.Local, place, name.Local == reflect.TypeOf(value).Elem().Name())
	}
	f := model.NewExactField(name, t)
	if global, base := t.Schema.Element(name), polymorphicBase(t); (global == nil || global.Type != t) && base != nil {
		f.Type, f.Exact = base, false // so that an xsi:type is written
	}
	return write(e, start, place, &model.Root{Schema: t.Schema, Name: name, Field: f, Value: value})
}

// MarshalRaw writes raw XML, under its own name if it has one.
func MarshalRaw(e *xml.Encoder, start xml.StartElement, root model.Root) error {
	place := stdxml.PlaceOf(e)
	// A field that is tagged ",any" offers its Go name, which is no use.
	if root.Name.Local == "" {
		if root.Name = startName(start); root.Name.Space == "" {
			root.Name.Space = place.Default
		}
	}
	return write(e, start, place, &root)
}

// CheckIsElement returns an error for a type that no element has.
func CheckIsElement(t *model.Type) error {
	if t.ComplexTable != nil && t.New == nil {
		return fmt.Errorf("%s is an item of a repeated group, not an element; give encoding/xml the struct that holds it", t.ID)
	}
	return nil
}

// startName honours an xmlns attribute that the caller has spelled out.
func startName(start xml.StartElement) model.Name {
	name := model.Name(start.Name)
	for _, attr := range start.Attr {
		if attr.Name == (xml.Name{Local: "xmlns"}) && name.Space == "" {
			name.Space = attr.Value
		}
	}
	return name
}

// elementName completes a name that has no namespace, from the global elements of the type or else
// from the parent. It keeps the local name of a field, since that is what encoding/xml reads by.
func elementName(t *model.Type, local string, place stdxml.Place, isGoName bool) model.Name {
	type globalsOf struct{ *model.Type }
	globals := model.Memo(t.Schema, globalsOf{t}, func() (names []model.Name) {
		for f := range t.Schema.Elements() {
			if f.Type == t && !f.Has(bind.Abstract) {
				names = append(names, f.QName())
			}
		}
		return names
	})
	namesakes := slices.DeleteFunc(slices.Clone(globals), func(name model.Name) bool { return name.Local != local })
	switch {
	case len(namesakes) == 1:
		return namesakes[0]
	case len(globals) == 1 && isGoName && !place.Nested:
		return globals[0]
	case strings.Contains(local, ":"):
		return model.Name{Local: local} // the caller has chosen a prefix, and declares it
	}
	return model.Name{Space: place.Default, Local: local}
}

// polymorphicBase returns a type in whose place the named type t can stand, or nil.
func polymorphicBase(t *model.Type) *model.Type {
	for base := t.Base; base != nil && t.Name.Local != ""; base = base.Base {
		if base.Interface != nil {
			return base
		}
	}
	return nil
}

// write has the engine write the element, and passes it on with its prefixes as they are.
func write(e *xml.Encoder, start xml.StartElement, place stdxml.Place, root *model.Root) error {
	prefixes, how := map[string]string{}, stdxml.Copying{Place: place}
	var extra []model.Attr
	for _, attr := range start.Attr {
		prefix, declares := stdxml.Declared(attr.Name)
		switch {
		case declares && prefix != "":
			prefixes[attr.Value] = prefix
			how.RootAttrs = append(how.RootAttrs, xml.Attr{Name: xml.Name{Local: "xmlns:" + prefix}, Value: attr.Value})
		case declares:
		case model.Name(attr.Name) == raw.NilAttr:
			root.Nil = attr.Value == "true"
		case strings.Contains(attr.Name.Local, ":"):
			how.RootAttrs = append(how.RootAttrs, attr)
		default:
			extra = append(extra, model.Attr{Name: model.Name(attr.Name), Value: attr.Value})
		}
	}
	if tree := root.Schema.Values.Raw(root.Value); root.Name.Space != "" && (!tree.Exists() || *tree.Namespaces == nil) {
		prefixes[root.Name.Space] = ""
	}
	var w xmlio.Writer
	w.Reset(root.Schema.Tables.Prefixes)
	w.SetFormat(xmlio.Format{NoDeclaration: true, Prefixes: prefixes})
	encoder := encode.Encoder{Options: encode.Options{Prefixes: prefixes}}
	if err := encoder.Encode(&w, root, extra); err != nil {
		return err
	}
	text, err := w.Finish(nil)
	if err != nil {
		return err
	}
	how.Verbatim = encoder.Verbatim
	return stdxml.Copy(e, text, how)
}
