package functions

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func nameFunctions() table {
	optStr, element := optional(value.String), one(value.NodeType)
	element.Node.Kind, element.Written = tree.Element, "element()"
	return table{
		"name":          nodeText(value.String, (*tree.Document).LexicalName),
		"local-name":    nodeText(value.String, func(doc *tree.Document, n tree.Node) string { return doc.Name(n).Local }),
		"namespace-uri": nodeText(value.AnyURI, func(doc *tree.Document, n tree.Node) string { return doc.Name(n).Space }),
		"node-name": unary(value.QName, value.NodeType, func(item *value.Item) value.Item {
			if name := value.NameOf(item.Node()); name.Local != "" {
				return value.OfName(name)
			}
			return value.Item{}
		}).withDefault(ContextItem),
		"QName": function(value.QName, func(c *Context, args []value.Sequence) value.Sequence {
			space := text(args[0])
			return c.resolve(text(args[1]), func(string) (string, bool) { return space, space != "" })
		}, optStr, one(value.String)),
		"resolve-QName": orEmpty(value.QName, func(c *Context, args []value.Sequence) value.Sequence {
			doc, n := args[1][0].Node()
			return c.resolve(text(args[0]), func(prefix string) (string, bool) { return doc.Namespace(n, prefix) })
		}, optStr, element),
		"prefix-from-QName":     unary(value.String, value.QName, func(item *value.Item) value.Item { return ncName(item.Name().Prefix) }),
		"local-name-from-QName": unary(value.String, value.QName, func(item *value.Item) value.Item { return ncName(item.Name().Local) }),
		"namespace-uri-from-QName": unary(value.AnyURI, value.QName, func(item *value.Item) value.Item {
			return value.OfText(value.AnyURI, item.Name().Space)
		}),
		"namespace-uri-for-prefix": function(value.AnyURI, namespaceForPrefix, optStr, element),
		"in-scope-prefixes":        function(value.String, inScopePrefixes, element),
	}
}

// ncName returns an xs:NCName, or the zero Item for the empty string.
func ncName(s string) value.Item {
	if s == "" {
		return value.Item{}
	}
	item := value.OfString(s)
	return value.Cast(&item, value.TypeNamed("NCName"), nil)
}

func (c *Context) resolve(lexical string, scope datatype.Scope) value.Sequence {
	c.Spend(20 + len(lexical))
	name, ok := value.ResolveName(xmlchar.Trim(lexical), scope)
	if !ok {
		value.Fail("FOCA0002", "%s is not a name whose prefix is declared", value.Quote(lexical))
	}
	return c.One(value.OfName(name))
}

func namespaceForPrefix(c *Context, args []value.Sequence) value.Sequence {
	doc, n := args[1][0].Node()
	for prefix, uri := range doc.Namespaces(n) {
		if c.Spend(4); prefix == text(args[0]) {
			return c.One(value.OfText(value.AnyURI, uri))
		}
	}
	return nil
}

func inScopePrefixes(c *Context, args []value.Sequence) value.Sequence {
	base := len(c.Stack)
	doc, n := args[0][0].Node()
	for prefix := range doc.Namespaces(n) {
		c.Push(value.OfString(prefix))
	}
	return c.Stack[base:]
}
