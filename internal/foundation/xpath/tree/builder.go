package tree

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

var serials atomic.Uint64

// Builder builds a document from its parts, in order. Call Reset before each document.
type Builder struct {
	doc          Document
	open         Node   // the innermost node that has not ended
	links        []Link // to the children of the nodes that have not ended
	text, values strings.Builder
}

// Reset starts a document. It reuses the memory of the previous one, which must no longer be used.
func (b *Builder) Reset() {
	d := &b.doc
	if d.names == nil || len(d.names.spellings) > maxKeptNames {
		d.names = newNameTable()
	}
	d.names.forgetNodes()
	clear(d.bindings)
	d.nodes = append(d.nodes[:0], record{kind: DocumentNode, parent: None, content: 1})
	d.types, d.serial, b.open = d.types[:0], serials.Add(1), 0
	d.links, b.links = d.links[:0], b.links[:0]
	b.text.Reset()
	b.values.Reset()
}

// Grow makes room for the given numbers of nodes and bytes of text, which spares a large document much copying.
func (b *Builder) Grow(nodes, text int) {
	b.doc.nodes = slices.Grow(b.doc.nodes, nodes)
	b.doc.links = slices.Grow(b.doc.links, nodes/3)
	b.text.Grow(text)
}

// Len returns the number of nodes so far.
func (b *Builder) Len() int { return len(b.doc.nodes) }

// add appends a node to the open one.
func (b *Builder) add(kind Kind, from, to int) Node {
	n := Node(len(b.doc.nodes))
	parent := &b.doc.nodes[b.open]
	if kind == Attribute {
		parent.content = n + 1
	}
	b.doc.nodes = append(b.doc.nodes, record{kind: kind, parent: b.open, content: n + 1, end: n + 1, from: from, to: to, offset: parent.offset})
	return n
}

// addValue appends a node whose text is no part of its parent's string value.
func (b *Builder) addValue(kind Kind, text []byte) Node {
	b.values.Write(text)
	return b.add(kind, b.values.Len()-len(text), b.values.Len())
}

// name gives n its name, and enters it in the index.
func (b *Builder) name(n Node, space string, prefix, local []byte) {
	names, r := b.doc.names, &b.doc.nodes[n]
	r.spelling = names.intern(r.kind, space, prefix, local)
	r.name = names.spellings[r.spelling].name
	if r.kind != Attribute {
		b.links = append(b.links, link(r.name, n))
	}
	entry := &names.entries[r.name]
	if entry.first == 0 {
		entry.first, names.used = n, append(names.used, r.name)
	} else {
		b.doc.nodes[entry.last].namesake = n
	}
	entry.last = n
}

// StartElement opens an element. [Document.Offset] gives offset back.
func (b *Builder) StartElement(space string, prefix, local []byte, offset int) Node {
	n := b.add(Element, b.text.Len(), b.text.Len())
	b.name(n, space, prefix, local)
	b.doc.nodes[n].offset, b.open = offset, n
	return n
}

// Namespace declares a prefix on the open element.
func (b *Builder) Namespace(prefix, uri string) {
	if b.doc.bindings == nil {
		b.doc.bindings = map[Node][]binding{}
	}
	b.doc.bindings[b.open] = append(b.doc.bindings[b.open], binding{prefix, uri})
}

// Attribute adds an attribute to the open element, which must have no children yet.
func (b *Builder) Attribute(space string, prefix, local, value []byte) Node {
	n := b.addValue(Attribute, value)
	b.name(n, space, prefix, local)
	return n
}

// Text adds character data, and joins it to any that comes just before.
func (b *Builder) Text(text []byte) {
	if len(text) == 0 {
		return
	}
	b.text.Write(text)
	if last := &b.doc.nodes[len(b.doc.nodes)-1]; last.kind == Text && last.parent == b.open {
		last.to = b.text.Len()
		return
	}
	b.add(Text, b.text.Len()-len(text), b.text.Len())
}

// Comment adds a comment.
func (b *Builder) Comment(text []byte) { b.addValue(Comment, text) }

// Instruction adds a processing instruction.
func (b *Builder) Instruction(target, text []byte) {
	b.name(b.addValue(Instruction, text), "", nil, target)
}

// EndElement closes the open element.
func (b *Builder) EndElement() {
	r := &b.doc.nodes[b.open]
	r.end, r.to = Node(len(b.doc.nodes)), b.text.Len()
	first := len(b.links)
	for first > 0 && b.links[first-1].Node() > b.open {
		first--
	}
	slices.Sort(b.links[first:])
	r.firstLink = int32(len(b.doc.links))
	b.doc.links, b.links = append(b.doc.links, b.links[first:]...), b.links[:first]
	r.endLink, b.open = int32(len(b.doc.links)), r.parent
}

// SetType gives an element or an attribute the simple type of its value.
func (b *Builder) SetType(n Node, t *datatype.Type) {
	for len(b.doc.types) <= int(n) {
		b.doc.types = append(b.doc.types, nil)
	}
	b.doc.types[n] = t
}

// SetNilled marks an element as nil, so that its typed value is empty.
func (b *Builder) SetNilled(n Node) { b.doc.nodes[n].nilled = true }

// Document ends the document and returns it. Every element must have ended.
func (b *Builder) Document() *Document {
	if b.open == 0 {
		b.EndElement()
	}
	return b.Fragment(0)
}

// Fragment returns a tree whose root is n, which must have ended. It copies no node, and building
// can go on afterwards.
func (b *Builder) Fragment(n Node) *Document {
	d := b.doc
	d.root, d.text, d.values = n, b.text.String(), b.values.String()
	return &d
}

var noNames = newNameTable()

// OfText returns a tree that is one text node.
func OfText(text string) *Document {
	return &Document{root: 1, text: text, names: noNames, serial: serials.Add(1), nodes: []record{
		{kind: DocumentNode, parent: None, content: 1, end: 2, to: len(text)},
		{kind: Text, content: 2, end: 2, to: len(text)},
	}}
}
