// Package stdxml tells what encoding/xml knows about the place of an element, and does not tell
// a Marshaler or an Unmarshaler.
//
// It reads private fields by reflection, and changes none. If a later Go has other fields, it
// answers as for an element with no ancestors, so a prefix that one declares gives an error.
package stdxml

import (
	"encoding/xml"
	"maps"
	"reflect"
	"strings"
)

// Scope returns the namespace of each prefix in force at the start tag that d has just read. The
// empty prefix has the default. If those of the ancestors are many, it returns only their default,
// so that its cost follows the tag; [Lookup] finds the others.
func Scope(d *xml.Decoder, start xml.StartElement) map[string]string {
	const few = 16
	scope := map[string]string{}
	if known := inForce(d); known.IsValid() && known.Len() <= few {
		for prefix, uri := range known.Seq2() {
			scope[prefix.String()] = uri.String()
		}
	} else if uri, bound := Lookup(d, ""); bound {
		scope[""] = uri
	}
	maps.Copy(scope, Declarations(start))
	return scope
}

// Lookup returns the namespace that a prefix has where d is now.
func Lookup(d *xml.Decoder, prefix string) (uri string, bound bool) {
	if known := inForce(d); known.IsValid() {
		if found := known.MapIndex(reflect.ValueOf(prefix)); found.IsValid() {
			return found.String(), true
		}
	}
	return "", false
}

func inForce(d *xml.Decoder) reflect.Value {
	return private(reflect.ValueOf(d).Elem(), "ns", reflect.Map)
}

// Declarations returns the namespace of each prefix that a start tag declares.
func Declarations(start xml.StartElement) map[string]string {
	declared := map[string]string{}
	for _, attr := range start.Attr {
		if prefix, declares := Declared(attr.Name); declares {
			declared[prefix] = attr.Value
		}
	}
	return declared
}

// Declared returns the prefix that an attribute declares, if it is a namespace declaration.
func Declared(attr xml.Name) (prefix string, declares bool) {
	switch {
	case attr.Space == "xmlns":
		return attr.Local, true
	case attr.Space != "":
		return "", false
	case attr.Local == "xmlns":
		return "", true
	}
	return strings.CutPrefix(attr.Local, "xmlns:")
}

// Place is where an Encoder is about to write an element.
type Place struct {
	// Nested says that the element has a parent, and Default is the namespace that it inherits.
	Nested  bool
	Default string
	// Prefix and Indent are what [xml.Encoder.Indent] was given.
	Prefix, Indent string
}

// PlaceOf returns the place of the next element.
func PlaceOf(e *xml.Encoder) (place Place) {
	printer := private(reflect.ValueOf(e).Elem(), "p", reflect.Struct)
	place.Prefix, place.Indent = text(printer, "prefix"), text(printer, "indent")
	if tags := private(printer, "tags", reflect.Slice); tags.IsValid() {
		for _, tag := range tags.Seq2() {
			place.Nested = place.Nested || text(tag, "Local") != ""
			if space := text(tag, "Space"); space != "" {
				place.Default = space
			}
		}
	}
	return place
}

// private returns the zero Value unless owner is a struct with such a field.
func private(owner reflect.Value, name string, kind reflect.Kind) reflect.Value {
	if owner.Kind() != reflect.Struct || owner.FieldByName(name).Kind() != kind {
		return reflect.Value{}
	}
	return owner.FieldByName(name)
}

func text(owner reflect.Value, name string) string {
	if field := private(owner, name, reflect.String); field.IsValid() {
		return field.String()
	}
	return ""
}
