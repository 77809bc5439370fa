// Package tree holds an XML document in the form that XPath walks: arrays of nodes in document
// order, with interned names and an index by name. It does not read XML; a caller that does fills
// a [Builder].
package tree

import (
	"iter"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

// Node is the position of a node in its document, so smaller nodes come first in document order.
type Node int32

// None is no node.
const None Node = -1

// Kind is a kind of node.
type Kind uint8

// The kinds of node. AnyKind stands only in tests of nodes.
const (
	AnyKind Kind = iota
	DocumentNode
	Element
	Attribute
	Text
	Comment
	Instruction
)

// NodeSize is about how many bytes a node takes, for callers that limit memory.
const NodeSize = 64

// columns holds the nodes. An element is followed by its attributes, and then by its descendants.
//
// A rule set walks a document many times, and mostly reads only a branch or a span of a node. With
// each in an array of its own, a walk through a large document touches far fewer pages of memory.
type columns struct {
	kinds    []Kind
	nodes    []record
	branches []branch
	spans    []span
}

// record has the name of a node, and its place in the tree and in the source.
type record struct {
	spelling int32
	parent   Node
	content  Node // the first node after the attributes
	end      Node // the first node after the descendants
	offset   int
}

// branch leads from a node to others by name.
type branch struct {
	namesake           Node  // the next node that has the same name, or 0
	firstLink, endLink int32 // its named children, in Document.links
}

// span is the string value of a node, in Document.text or Document.values.
type span struct{ from, to int }

// binding is a namespace declaration.
type binding struct{ prefix, uri string }

// Document is a tree of nodes. It is safe for concurrent reading.
type Document struct {
	columns
	root Node
	// links has the named children of each node side by side, sorted by name. Hopping from sibling to
	// sibling instead would miss the processor's cache at every step in a large document.
	links []Link
	// text is all character data in order, so the string value of an element is one slice of it.
	text string
	// values holds the text of attributes, comments and processing instructions.
	values   string
	names    *nameTable
	bindings map[Node][]binding
	types    []*datatype.Type // by node; it ends at the last node that has one
	nilled   map[Node]bool
	serial   uint64
}

// Root returns the node that has no parent.
func (d *Document) Root() Node { return d.root }

// Len returns the number of nodes.
func (d *Document) Len() int { return int(d.nodes[d.root].end - d.root) }

// TextLen returns the number of bytes of text in all nodes.
func (d *Document) TextLen() int { return len(d.text) + len(d.values) }

// Serial returns a number that orders the documents of a process.
func (d *Document) Serial() uint64 { return d.serial }

// Kind returns the kind of n.
func (d *Document) Kind(n Node) Kind { return d.kinds[n] }

// Offset returns the offset that the builder was given for n, or for the element that holds it.
func (d *Document) Offset(n Node) int { return d.nodes[n].offset }

// Parent returns the parent of n, or None.
func (d *Document) Parent(n Node) Node {
	if n == d.root {
		return None
	}
	return d.nodes[n].parent
}

// StringValue returns the text of n and its descendants.
func (d *Document) StringValue(n Node) string {
	s := d.spans[n]
	if kind := d.kinds[n]; kind == Attribute || kind >= Comment {
		return d.values[s.from:s.to]
	}
	return d.text[s.from:s.to]
}

// Type returns the simple type of n's value, or nil if n is untyped. A root is always untyped.
func (d *Document) Type(n Node) *datatype.Type {
	if int(n) >= len(d.types) || n == d.root {
		return nil
	}
	return d.types[n]
}

// Nilled reports whether n is an element that is nil by its schema.
func (d *Document) Nilled(n Node) bool { return len(d.nilled) > 0 && d.nilled[n] && n != d.root }

// Namespace returns the namespace that prefix has at n.
func (d *Document) Namespace(n Node, prefix string) (uri string, bound bool) {
	if prefix == "xml" {
		return ns.XML, true
	}
	for ; n != None; n = d.nodes[n].parent {
		for _, b := range d.bindings[n] {
			if b.prefix == prefix {
				return b.uri, b.uri != ""
			}
		}
	}
	return "", false
}

// Namespaces returns the prefixes in scope at n, each with its namespace.
func (d *Document) Namespaces(n Node) iter.Seq2[string, string] {
	return func(yield func(prefix, uri string) bool) {
		if !yield("xml", ns.XML) {
			return
		}
		seen := map[string]bool{"xml": true}
		for at := n; at != None; at = d.nodes[at].parent {
			for _, b := range d.bindings[at] {
				if !seen[b.prefix] && b.uri != "" && !yield(b.prefix, b.uri) {
					return
				}
				seen[b.prefix] = true
			}
		}
	}
}

// Attribute returns the attribute of n that has the given name, or None.
func (d *Document) Attribute(n Node, space, local string) Node {
	for a := n + 1; a < d.nodes[n].content; a++ {
		if name := d.Name(a); name.Local == local && name.Space == space {
			return a
		}
	}
	return None
}
