package xsd

import (
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Decode reads a document whose root is any global element.
func (s *Schema) Decode(document []byte, mode Mode) (*Document, error) {
	d := Decoder{Mode: mode}
	if err := d.Open(document, ""); err != nil {
		return nil, err
	}
	root, err := s.rootField(&d)
	if err != nil {
		return nil, err
	}
	return d.whole(s, root)
}

func (s *Schema) rootField(d *Decoder) (*field, error) {
	name := d.reader.Name()
	if f := s.link().elements[name]; f != nil {
		return f, nil
	}
	if _, typed := d.reader.Attr(ns.Instance, "type"); typed {
		return rootField(bind.Field{Space: name.Space, Name: name.Local, Is: bind.Nillable}, anyType), nil
	}
	var namesakes []*field
	for other, f := range s.elements {
		if other.Local == name.Local {
			namesakes = append(namesakes, f)
		}
	}
	if len(namesakes) != 1 {
		return nil, d.Errorf("the schema declares no element %s", name)
	}
	return namesakes[0], nil
}
