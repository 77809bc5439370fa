package xsd

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/stdbridge"
	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// MarshalXMLAs writes a value of the type with the given ID for encoding/xml.
//
// It is plumbing for generated methods.
//
//go:noinline
func (s *Schema) MarshalXMLAs(e *xml.Encoder, start *xml.StartElement, id string, value any) error {
	if err := refusePromoted(); err != nil {
		return err
	}
	// A pointer would make each of thousands of methods move its receiver to the heap, and be slower to compile.
	copied := reflect.New(reflect.TypeOf(value))
	copied.Elem().Set(reflect.ValueOf(value))
	return view{s, id}.orExtension(copied.Interface(), func(v view) error { return stdbridge.Marshal(e, *start, v.typ(), copied.Interface()) })
}

// UnmarshalXMLAs reads an element of any name from encoding/xml, as the type with the given ID.
// It is lenient, but returns an error for anything that it would lose.
//
// It is plumbing for generated methods.
//
//go:noinline
func (s *Schema) UnmarshalXMLAs(d *xml.Decoder, start *xml.StartElement, id string, into bind.Ref) error {
	if err := cmp.Or(refusePromoted(), checkReceiver(into, id), stdbridge.CheckIsElement(s.Model().Type(id))); err != nil {
		return err
	}
	element, err := stdbridge.Read(d, *start)
	if err != nil {
		return err
	}
	err = decodeInto(into, s.Model().Type(id), element)
	if err != nil && slices.ContainsFunc(extensionsOf(into), func(v view) bool { return decodeInto(into, v.typ(), element) == nil }) {
		return nil
	}
	return err
}

// decodeInto leaves into as it was unless it succeeds.
func decodeInto(into bind.Ref, t *model.Type, element *stdbridge.Element) error {
	f := model.NewExactField(element.Name, t)
	f.New = func() bind.Ref { return newLike(into) }
	policy := decode.Policy{Lenient: true, Lossless: true, Standalone: true}
	policy.Limits.Depth, policy.Limits.Memory = model.MaxDepth, budget.ForOwnXML(len(element.XML))
	if element.Encoded && !t.Open {
		policy.Encoding = ns.Encoding11
	}
	document, err := decodeText(element.XML, policy, t.Schema, f)
	if located, ok := errors.AsType[*DecodeError](err); ok {
		located.Line, located.Column = 0, 0 // they are not those of the caller's text
	}
	switch {
	case err != nil:
		return fmt.Errorf("reading %s: %w (Schema().Decode with xsd.Lenient passes over what the schema lacks)", element.Name.Local, err)
	case document.root.Nil:
		return fmt.Errorf("reading %s: the element is nil, which only an xsd.Nillable field can hold", element.Name.Local)
	}
	reflect.ValueOf(into).Elem().Set(reflect.ValueOf(document.root.Value).Elem())
	return nil
}

// MarshalXMLAttrAs is like [Schema.MarshalXMLAs], for a value of a simple type in an attribute.
//
// It is plumbing for generated methods.
//
//go:noinline
func (s *Schema) MarshalXMLAttrAs(name xml.Name, id string, value bind.Ref) (xml.Attr, error) {
	t := s.Model().Type(id)
	if t.Scoped {
		return xml.Attr{}, stdxml.ErrPrefixInAttribute
	}
	text, err := lexical.Format(t, value, nil)
	return xml.Attr{Name: name, Value: text}, err
}

// UnmarshalXMLAttrAs is like [Schema.UnmarshalXMLAs], for a value of a simple type in an attribute.
//
// It is plumbing for generated methods.
//
//go:noinline
func (s *Schema) UnmarshalXMLAttrAs(attr xml.Attr, id string, into bind.Ref) error {
	t := s.Model().Type(id)
	if t.Scoped {
		return stdxml.ErrPrefixInAttribute
	}
	lexical.MakeEmpty(into)
	return lexical.Parse(t, into, []byte(attr.Value), nil, nil)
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
	return stdbridge.MarshalRaw(e, *start, a.Document().root)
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
	element, err := stdbridge.Read(d, *start)
	if err != nil {
		return err
	}
	return decodeInto(a, builtins().AnyType, element)
}

// MarshalXML writes the text for encoding/xml, in an element that declares its namespaces.
func (t ScopedText) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return Any{Text: t.Text, Namespaces: t.Namespaces}.MarshalXML(e, start)
}

// UnmarshalXML reads the text of an element from encoding/xml, with the namespaces that it uses.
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
