package xsd

import (
	"cmp"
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
	if err := cmp.Or(refusePromoted(), checkReceiver(into, id)); err != nil {
		return err
	}
	if err := s.typeByID(id).checkIsElement(); err != nil {
		return err
	}
	element, err := readElement(d, *start)
	if err != nil {
		return err
	}
	return s.orExtension(id, into, func(s *Schema, id string) error { return element.decode(s, s.typeByID(id), into) })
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
	return unmarshalAnyXML(a, d, &start)
}

//go:noinline
func unmarshalAnyXML(a *Any, d *xml.Decoder, start *xml.StartElement) error {
	if err := refusePromoted(); err != nil {
		return err
	}
	element, err := readElement(d, *start)
	if err != nil {
		return err
	}
	return element.decode(nil, anyType, a)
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

// copiedElement is an element from encoding/xml, as a document that stands alone.
type copiedElement struct {
	name    QName
	text    []byte
	encoded bool // it has attributes of SOAP encoding
}

// decode leaves into as it was unless it succeeds.
func (c *copiedElement) decode(s *Schema, t *typeDef, into bind.Ref) error {
	fresh, f := reflect.New(reflect.TypeOf(into).Elem()), exactField(c.name, t)
	f.New = func() bind.Ref { return fresh.Interface() }
	decoder := Decoder{Mode: Lenient, Limits: xmlio.Limits{Depth: maxDepth, Memory: memoryFor(c.text)}, lossless: true, standalone: true}
	if c.encoded && s != nil {
		decoder.Encoding = ns.Encoding11
	}
	var document *Document
	err := decoder.Open(c.text, "")
	if err == nil {
		document, err = decoder.whole(s, f)
	}
	if located, ok := errors.AsType[*DecodeError](err); ok {
		located.Line, located.Column = 0, 0 // they are not those of the caller's text
	}
	switch {
	case err != nil:
		return fmt.Errorf("reading %s: %w (Schema().Decode with xsd.Lenient passes over what the schema lacks)", c.name.Local, err)
	case document.isNil:
		return fmt.Errorf("reading %s: the element is nil, which only an xsd.Nillable field can hold", c.name.Local)
	}
	reflect.ValueOf(into).Elem().Set(fresh.Elem())
	return nil
}

// readElement reads to the end of the element that has just started.
func readElement(d *xml.Decoder, start xml.StartElement) (c *copiedElement, err error) {
	var w xmlio.Writer
	w.Reset(nil)
	scope := stdxml.Scope(d, start)
	var declared []xmlio.Namespace
	for _, prefix := range slices.Sorted(maps.Keys(scope)) {
		declared = append(declared, xmlio.Namespace{Prefix: prefix, URI: scope[prefix]})
	}
	c = &copiedElement{name: QName(start.Name)}
	c.start(&w, start, declared)
	for depth := 1; depth > 0 && w.Err() == nil; {
		token, err := d.Token()
		if err != nil {
			return nil, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			c.start(&w, t, declarationsOn(t))
		case xml.EndElement:
			depth--
			w.End()
		case xml.CharData:
			w.Text(string(t))
		}
	}
	c.text, err = w.Finish(nil)
	return c, err
}

func declarationsOn(start xml.StartElement) (declared []xmlio.Namespace) {
	for _, attr := range start.Attr {
		if prefix, declares := stdxml.Declared(attr.Name); declares {
			declared = append(declared, xmlio.Namespace{Prefix: prefix, URI: attr.Value})
		}
	}
	return declared
}

func (c *copiedElement) start(w *xmlio.Writer, start xml.StartElement, declared []xmlio.Namespace) {
	w.StartWith(QName(start.Name), declared)
	for _, attr := range start.Attr {
		if _, declares := stdxml.Declared(attr.Name); !declares {
			w.Attr(QName(attr.Name), attr.Value)
			c.encoded = c.encoded || attr.Name.Space == ns.Encoding11
		}
	}
}
