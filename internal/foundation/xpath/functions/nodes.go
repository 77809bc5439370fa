package functions

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func nodeFunctions() table {
	node, strs := one(value.NodeType), many(value.String)
	identified := function(value.NodeType, id, strs, node).withDefault(ContextItem)
	return table{
		"root": unary(value.NodeType, value.NodeType, func(item *value.Item) value.Item {
			doc, _ := item.Node()
			return value.Node(doc, doc.Root())
		}).withDefault(ContextItem),
		"nilled": unary(value.Boolean, value.NodeType, func(item *value.Item) value.Item {
			if doc, n := item.Node(); doc.Kind(n) == tree.Element {
				return value.OfBool(doc.Nilled(n))
			}
			return value.Item{}
		}),
		"generate-id": nodeText(value.String, func(doc *tree.Document, n tree.Node) string {
			return fmt.Sprintf("d%dn%d", doc.Serial(), n)
		}),
		"lang":            function(value.Boolean, lang, optional(value.String), node).withDefault(ContextItem),
		"base-uri":        orEmpty(value.AnyURI, baseURI, optional(value.NodeType)).withDefault(ContextItem),
		"document-uri":    unary(value.AnyURI, value.NodeType, func(*value.Item) value.Item { return value.Item{} }), // a document is bytes, from nowhere
		"id":              identified,
		"element-with-id": identified,
		"idref":           function(value.NodeType, idref, strs, node).withDefault(ContextItem),
	}
}

// nodeText returns a function of an optional node, which gives the empty string for none.
func nodeText(result value.Type, of func(*tree.Document, tree.Node) string) *Function {
	return function(result, func(c *Context, args []value.Sequence) value.Sequence {
		if len(args[0]) == 0 {
			return c.One(value.OfText(result, ""))
		}
		return c.One(value.OfText(result, of(args[0][0].Node())))
	}, optional(value.NodeType)).withDefault(ContextItem)
}

// inherited returns the values of an attribute of the xml namespace on a node and its ancestors, innermost first.
func (c *Context) inherited(item *value.Item, local string) (values []string) {
	for doc, n := item.Node(); n != tree.None; n = doc.Parent(n) {
		c.Spend(4)
		if a := doc.Attribute(n, ns.XML, local); a != tree.None {
			values = append(values, doc.StringValue(a))
		}
	}
	return values
}

func lang(c *Context, args []value.Sequence) value.Sequence {
	tags := c.inherited(&args[1][0], "lang")
	return Bool(len(tags) > 0 && strings.HasPrefix(strings.ToLower(tags[0]+"-"), strings.ToLower(c.read(args[0])+"-")))
}

func baseURI(c *Context, args []value.Sequence) (base value.Sequence) {
	for _, uri := range slices.Backward(c.inherited(&args[0][0], "base")) {
		inner := c.One(value.OfText(value.AnyURI, uri))
		if base != nil {
			inner = resolveURI(c, []value.Sequence{inner, base})
		}
		base = inner
	}
	return base
}

// nodesWithWords returns, in document order, the nodes of a type that hold one of the words of
// args[0], in the document of args[1].
func (c *Context) nodesWithWords(args []value.Sequence, ofType func(*tree.Document, tree.Node) bool) (*tree.Document, []tree.Node) {
	wanted := map[string]bool{}
	for word := range xmlchar.Words(c.Join(args[0], " ")) {
		wanted[word] = true
	}
	doc, _ := args[1][0].Node()
	c.Spend(doc.Len())
	var found []tree.Node
	for n := doc.Root(); int(n-doc.Root()) < doc.Len(); n++ {
		if ofType(doc, n) && slices.ContainsFunc(xmlchar.Fields(doc.StringValue(n)), func(word string) bool { return wanted[word] }) {
			found = append(found, n)
		}
	}
	return doc, found
}

func id(c *Context, args []value.Sequence) value.Sequence {
	doc, found := c.nodesWithWords(args, func(doc *tree.Document, n tree.Node) bool {
		return doc.Name(n) == tree.Name{Kind: tree.Attribute, Space: ns.XML, Local: "id"} || (doc.Type(n) != nil && doc.Type(n).Builtin == "ID")
	})
	for i, n := range found {
		if doc.Kind(n) == tree.Attribute {
			found[i] = doc.Parent(n)
		}
	}
	return c.nodes(doc, slices.Compact(found))
}

func idref(c *Context, args []value.Sequence) value.Sequence {
	return c.nodes(c.nodesWithWords(args, func(doc *tree.Document, n tree.Node) bool {
		t := doc.Type(n)
		return t != nil && cmp.Or(t.Item, t).Builtin == "IDREF"
	}))
}

func (c *Context) nodes(doc *tree.Document, nodes []tree.Node) value.Sequence {
	base := len(c.Stack)
	for _, n := range nodes {
		c.Push(value.Node(doc, n))
	}
	return c.Stack[base:]
}
