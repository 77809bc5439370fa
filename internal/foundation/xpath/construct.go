package xpath

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// What a new tree, each node in it, and a lone text node cost in steps. These bound memory more than time.
const (
	treeCost = 500
	nodeCost = 250
	textCost = 50
)

func (c *compiler) text(e *syntax.Text) *Code {
	content := c.compile(e.Content)
	return sequenceCode(value.NodeType, content.needs, func(m *Machine) value.Sequence {
		m.Spend(textCost)
		doc := tree.OfText(joinContent(m, content.items(m), e.Separator))
		return m.One(value.Node(doc, doc.Root()))
	})
}

func isTextNode(item *value.Item) bool {
	if !item.IsNode() {
		return false
	}
	doc, n := item.Node()
	return doc.Kind(n) == tree.Text
}

// joinContent returns the text that XSLT makes of items. An empty text node counts for nothing,
// and no separator goes between two text nodes.
func joinContent(m *Machine, items value.Sequence, separator string) string {
	base, afterText := len(m.Stack), false
	for i := range items {
		isText := isTextNode(&items[i])
		if isText && items[i].String() == "" {
			continue
		}
		if len(m.Stack) > base && (!afterText || !isText) {
			m.Push(value.OfString(separator))
		}
		m.Push(items[i])
		afterText = isText
	}
	return m.Join(m.Stack[base:], "")
}

func (c *compiler) construct(e *syntax.Construct) *Code {
	write, needs := c.content(e)
	return sequenceCode(value.NodeType, needs, func(m *Machine) value.Sequence {
		m.Spend(treeCost)
		w := treeWriter{machine: m}
		w.builder.Reset()
		var root tree.Node // nodes are numbered in order, from the document node
		switch e.Kind {
		case tree.Attribute: // a builder needs an element to put it on
			w.element(value.Name{Local: "holder"}, func() { write(&w) })
			root = 2
		case tree.Element:
			write(&w)
			root = 1
		default:
			write(&w)
		}
		w.builder.Document()
		return m.One(value.Node(w.builder.Fragment(root), root))
	})
}

// content compiles e to a function that adds its value to a tree. Nested constructors write to that
// same tree, so their nodes are not copied at each level.
func (c *compiler) content(e syntax.Expr) (write func(*treeWriter), all needs) {
	defer c.nest()()
	switch e := e.(type) {
	case *syntax.Sequence:
		parts := make([]func(*treeWriter), len(e.Items))
		for i, item := range e.Items {
			var part needs
			parts[i], part = c.content(item)
			all = all.and(part)
		}
		return func(w *treeWriter) {
			for _, part := range parts {
				part(w)
			}
		}, all
	case *syntax.Construct:
		if e.Kind == tree.DocumentNode {
			return c.content(e.Content)
		}
		c.scope.program.hasOtherDocuments = true
		if e.Kind == tree.Attribute {
			text := c.compile(e.Content)
			return func(w *treeWriter) { w.attribute(e.Name, w.machine.Join(text.items(w.machine), "")) }, text.needs
		}
		inner, needs := c.content(e.Content)
		return func(w *treeWriter) { w.element(e.Name, func() { inner(w) }) }, needs
	}
	code := c.compile(e)
	return func(w *treeWriter) {
		top := len(w.machine.Stack)
		for _, item := range code.items(w.machine) {
			w.item(&item)
		}
		w.machine.Stack = w.machine.Stack[:top]
	}, code.needs
}

// treeWriter builds a tree by XSLT's rules for the content of a node.
type treeWriter struct {
	machine *Machine
	builder tree.Builder
	// inStartTag reports whether the open element has no children yet. Until then its attributes
	// wait, since a later one replaces an earlier one of the same name.
	inStartTag bool
	attributes []attribute
	afterValue bool // whether the latest item was an atomic value
}

type attribute struct {
	name value.Name
	text string
}

func (w *treeWriter) attribute(name value.Name, text string) {
	if !w.inStartTag {
		value.Fail("XTDE0410", "the attribute %s must be in an element, before its children", name.Local)
	}
	w.machine.Spend(nodeCost + len(text) + len(w.attributes))
	w.attributes = slices.DeleteFunc(w.attributes, func(a attribute) bool { return a.name.Local == name.Local && a.name.Space == name.Space })
	w.attributes = append(w.attributes, attribute{name, text})
}

func (w *treeWriter) endStartTag() {
	for _, a := range w.attributes {
		w.builder.Attribute(a.name.Space, []byte(a.name.Prefix), []byte(a.name.Local), []byte(a.text))
	}
	w.attributes, w.inStartTag, w.afterValue = w.attributes[:0], false, false
}

func (w *treeWriter) element(name value.Name, writeContent func()) {
	w.machine.Spend(nodeCost)
	w.endStartTag()
	w.builder.StartElement(name.Space, []byte(name.Prefix), []byte(name.Local), 0)
	w.inStartTag = true
	writeContent()
	w.endStartTag()
	w.builder.EndElement()
}

// leaf accounts for a child that holds text, and returns that as the builder takes it.
func (w *treeWriter) leaf(text string) []byte {
	w.machine.Spend(nodeCost + len(text))
	w.endStartTag()
	return []byte(text)
}

func (w *treeWriter) text(text string) {
	if text != "" {
		w.builder.Text(w.leaf(text))
	}
}

// item adds a copy of a node, or an atomic value as text. A space goes between two such values.
func (w *treeWriter) item(item *value.Item) {
	if w.machine.Spend(1); item.IsNode() {
		w.copyNode(item.Node())
	} else if w.afterValue {
		w.text(" " + item.String())
	} else {
		w.text(item.String())
	}
	w.afterValue = !item.IsNode()
}

func (w *treeWriter) copyNode(doc *tree.Document, n tree.Node) {
	copyContent := func() {
		for _, axis := range []tree.Axis{tree.Attributes, tree.Child} {
			for inner := doc.First(axis, n); inner != tree.None; inner = doc.Next(axis, n, inner) {
				w.copyNode(doc, inner)
			}
		}
	}
	name := value.NameOf(doc, n)
	switch doc.Kind(n) {
	case tree.Element:
		w.element(name, copyContent)
	case tree.Attribute:
		w.attribute(name, doc.StringValue(n))
	case tree.Text:
		w.text(doc.StringValue(n))
	case tree.Comment:
		w.builder.Comment(w.leaf(doc.StringValue(n)))
	case tree.Instruction:
		w.builder.Instruction([]byte(name.Local), w.leaf(doc.StringValue(n)))
	default:
		copyContent()
	}
}
