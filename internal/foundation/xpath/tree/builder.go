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
	clear(d.nilled)
	d.columns = columns{d.kinds[:0], d.nodes[:0], d.branches[:0], d.spans[:0]}
	d.add(DocumentNode, None, span{}, 0)
	d.types, d.serial, b.open = d.types[:0], serials.Add(1), 0
	d.links, b.links = d.links[:0], b.links[:0]
	b.text.Reset()
	b.values.Reset()
}

// Grow makes room for the given numbers of nodes and bytes of text, which spares a large document much copying.
func (b *Builder) Grow(nodes, text int) {
	d := &b.doc
	d.columns = columns{slices.Grow(d.kinds, nodes), slices.Grow(d.nodes, nodes), slices.Grow(d.branches, nodes), slices.Grow(d.spans, nodes)}
	d.links = slices.Grow(d.links, nodes/3)
	b.text.Grow(text)
}

// Len returns the number of nodes so far.
func (b *Builder) Len() int { return len(b.doc.nodes) }

// add appends a node that has no attributes or children yet.
func (c *columns) add(kind Kind, parent Node, text span, offset int) Node {
	n := Node(len(c.nodes))
	c.kinds = append(c.kinds, kind)
	c.nodes = append(c.nodes, record{parent: parent, content: n + 1, end: n + 1, offset: offset})
	c.branches = append(c.branches, branch{})
	c.spans = append(c.spans, text)
	return n
}

// addLeaf appends a node to the open one, and its text to store.
func (b *Builder) addLeaf(kind Kind, store *strings.Builder, text []byte) Node {
	store.Write(text)
	return b.doc.add(kind, b.open, span{store.Len() - len(text), store.Len()}, b.doc.nodes[b.open].offset)
}

// name gives n its name, and enters it in the index.
func (b *Builder) name(n Node, space string, prefix, local []byte) {
	names, kind := b.doc.names, b.doc.kinds[n]
	b.doc.nodes[n].spelling = names.intern(kind, space, prefix, local)
	id := b.doc.NameID(n)
	if kind != Attribute {
		b.links = append(b.links, link(id, n))
	}
	entry := &names.entries[id]
	if entry.first == 0 {
		entry.first, names.used = n, append(names.used, id)
	} else {
		b.doc.branches[entry.last].namesake = n
	}
	entry.last = n
}

// StartElement opens an element. [Document.Offset] gives offset back.
func (b *Builder) StartElement(space string, prefix, local []byte, offset int) Node {
	b.open = b.doc.add(Element, b.open, span{b.text.Len(), b.text.Len()}, offset)
	b.name(b.open, space, prefix, local)
	return b.open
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
	n := b.addLeaf(Attribute, &b.values, value)
	b.doc.nodes[b.open].content = n + 1
	b.name(n, space, prefix, local)
	return n
}

// Text adds character data, and joins it to any that comes just before.
func (b *Builder) Text(text []byte) {
	if len(text) == 0 {
		return
	}
	if last := b.Len() - 1; b.doc.kinds[last] == Text && b.doc.nodes[last].parent == b.open {
		b.text.Write(text)
		b.doc.spans[last].to = b.text.Len()
		return
	}
	b.addLeaf(Text, &b.text, text)
}

// Comment adds a comment.
func (b *Builder) Comment(text []byte) { b.addLeaf(Comment, &b.values, text) }

// Instruction adds a processing instruction.
func (b *Builder) Instruction(target, text []byte) {
	b.name(b.addLeaf(Instruction, &b.values, text), "", nil, target)
}

// EndElement closes the open element.
func (b *Builder) EndElement() {
	d, n := &b.doc, b.open
	d.nodes[n].end, d.spans[n].to, b.open = Node(b.Len()), b.text.Len(), d.nodes[n].parent
	first := len(b.links)
	for first > 0 && b.links[first-1].Node() > n {
		first--
	}
	slices.Sort(b.links[first:])
	d.branches[n].firstLink = int32(len(d.links))
	d.links, b.links = append(d.links, b.links[first:]...), b.links[:first]
	d.branches[n].endLink = int32(len(d.links))
}

// SetType gives an element or an attribute the simple type of its value.
func (b *Builder) SetType(n Node, t *datatype.Type) {
	for len(b.doc.types) <= int(n) {
		b.doc.types = append(b.doc.types, nil)
	}
	b.doc.types[n] = t
}

// SetNilled marks an element as nil, so that its typed value is empty.
func (b *Builder) SetNilled(n Node) {
	if b.doc.nilled == nil {
		b.doc.nilled = map[Node]bool{}
	}
	b.doc.nilled[n] = true
}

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
	return &Document{text: text, names: noNames, serial: serials.Add(1), columns: columns{
		kinds: []Kind{Text}, nodes: []record{{parent: None, content: 1, end: 1}}, branches: []branch{{}}, spans: []span{{0, len(text)}},
	}}
}
