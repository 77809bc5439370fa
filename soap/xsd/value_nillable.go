package xsd

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/jsoncodec"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Nillable is an element that can be absent (the zero value), nil, or present with a value.
// In JSON, nil is null or, if the element has attributes, an object with "$nil": true.
type Nillable[T any] struct {
	// Value is the content. For a nil element, it is set only to carry attributes or an xsi:type.
	Value *T
	// Nil says that the element is there, marked xsi:nil="true".
	Nil bool
}

// Some returns an element that has a value.
func Some[T any](value T) Nillable[T] { return Nillable[T]{Value: &value} }

// Nil returns an element that is marked nil.
func Nil[T any]() Nillable[T] { return Nillable[T]{Nil: true} }

// Get returns the value, and false if the element is absent or nil.
func (n Nillable[T]) Get() (value T, ok bool) {
	if n.Nil || n.Value == nil {
		return value, false
	}
	return *n.Value, true
}

// A contract has many kinds of Nillable, so the methods leave their work to plain functions,
// which are compiled once.

// MarshalJSON returns the value, or null.
func (n Nillable[T]) MarshalJSON() ([]byte, error) { return marshalNillableJSON(&n) }

// UnmarshalJSON reads a value, or null as nil.
func (n *Nillable[T]) UnmarshalJSON(text []byte) error { return unmarshalNillableJSON(n, text) }

// MarshalXML writes the element for encoding/xml, unless it is absent.
func (n Nillable[T]) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return marshalNillableXML(&n, e, &start)
}

// UnmarshalXML reads an element from encoding/xml, and its xsi:nil.
func (n *Nillable[T]) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return unmarshalNillableXML(n, d, &start)
}

// nillable is a *Nillable of any type.
type nillable interface {
	slot(at int) (value bind.Ref, isNil *bool)
}

func (n *Nillable[T]) slot(at int) (bind.Ref, *bool) { return bind.Pointer(&n.Value, at), &n.Nil }

func marshalNillableJSON(n nillable) ([]byte, error) {
	value, isNil := n.slot(0)
	text, err := json.Marshal(value)
	switch {
	case err != nil:
		return nil, err
	case *isNil && text[0] != '{':
		return []byte("null"), nil
	case *isNil && len(text) == len("{}"):
		return []byte(`{"` + jsoncodec.NilKey + `":true}`), nil
	case *isNil:
		return append([]byte(`{"`+jsoncodec.NilKey+`":true,`), text[1:]...), nil
	case jsoncodec.IsNilSlice(value):
		empty, _ := n.slot(bind.Add) // in the method's own copy
		lexical.MakeEmpty(empty)
		return json.Marshal(empty) // null would be read as nil
	}
	return text, nil
}

func unmarshalNillableJSON(n nillable, text []byte) error {
	value, isNil := n.slot(0)
	if *isNil = string(text) == "null"; *isNil {
		n.slot(bind.Drop)
		return nil
	}
	if value == nil {
		value, _ = n.slot(bind.Add)
	}
	*isNil = jsoncodec.IsMarkedNil(text)
	return json.Unmarshal(text, value)
}

//go:noinline
func marshalNillableXML(n nillable, e *xml.Encoder, start *xml.StartElement) error {
	if err := refusePromoted(); err != nil {
		return err
	}
	value, isNil := n.slot(0)
	if !*isNil {
		return e.EncodeElement(value, *start)
	}
	if _, hasAttributes := value.(xml.Marshaler); !hasAttributes {
		return Any{Nil: true}.MarshalXML(e, *start)
	}
	start.Attr = append(slices.Clip(start.Attr), xml.Attr{Name: xml.Name(raw.NilAttr), Value: "true"})
	return e.EncodeElement(value, *start)
}

//go:noinline
func unmarshalNillableXML(n nillable, d *xml.Decoder, start *xml.StartElement) error {
	if err := refusePromoted(); err != nil {
		return err
	}
	_, isNil := n.slot(bind.Drop)
	*isNil = slices.ContainsFunc(start.Attr, func(attr xml.Attr) bool {
		marked, _ := datatype.ParseBool(xmlchar.Trim(attr.Value))
		return marked && QName(attr.Name) == raw.NilAttr
	})
	hasAttributes := slices.ContainsFunc(start.Attr, func(attr xml.Attr) bool {
		_, declares := stdxml.Declared(attr.Name)
		return !declares && attr.Name.Space != ns.Instance
	})
	if *isNil && !hasAttributes {
		return d.Skip()
	}
	start.Attr = slices.DeleteFunc(slices.Clone(start.Attr), func(attr xml.Attr) bool { return QName(attr.Name) == raw.NilAttr })
	value, _ := n.slot(bind.Add)
	if held := reflect.TypeOf(value).Elem(); held.Kind() == reflect.Interface {
		return fmt.Errorf("reading %s: encoding/xml cannot fill the interface %s; read an xsd.Any, and use Schema().Typed", start.Name.Local, held)
	}
	return d.DecodeElement(value, start)
}
