// Package widen copies a value of a restricted type into a value of a type that it derives from.
// The two structs can differ in the Go type of any field, and in how they group their children.
package widen

import (
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/encode"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Copy fills the empty value of to from that of from. They then share what from points to.
func Copy(to, from model.Occurrence) { copyValue(to, from, 0) }

func copyValue(to, from model.Occurrence, depth int) {
	switch target := reflect.ValueOf(to.Value).Elem(); {
	case depth > model.MaxDepth:
	case reflect.TypeOf(to.Value) == reflect.TypeOf(from.Value) && (to.Type == from.Type || to.Type.Simple != nil):
		target.Set(reflect.ValueOf(from.Value).Elem())
	case to.Type.Layout != nil && from.Type.Layout != nil:
		s := structCopy{schema: from.Type.Schema, depth: depth}
		s.Layout, s.Owner, s.Counts = to.Type.Layout, to.Value, make([]int32, len(to.Type.Content))
		s.attributes(from)
		s.content(from)
	case from.Type.Layout != nil && from.Type.Value != nil: // its attributes have no place in a simple value
		copyValue(to, model.Occurrence{Value: from.Type.Value.At(from.Value, 0), Type: from.Type.TextType()}, depth)
	case to.Type.Simple != nil && from.Type.Simple != nil:
		copySimple(to, from)
	}
}

func copySimple(to, from model.Occurrence) {
	source, isString := from.Type.Underlying(from.Value).(*string)
	if target, ok := to.Type.Underlying(to.Value).(*string); ok && isString {
		*target = *source // as it is, with no white space taken out
		return
	}
	if to.Type.IsList() && from.Type.IsList() {
		for at := 0; from.Type.Slot(from.Value, at) != nil; at++ {
			item := model.Occurrence{Value: from.Type.Slot(from.Value, at), Type: from.Type.Item}
			copyValue(model.Occurrence{Value: to.Type.Slot(to.Value, bind.Add), Type: to.Type.Item}, item, 0)
		}
		return
	}
	// An accessor has no error to return. Only an xs:unsignedLong from 2^63 on can fail here, where
	// the base is an xs:integer that is held as an int64.
	text, _ := lexical.Format(from.Type, from.Value, nil)
	_ = lexical.Parse(to.Type, to.Value, []byte(text), nil, nil)
}

// structCopy is the wider struct, as it is filled.
type structCopy struct {
	model.Filling
	schema *model.Schema
	depth  int
}

func (s *structCopy) attributes(from model.Occurrence) {
	for _, f := range from.Type.Attrs {
		if value := f.At(from.Value, 0); value != nil {
			s.attribute(f, model.Occurrence{Value: lexical.OrFixed(f, f.Type.Ready(), value), Type: f.Type})
		}
	}
	for attr := range from.Type.OpenAttrs(from.Value) {
		s.openAttribute(*attr)
	}
}

func (s *structCopy) attribute(f *model.Field, o model.Occurrence) {
	if target := s.Attribute(f.Space, []byte(f.Name)); target != nil {
		copyValue(model.Occurrence{Value: target.Add(s.Owner), Type: target.Type.Ready()}, o, s.depth)
		return
	}
	// A spare element collects the namespaces that the text needs.
	spare := s.schema.Values.Raw(s.schema.Values.NewRaw())
	prefixes := raw.NewBuilder(spare, s.schema.Tables.Prefixes)
	namespaces, _ := lexical.NamespacesOf(o.Type, o.Value)
	prefixes.StartWith(model.Name{}, slices.DeleteFunc(slices.Clone(namespaces), func(n xmlio.Namespace) bool { return n.Prefix == "" }))
	text, _ := lexical.Format(o.Type, o.Value, prefixes)
	s.openAttribute(model.Attr{Name: f.QName(), Value: text, Namespaces: *spare.Namespaces})
}

func (s *structCopy) openAttribute(attr model.Attr) {
	if s.AnyAttr != nil {
		*s.schema.Values.Attr(s.AnyAttr.At(s.Owner, bind.Add)) = attr
	}
}

func (s *structCopy) content(from model.Occurrence) {
	for _, child := range model.ChildrenOf(from.Value, from.Type.Content...) {
		if child.Field.Kind == bind.Text {
			s.text(*child.Held.(*string))
		} else {
			s.child(child.Field, child.Held)
		}
	}
	if from.Type.Value == nil {
		return
	}
	value := model.Occurrence{Value: from.Type.Value.At(from.Value, 0), Type: from.Type.TextType()}
	if s.Value != nil {
		copyValue(model.Occurrence{Value: s.Value.Add(s.Owner), Type: s.Value.Type.Ready()}, value, s.depth)
	} else if text, err := lexical.Format(value.Type, value.Value, nil); err == nil {
		s.text(text) // simple content can restrict mixed content
	}
}

func (s *structCopy) text(text string) {
	if at, found := s.PlaceForText(); found && text != "" {
		target := s.Occupy(at)
		*target.Field.At(target.Owner, bind.Add).(*string) = text
	}
}

func (s *structCopy) child(f *model.Field, held bind.Ref) {
	o, _ := f.Unpack(held) // a type of another package is held as it is
	if o.Value == nil && !o.Nil {
		return
	}
	name := f.QName()
	if f.Kind == bind.AnyElement {
		name = *f.Type.Schema.Values.Raw(o.Value).Name
	}
	term, known := s.TermFor(s.Symbol(name.Space, []byte(name.Local)))
	if !known {
		return // the schema calls something a restriction that is none
	}
	if at, found := s.PlaceFor(term, name.Space, true); found {
		if o.Type.Simple != nil && o.Value != nil && !o.Type.Open {
			o.Value = lexical.OrFixed(f, o.Type, o.Value)
		}
		s.store(s.Occupy(at), f, o)
	}
}

// store puts the element o of the field f in its place.
func (s *structCopy) store(at model.Target, f *model.Field, o model.Occurrence) {
	declared := at.Field.Type.Ready()
	var into bind.Ref
	switch {
	case declared.Open && o.Type.Open:
		reflect.ValueOf(at.Field.Add(at.Owner)).Elem().Set(reflect.ValueOf(o.Value).Elem())
		return
	case declared.Open:
		builder := raw.NewBuilder(declared.Schema.Values.Raw(at.Field.Add(at.Owner)), o.Type.Schema.Tables.Prefixes)
		root := model.Root{Name: f.QName(), Field: model.NewRootField(&bind.Field{Is: bind.Nillable}, f.Type), Value: o.Value, Nil: o.Nil}
		_ = new(encode.Encoder).Encode(builder, &root, nil) // it fails only for a value that has no text, and keeps the rest
		return
	case o.Nil && at.Field.CanBeNil():
		into = at.Field.AddNil(at.Owner, o.Value != nil)
	case o.Value != nil:
		into = at.Field.Add(at.Owner)
	}
	if into == nil || o.Value == nil {
		return
	}
	if declared.Interface != nil {
		fits := reflect.TypeOf(o.Value).AssignableTo(reflect.TypeOf(into).Elem())
		if fits && (o.Type != f.Type || o.Type == declared || declared.Has(bind.Abstract)) {
			declared.Interface(into, o.Value)
			return
		}
		into = declared.Interface(into, declared.New())
	}
	copyValue(model.Occurrence{Value: into, Type: declared}, o, s.depth+1)
}
