package dsig

import (
	"encoding/base64"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Span is the bytes of an element, from its start tag to past its end tag.
type Span struct{ Start, End int }

// Contains reports whether other is this element or lies inside it.
func (s Span) Contains(other Span) bool { return s.Start <= other.Start && other.End <= s.End }

// Element is one that [Parse] was asked to keep.
type Element struct {
	Span
	Name  xmlio.Name
	Attrs []Attr
	// Parent and Children are only those that were kept too.
	Parent   *Element
	Children []*Element
	// Around is where the element's parent is, even if that was not kept. It is nil for the root.
	Around *Span

	prefix   string
	declared []xmlio.Namespace
	inScope  *bindings
	text     []byte
	// The content lies between these. They equal End in an empty-element tag.
	contentStart, contentEnd int
}

// bindings are the namespaces that one element declares, and then those that it inherits.
type bindings struct {
	declared []xmlio.Namespace
	outer    *bindings
}

// Attr is an attribute of an [Element].
type Attr struct {
	Name  xmlio.Name
	Value string
}

// Is reports whether the element has a name.
func (e *Element) Is(space, local string) bool {
	return e.Name.Local == local && e.Name.Space == space
}

// Attr returns the value of an attribute without white space around it, and whether it is there.
func (e *Element) Attr(space, local string) (string, bool) {
	for _, a := range e.Attrs {
		if a.Name.Local == local && a.Name.Space == space {
			return xmlchar.Trim(a.Value), true
		}
	}
	return "", false
}

// Text returns all the element's own text, without white space around it. A comment does not end it.
func (e *Element) Text() string { return string(xmlchar.Trim(e.text)) }

// ExactText returns the element's own text, with any white space around it.
func (e *Element) ExactText() string { return string(e.text) }

// Binary returns the element's text, decoded from base64.
func (e *Element) Binary() ([]byte, error) {
	encoded := make([]byte, 0, len(e.text))
	for _, c := range e.text {
		if !xmlchar.IsSpace(c) {
			encoded = append(encoded, c)
		}
	}
	data, err := base64.StdEncoding.AppendDecode(nil, encoded)
	if err != nil {
		return nil, fmt.Errorf("the %s is not base64: %w", e.Name.Local, err)
	}
	return data, nil
}

// All returns the children with a name. It can be called on nil.
func (e *Element) All(space, local string) (found []*Element) {
	if e == nil {
		return nil
	}
	for _, child := range e.Children {
		if child.Is(space, local) {
			found = append(found, child)
		}
	}
	return found
}

// Optional returns the child with a name, or nil. A second one is an error. It can be called on nil.
func (e *Element) Optional(space, local string) (*Element, error) {
	switch found := e.All(space, local); len(found) {
	case 0:
		return nil, nil
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("the %s has more than one %s", e.Name.Local, local)
}

// Only returns the one child with a name.
func (e *Element) Only(space, local string) (*Element, error) {
	child, err := e.Optional(space, local)
	if err == nil && child == nil {
		err = fmt.Errorf("the %s has no %s", e.Name.Local, local)
	}
	return child, err
}

// Lookup returns the namespace of a prefix, or nothing.
func (e *Element) Lookup(prefix string) string {
	for at := e.inScope; at != nil; at = at.outer {
		for _, n := range at.declared {
			if n.Prefix == prefix {
				return n.URI
			}
		}
	}
	return ""
}

// Qualify writes a local name with the element's own prefix.
func (e *Element) Qualify(local string) string {
	return strings.TrimPrefix(e.prefix+":"+local, ":")
}

// Content returns where the element's content is, between its tags.
func (e *Element) Content() Span { return Span{e.contentStart, e.contentEnd} }

// Declarations returns the namespaces that the element inherits, written as attributes. With own
// set it adds those that the element declares. All its ancestors must have been kept.
func (e *Element) Declarations(own bool) string {
	var attrs strings.Builder
	seen := map[string]bool{}
	for at := e; at != nil; at = at.Parent {
		for _, n := range at.declared {
			if !seen[n.Prefix] && (own || at != e) {
				attrs.WriteString(" " + strings.TrimSuffix("xmlns:"+n.Prefix, ":") + `="` + Escape(n.URI) + `"`)
			}
			seen[n.Prefix] = true
		}
	}
	return attrs.String()
}
