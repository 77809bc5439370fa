// Package dom reads a contract's documents into trees that remember their positions and prefixes.
package dom

import (
	"fmt"
	"iter"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Node is an element.
type Node struct {
	Name       xmlio.Name
	Position   source.Position
	Attrs      []Attr
	Namespaces []xmlio.Namespace
	Parent     *Node
	Children   []*Node
	// Text is all the text inside a documentation element. No other text is kept.
	Text string

	spaces map[string]string // Namespaces by prefix
}

// Attr is an attribute, with the offsets of its value.
type Attr struct {
	Name        xmlio.Name
	Value       string
	Offset, End int
}

// Is reports whether the node has the given name.
func (n *Node) Is(space, local string) bool { return n.Name.Local == local && n.Name.Space == space }

// Attr gives an attribute, or nil.
func (n *Node) Attr(space, local string) *Attr {
	for i := range n.Attrs {
		if a := &n.Attrs[i]; a.Name.Local == local && a.Name.Space == space {
			return a
		}
	}
	return nil
}

// Has reports whether the node has an unqualified attribute.
func (n *Node) Has(local string) bool { return n.Attr("", local) != nil }

// Get gives the trimmed value of an unqualified attribute, or "".
func (n *Node) Get(local string) string {
	if a := n.Attr("", local); a != nil {
		return xmlchar.Trim(a.Value)
	}
	return ""
}

// Set gives an unqualified attribute a value. A new one has the position of the node.
func (n *Node) Set(local, value string) {
	if a := n.Attr("", local); a != nil {
		a.Value = value
		return
	}
	n.Attrs = append(n.Attrs, Attr{Name: xmlio.Name{Local: local}, Value: value, Offset: n.Position.Offset, End: n.Position.Offset})
}

// True reports whether an unqualified attribute is a true xs:boolean.
func (n *Node) True(local string) bool { return n.Get(local) == "true" || n.Get(local) == "1" }

// At gives the position of an unqualified attribute's value, or else of the node.
func (n *Node) At(local string) source.Position {
	if a := n.Attr("", local); a != nil {
		return source.Position{Document: n.Position.Document, Offset: a.Offset}
	}
	return n.Position
}

// All gives the children that have a name. It can be called on nil.
func (n *Node) All(space, local string) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for i := 0; n != nil && i < len(n.Children); i++ {
			if n.Children[i].Is(space, local) && !yield(n.Children[i]) {
				return
			}
		}
	}
}

// Child gives the first child that has a name, or nil. It can be called on nil.
func (n *Node) Child(space, local string) *Node {
	for child := range n.All(space, local) {
		return child
	}
	return nil
}

// Descendants gives every node below this one, in the order of the document.
func (n *Node) Descendants() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	for _, child := range n.Children {
		if !yield(child) || !child.walk(yield) {
			return false
		}
	}
	return true
}

// Root gives the outermost element of the node's document.
func (n *Node) Root() *Node {
	for n.Parent != nil {
		n = n.Parent
	}
	return n
}

// Lookup gives the namespace of a prefix where the node stands.
func (n *Node) Lookup(prefix string) (uri string, bound bool) {
	for at := n; at != nil; at = at.Parent {
		if uri, bound = at.spaces[prefix]; bound {
			return uri, true
		}
	}
	if prefix == "xml" {
		return ns.XML, true
	}
	return "", prefix == ""
}

// Resolve reads a value of the form prefix:local. If the prefix is not declared, it gives the
// local name with the error.
func (n *Node) Resolve(qname string) (xmlio.Name, error) {
	prefix, local, prefixed := strings.Cut(qname, ":")
	if !prefixed {
		prefix, local = "", qname
	}
	uri, bound := n.Lookup(prefix)
	if !bound {
		return xmlio.Name{Local: local}, fmt.Errorf("the prefix of %.200q is not declared", qname)
	}
	return xmlio.Name{Space: uri, Local: local}, nil
}
