package functions

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func deepEqual(c *Context, args []value.Sequence) value.Sequence {
	return Bool(c.equalSequences(args[0], args[1]))
}

func (c *Context) equalSequences(a, b value.Sequence) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if !c.equalItems(&a[i], &b[i]) {
			return false
		}
	}
	return true
}

func (c *Context) equalItems(a, b *value.Item) bool {
	if !a.IsNode() || !b.IsNode() {
		return c.identical(a, b)
	}
	defer func(top int) { c.Stack = c.Stack[:top] }(len(c.Stack))
	docA, x := a.Node()
	docB, y := b.Node()
	if docA.Kind(x) != docB.Kind(y) || docA.Name(x) != docB.Name(y) || !c.equalSequences(c.attributes(docA, x), c.attributes(docB, y)) {
		return false
	}
	if docA.Kind(x) > tree.Element || docA.Type(x) != nil || docB.Type(y) != nil {
		return c.equalSequences(c.Atomize(c.One(*a)), c.Atomize(c.One(*b)))
	}
	return c.equalSequences(c.content(docA, x), c.content(docB, y))
}

// attributes returns those of n, sorted by name.
func (c *Context) attributes(doc *tree.Document, n tree.Node) value.Sequence {
	base := len(c.Stack)
	for a := doc.First(tree.Attributes, n); a != tree.None; a = doc.Next(tree.Attributes, n, a) {
		c.Push(value.Node(doc, a))
	}
	slices.SortFunc(c.Stack[base:], func(a, b value.Item) int {
		x, y := value.NameOf(a.Node()), value.NameOf(b.Node())
		return cmp.Or(cmp.Compare(x.Local, y.Local), cmp.Compare(x.Space, y.Space))
	})
	return c.Stack[base:]
}

// content returns the children of n that are elements or text.
func (c *Context) content(doc *tree.Document, n tree.Node) value.Sequence {
	base := len(c.Stack)
	for child := doc.First(tree.Child, n); child != tree.None; child = doc.Next(tree.Child, n, child) {
		if doc.Kind(child) <= tree.Text {
			c.Push(value.Node(doc, child))
		}
	}
	return c.Stack[base:]
}
