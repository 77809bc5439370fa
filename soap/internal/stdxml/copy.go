package stdxml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
)

// ErrPrefixInAttribute is why a qualified name cannot be an attribute of a user's struct.
var ErrPrefixInAttribute = errors.New("encoding/xml can neither declare nor look up the prefix of a name in an attribute's value; " +
	"use a string field, or the generated struct that has the attribute")

// Copying is how an element is passed to an Encoder.
type Copying struct {
	Place
	// RootAttrs are added as they are spelled, with any prefix in the local name.
	RootAttrs []xml.Attr
	// Verbatim says that indentation inside the element would change its value.
	Verbatim bool
}

// Copy writes a well-formed element to e. It keeps the prefixes, where e would choose its own and
// so break the values that use them.
func Copy(e *xml.Encoder, element []byte, how Copying) error {
	d := xml.NewDecoder(bytes.NewReader(element))
	for depth := 0; ; {
		token, err := d.RawToken()
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			err = how.start(e, t, depth == 1)
		case xml.EndElement:
			if depth--; depth == 0 {
				e.Indent(how.Prefix, how.Indent)
				return e.EncodeToken(xml.EndElement{Name: spelled(t.Name)})
			}
			err = e.EncodeToken(xml.EndElement{Name: spelled(t.Name)})
		default:
			err = e.EncodeToken(token)
		}
		if err != nil {
			return err
		}
	}
}

func (how Copying) start(e *xml.Encoder, start xml.StartElement, isRoot bool) error {
	start.Name = spelled(start.Name)
	for i := range start.Attr {
		start.Attr[i].Name = spelled(start.Attr[i].Name)
	}
	if !isRoot {
		return e.EncodeToken(start)
	}
	index := func(name xml.Name) int {
		return slices.IndexFunc(start.Attr, func(attr xml.Attr) bool { return attr.Name == name })
	}
	for _, attr := range how.RootAttrs {
		if i := index(attr.Name); i < 0 {
			start.Attr = append(start.Attr, attr)
		} else if start.Attr[i] != attr {
			return fmt.Errorf("the value has its own attribute %s, so the start element cannot give another", attr.Name.Local)
		}
	}
	if xmlns := (xml.Name{Local: "xmlns"}); how.Default != "" && index(xmlns) < 0 {
		start.Attr = append(start.Attr, xml.Attr{Name: xmlns}) // the element was written with no default in mind
	}
	err := e.EncodeToken(start)
	if how.Verbatim {
		e.Indent("", "")
	}
	return err
}

// spelled puts a prefix in the local name, where an Encoder leaves it alone.
func spelled(name xml.Name) xml.Name {
	if name.Space == "" {
		return name
	}
	return xml.Name{Local: name.Space + ":" + name.Local}
}
