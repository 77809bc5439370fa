package xpath

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// key is one xsl:key. Several can have the same name.
type key struct {
	name       syntax.Name
	match, use *syntax.Source

	nodes, values *Code
	frame         frameSize
}

// keyUse names the index of a key for one document.
type keyUse struct {
	name syntax.Name
	doc  *tree.Document
}

type keyEntry struct {
	value value.Item
	node  tree.Node
}

type keyIndex map[value.Key][]keyEntry

// DefineKey declares a key. match comes from syntax.ParsePattern.
func (p *Program) DefineKey(name syntax.Name, match, use *syntax.Source) {
	p.keys = append(p.keys, &key{name: name, match: match, use: use})
}

func (k *key) compile(scope *Scope) {
	c := compiler{scope: scope}
	k.nodes, k.values = c.compile(k.match), c.compile(keyValues(k.use, k.use.Options))
	k.frame = c.frame
}

// keyValues returns the expression for the values that e gives to a key, or looks up in one.
func keyValues(e syntax.Expr, options syntax.Options) syntax.Expr {
	atomize := "data"
	if options.Version1 {
		atomize = "string"
	}
	return &syntax.Source{Options: options, Body: &syntax.Binary{Op: syntax.Map, Left: e, Right: syntax.LibraryCall(atomize)}}
}

func (c *compiler) keyCall(e *syntax.Call) *Code {
	written := c.compile(e.Args[0]).constant
	name, err := syntax.ParseName(written.String(), c.source.Options)
	if err != nil {
		c.fail(e.Offset, "the first argument of key() must be a constant name")
	}
	if !slices.ContainsFunc(c.scope.program.keys, func(k *key) bool { return k.name == name }) {
		c.fail(e.Offset, "the key %s is not declared", written.String())
	}
	values := mapping(c.compile(e.Args[1]), c.compile(keyValues(&syntax.ContextItem{}, c.source.Options)), false)
	top := c.compile(&syntax.Root{})
	if len(e.Args) == 3 {
		top = c.conversion(e.Args[2], &syntax.SequenceType{Item: value.NodeType, Written: "node()"}, argumentName(e, 2))
	}
	return sequenceCode(value.NodeType, needsOf(values, top).and(needs{document: true}), func(m *Machine) value.Sequence {
		doc, within := top.items(m)[0].Node()
		index, wanted := m.keyIndex(name, doc), values.items(m)
		base := len(m.Stack)
		for i := range wanted {
			for _, entry := range index[wanted[i].Key(value.Double)] {
				m.Spend(wanted[i].Weight())
				if entry.node >= within && int(entry.node-within) < doc.Size(within) && value.Same(&entry.value, &wanted[i]) {
					m.Push(value.Node(doc, entry.node))
				}
			}
		}
		return m.inDocumentOrder(base)
	})
}

// keyIndex returns the index of a key, and builds it on first use.
func (m *Machine) keyIndex(name syntax.Name, doc *tree.Document) keyIndex {
	if index := m.keys[keyUse{name, doc}]; index != nil {
		return index
	}
	index := keyIndex{}
	for _, k := range m.program.keys {
		if k.name != name {
			continue
		}
		for _, item := range m.callAt(value.Node(doc, doc.Root()), k.frame, k.nodes, nil) {
			top := len(m.Stack)
			_, n := asNode(&item)
			for _, v := range m.callAt(item, k.frame, k.values, nil) {
				m.Spend(50 + v.Weight())
				index[v.Key(value.Double)] = append(index[v.Key(value.Double)], keyEntry{v, n})
			}
			m.Stack = m.Stack[:top]
		}
	}
	if m.keys == nil {
		m.keys = map[keyUse]keyIndex{}
	}
	m.keys[keyUse{name, doc}] = index
	return index
}
