// Package wire compares what two contracts let travel, and judges each difference by its direction.
//
// It walks both contracts in step, and makes a graph with a node for each pair of declarations or
// types that stand in the same place. Each pair is compared once, however many messages share it,
// and recursion is only a cycle. What it finds is then traced back through the graph to the messages.
package wire

import (
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/values"
	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

type comparison struct {
	graph
	was, is *version
	// moves holds the new name of each namespace that was replaced.
	moves  map[string]string
	wanted func(operation string) bool

	spaces valuespace.Cache
	values *values.Comparer

	elementNodes map[pair[*schema.Element]]*node
	familyNodes  map[pair[family]]*node
	typeNodes    map[pair[*schema.Type]]*node
	// These have the changes to the global components that no message names.
	looseElements, looseAttributes looseSet
	looseTypes, addedTypes         *node
}

// Compare lists the changes from was to is. If wanted is set, it lists only those of the operations that it accepts.
func Compare(was, is *wsdl.Contract, wanted func(operation string) bool) []change.Change {
	c := &comparison{
		graph: graph{known: map[findingKey]*finding{}},
		was:   newVersion(was), is: newVersion(is), moves: namespaceMoves(was.Schemas, is.Schemas), wanted: wanted,
		spaces: valuespace.Cache{}, values: values.NewComparer(),
		elementNodes: map[pair[*schema.Element]]*node{}, familyNodes: map[pair[family]]*node{},
		typeNodes: map[pair[*schema.Type]]*node{}, looseTypes: new(node), addedTypes: new(node),
	}
	c.globals()
	c.bindings()
	c.finish()
	return c.changes()
}

func (c *comparison) wants(o *wsdl.Operation) bool { return c.wanted == nil || c.wanted(o.Name.Local) }
