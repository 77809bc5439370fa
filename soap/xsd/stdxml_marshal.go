package xsd

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// MarshalXMLAs writes a value of the type with the given ID for encoding/xml. Generated methods call it.
//
//go:noinline
func (s *Schema) MarshalXMLAs(e *xml.Encoder, start *xml.StartElement, id string, value any) error {
	if err := refusePromoted(); err != nil {
		return err
	}
	// A pointer would make each of thousands of methods move its receiver to the heap, and be slower to compile.
	copied := reflect.New(reflect.TypeOf(value))
	copied.Elem().Set(reflect.ValueOf(value))
	return s.marshalXML(e, *start, id, copied.Interface())
}

func (s *Schema) marshalXML(e *xml.Encoder, start xml.StartElement, id string, value bind.Ref) error {
	s, id = s.knowing(id, value)
	t := s.typeByID(id)
	if err := t.checkIsElement(); err != nil {
		return err
	}
	place := stdxml.PlaceOf(e)
	name := startName(start)
	if name.Space == "" {
		// For a value on its own, encoding/xml offers the name of its Go type.
		name = t.elementName(name.Local, place, name.Local == reflect.TypeOf(value).Elem().Name())
	}
	f := exactField(name, t)
	if global := s.elements[name]; (global == nil || global.typ != t) && t.polymorphicBase() != nil {
		f.typ, f.exact = t.polymorphicBase(), false // so that an xsi:type is written
	}
	return marshalDocument(e, start, place, &Document{schema: s, name: name, field: f, value: value})
}

// MarshalXMLAttrAs is like [Schema.MarshalXMLAs], for a value of a simple type in an attribute.
//
//go:noinline
func (s *Schema) MarshalXMLAttrAs(name xml.Name, id string, value bind.Ref) (xml.Attr, error) {
	t := s.typeByID(id)
	if t.scoped {
		return xml.Attr{}, stdxml.ErrPrefixInAttribute
	}
	text, err := t.format(t.underlying(value), nil)
	return xml.Attr{Name: name, Value: text}, err
}

// MarshalXML writes the element for encoding/xml, under its own Name if it has one.
func (a Any) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return marshalAnyXML(&a, e, &start)
}

//go:noinline
func marshalAnyXML(a *Any, e *xml.Encoder, start *xml.StartElement) error {
	if err := refusePromoted(); err != nil {
		return err
	}
	place := stdxml.PlaceOf(e)
	// A field that is tagged ",any" offers its Go name, which is no use.
	if a.Name.Local == "" {
		if a.Name = startName(*start); a.Name.Space == "" {
			a.Name.Space = place.Default
		}
	}
	return marshalDocument(e, *start, place, a.Document())
}

// MarshalXML writes the text for encoding/xml, in an element that declares its namespaces.
func (t ScopedText) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return Any{Text: t.Text, Namespaces: t.Namespaces}.MarshalXML(e, start)
}

func (t *typeDef) checkIsElement() error {
	if t.complexTable != nil && t.complexTable.New == nil {
		return fmt.Errorf("%s is an item of a repeated group, not an element; give encoding/xml the struct that holds it", t.complexTable.ID)
	}
	return nil
}

// startName honours an xmlns attribute that the caller has spelled out.
func startName(start xml.StartElement) QName {
	name := QName(start.Name)
	for _, attr := range start.Attr {
		if attr.Name == (xml.Name{Local: "xmlns"}) && name.Space == "" {
			name.Space = attr.Value
		}
	}
	return name
}

// elementName completes a name that has no namespace, from the global elements of the type or else
// from the parent. It keeps the local name of a field, since that is what encoding/xml reads by.
func (t *typeDef) elementName(local string, place stdxml.Place, isGoName bool) QName {
	type globalsOf struct{ *typeDef }
	globals := memoized(t.schema, globalsOf{t}, func() (names []QName) {
		for name, f := range t.schema.elements {
			if f.typ == t && !f.is(bind.Abstract) {
				names = append(names, name)
			}
		}
		return names
	})
	namesakes := slices.DeleteFunc(slices.Clone(globals), func(name QName) bool { return name.Local != local })
	switch {
	case len(namesakes) == 1:
		return namesakes[0]
	case len(globals) == 1 && isGoName && !place.Nested:
		return globals[0]
	case strings.Contains(local, ":"):
		return QName{Local: local} // the caller has chosen a prefix, and declares it
	}
	return QName{Space: place.Default, Local: local}
}

// polymorphicBase gives a type in whose place the named type t can stand, or nil.
func (t *typeDef) polymorphicBase() *typeDef {
	for base := t.base; base != nil && t.name.Local != ""; base = base.base {
		if base.iface != nil {
			return base
		}
	}
	return nil
}

// marshalDocument has the runtime write the element, and passes it on with its prefixes as they are.
func marshalDocument(e *xml.Encoder, start xml.StartElement, place stdxml.Place, document *Document) error {
	encoder := Encoder{Format: Format{NoDeclaration: true, Prefixes: map[string]string{}}}
	var extra []Attr
	var spelled []xml.Attr
	for _, attr := range start.Attr {
		prefix, declares := stdxml.Declared(attr.Name)
		switch {
		case declares && prefix != "":
			encoder.Format.Prefixes[attr.Value] = prefix
			spelled = append(spelled, xml.Attr{Name: xml.Name{Local: "xmlns:" + prefix}, Value: attr.Value})
		case declares:
		case QName(attr.Name) == xsiNil:
			document.isNil = attr.Value == "true"
		case strings.Contains(attr.Name.Local, ":"):
			spelled = append(spelled, attr)
		default:
			extra = append(extra, Attr{Name: QName(attr.Name), Value: attr.Value})
		}
	}
	if _, raw := document.value.(*Any); document.name.Space != "" && (!raw || document.value.(*Any).Namespaces == nil) {
		encoder.Format.Prefixes[document.name.Space] = ""
	}
	encoder.Open(document.schema)
	if err := encoder.Encode(document, extra...); err != nil {
		return err
	}
	text, err := encoder.writer.Finish(nil)
	if err != nil {
		return err
	}
	return stdxml.Copy(e, text, stdxml.Copying{Place: place, RootAttrs: spelled, Verbatim: encoder.sawVerbatim})
}
