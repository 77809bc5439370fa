package xsd

import (
	"iter"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// QName is a resolved name: an xs:QName value, or the name of an element or a type.
type QName = xmlio.Name

// Any is an element whose content the schema leaves open: one that matched a wildcard, or one
// of type xs:anyType. Everything in it but comments and processing instructions is kept, in order.
type Any struct {
	// Name is not used where the schema gives the element's name.
	Name QName `json:",omitzero"`
	// Type and Nil are its xsi:type and xsi:nil.
	Type  QName  `json:",omitzero"`
	Nil   bool   `json:",omitzero"`
	Attrs []Attr `json:",omitzero"`
	// Text is what comes before the first child.
	Text     string `json:",omitzero"`
	Children []Any  `json:",omitzero"`
	// Tail is the text that follows the element inside another Any.
	Tail string `json:",omitzero"`
	// Namespaces are those that it declared, and those in scope that its names or values could refer to.
	Namespaces []xmlio.Namespace `json:",omitempty"`
}

// Attr is an attribute that the schema leaves open.
type Attr struct {
	Name  QName
	Value string
	// Namespaces are those in scope whose prefixes appear in Value. In an [Any], the element has them.
	Namespaces []xmlio.Namespace `json:",omitempty"`
}

// ScopedText is the value of a union that may or may not be a QName: its text, with the
// namespaces whose prefixes appear in it.
type ScopedText struct {
	Text       string
	Namespaces []xmlio.Namespace `json:",omitempty"`
}

// NewAny makes an element that holds text, children or both.
func NewAny(space, local, text string, children ...Any) Any {
	return Any{Name: QName{Space: space, Local: local}, Text: text, Children: children}
}

// Find returns the first of the elements that [FindAll] gives, or nil.
func Find(elements []Any, path string) *Any {
	for found := range FindAll(elements, path) {
		return found
	}
	return nil
}

// FindAll gives, in order, each element at a path of local names such as "Owner/Name". The first
// name is looked for among the given elements, and each other among the children of the one before.
func FindAll(elements []Any, path string) iter.Seq[*Any] {
	return func(yield func(*Any) bool) { findAll(elements, strings.TrimPrefix(path, "/"), yield) }
}

func findAll(elements []Any, path string, yield func(*Any) bool) (more bool) {
	local, rest, deeper := strings.Cut(path, "/")
	more = true
	for i := 0; more && i < len(elements); i++ {
		switch {
		case elements[i].Name.Local != local:
		case deeper:
			more = findAll(elements[i].Children, rest, yield)
		default:
			more = yield(&elements[i])
		}
	}
	return more
}

// GetText returns Text, or "" if it is called on nil.
func (a *Any) GetText() string {
	if a == nil {
		return ""
	}
	return a.Text
}

// Child returns the first child with a local name, or nil. It can be called on nil.
func (a *Any) Child(local string) *Any {
	for i := 0; a != nil && i < len(a.Children); i++ {
		if a.Children[i].Name.Local == local {
			return &a.Children[i]
		}
	}
	return nil
}

// Attr returns the value of an attribute, and whether the element has it. It can be called on nil.
func (a *Any) Attr(name QName) (string, bool) {
	if a == nil {
		return "", false
	}
	for _, attr := range a.Attrs {
		if attr.Name == name {
			return attr.Value, true
		}
	}
	return "", false
}

// Document returns the element as a document, to encode it, send it as a header or [Unwrap] it.
func (a *Any) Document() *Document {
	b := builtins()
	return &Document{root: model.Root{Schema: b.Empty, Name: a.Name, Field: b.Untyped, Value: a}}
}
