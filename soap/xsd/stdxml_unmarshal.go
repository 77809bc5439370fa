package xsd

import (
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// UnmarshalXMLAs reads an element of any name from encoding/xml, as the type with the given ID.
// Generated methods call it. It is lenient, but gives an error for anything that it would lose.
//
//go:noinline
func (s *Schema) UnmarshalXMLAs(d *xml.Decoder, start *xml.StartElement, id string, into bind.Ref) error {
	t := s.typeByID(id)
	if err := t.checkIsElement(); err != nil {
		return err
	}
	return unmarshalElement(d, *start, s, exactField(QName(start.Name), t), into)
}

// UnmarshalXMLAttrAs is like [Schema.UnmarshalXMLAs], for a value of a simple type in an attribute.
//
//go:noinline
func (s *Schema) UnmarshalXMLAttrAs(attr xml.Attr, id string, into bind.Ref) error {
	t := s.typeByID(id)
	if t.scoped {
		return stdxml.ErrPrefixInAttribute
	}
	makeEmpty(into)
	return t.parse(into, []byte(attr.Value), nil, nil)
}

// UnmarshalXML reads any element from encoding/xml.
func (a *Any) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return unmarshalElement(d, start, nil, exactField(QName(start.Name), anyType), a)
}

// UnmarshalXML reads the text of an element from encoding/xml, with the namespaces in scope.
func (t *ScopedText) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	var raw Any
	if err := raw.UnmarshalXML(d, start); err != nil {
		return err
	}
	if len(raw.Children) > 0 {
		return fmt.Errorf("the element %s has children, want only text", start.Name.Local)
	}
	*t = ScopedText{Text: raw.Text, Namespaces: raw.Namespaces}
	return nil
}

// unmarshalElement leaves into as it was unless it succeeds.
func unmarshalElement(d *xml.Decoder, start xml.StartElement, s *Schema, f *field, into bind.Ref) error {
	text, encoded, err := readElement(d, start)
	if err != nil {
		return err
	}
	fresh := reflect.New(reflect.TypeOf(into).Elem())
	f.New = func() bind.Ref { return fresh.Interface() }
	decoder := Decoder{Mode: Lenient, Limits: xmlio.Limits{Depth: maxDepth}, lossless: true, standalone: true}
	if encoded && s != nil {
		decoder.Encoding = ns.Encoding11
	}
	var document *Document
	if err = decoder.Open(text, ""); err == nil {
		document, err = decoder.whole(s, f)
	}
	if located, ok := errors.AsType[*DecodeError](err); ok {
		located.Line, located.Column = 0, 0 // they are not those of the caller's text
		return fmt.Errorf("reading %s: %w (Schema().Decode with xsd.Lenient can pass over what does not fit)", start.Name.Local, err)
	}
	switch {
	case err != nil:
		return err
	case document.isNil:
		return fmt.Errorf("reading %s: the element is nil, which only an xsd.Nillable field can hold", start.Name.Local)
	}
	reflect.ValueOf(into).Elem().Set(fresh.Elem())
	return nil
}

// readElement gives the rest of an element as a document that stands alone, and whether it has
// the attributes of SOAP encoding.
func readElement(d *xml.Decoder, start xml.StartElement) (document []byte, encoded bool, err error) {
	var w xmlio.Writer
	w.Reset(nil)
	scope := stdxml.Scope(d, start)
	var declared []xmlio.Namespace
	for _, prefix := range slices.Sorted(maps.Keys(scope)) {
		declared = append(declared, xmlio.Namespace{Prefix: prefix, URI: scope[prefix]})
	}
	encoded = copyStart(&w, start, declared)
	for depth := 1; depth > 0 && w.Err() == nil; {
		token, err := d.Token()
		if err != nil {
			return nil, false, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			encoded = copyStart(&w, t, declarations(t)) || encoded
		case xml.EndElement:
			depth--
			w.End()
		case xml.CharData:
			w.Text(string(t))
		}
	}
	document, err = w.Finish(nil)
	return document, encoded, err
}

func declarations(start xml.StartElement) (declared []xmlio.Namespace) {
	for _, attr := range start.Attr {
		if prefix, declares := stdxml.Declared(attr.Name); declares {
			declared = append(declared, xmlio.Namespace{Prefix: prefix, URI: attr.Value})
		}
	}
	return declared
}

func copyStart(w *xmlio.Writer, start xml.StartElement, declared []xmlio.Namespace) (encoded bool) {
	w.StartWith(QName(start.Name), declared)
	for _, attr := range start.Attr {
		if _, declares := stdxml.Declared(attr.Name); !declares {
			w.Attr(QName(attr.Name), attr.Value)
			encoded = encoded || attr.Name.Space == ns.Encoding11
		}
	}
	return encoded
}
