package assertion

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// elementTree implements [predicate.Tree].
type elementTree struct {
	builder tree.Builder
	open    []element
	ended   element
	text    int // bytes of names and values
}

type element struct {
	node   tree.Node
	simple *datatype.Type // the type of its value, if it has one
}

func (t *elementTree) Reset() {
	t.builder.Reset()
	t.open, t.text = t.open[:0], 0
}

// Size allows for the spare room of slices that double.
func (t *elementTree) Size() int { return 2 * (tree.NodeSize*t.builder.Len() + t.text) }

func (t *elementTree) Start(name xmlio.Name, declared []xmlio.Namespace) {
	t.open = append(t.open, element{node: t.builder.StartElement(name.Space, nil, []byte(name.Local), 0)})
	t.text += len(name.Local)
	t.declare(declared)
}

func (t *elementTree) declare(namespaces []xmlio.Namespace) {
	for _, n := range namespaces {
		t.builder.Namespace(n.Prefix, n.URI)
		t.text += tree.NodeSize
	}
}

// spell returns the text of a value, and declares its prefixes on the open element.
func (t *elementTree) spell(v predicate.Value) []byte {
	text, needed := withPrefixes(v, t.builder.Len())
	t.text += len(text)
	t.declare(needed)
	return []byte(text)
}

func (t *elementTree) Attribute(name xmlio.Name, v predicate.Value) {
	t.text += len(name.Local)
	if node := t.builder.Attribute(name.Space, nil, []byte(name.Local), t.spell(v)); v.Type != nil {
		t.builder.SetType(node, v.Type)
	}
}

func (t *elementTree) Text(v predicate.Value) {
	if t.builder.Text(t.spell(v)); v.Type != nil {
		current := &t.open[len(t.open)-1]
		current.simple = v.Type
		t.builder.SetType(current.node, v.Type)
	}
}

func (t *elementTree) Nil() { t.builder.SetNilled(t.open[len(t.open)-1].node) }

func (t *elementTree) End() {
	t.builder.EndElement()
	t.open, t.ended = t.open[:len(t.open)-1], t.open[len(t.open)-1]
}

func (t *elementTree) Holds(compiled predicate.Test) (holds bool, err error) {
	node, fragment := t.ended.node, t.builder.Fragment(t.ended.node)
	var typed value.Sequence
	if t.ended.simple != nil {
		scope := func(prefix string) (string, bool) { return fragment.Namespace(node, prefix) }
		if typed, err = value.Typed(t.ended.simple, fragment.StringValue(node), scope); err != nil {
			return false, err
		}
	}
	return compiled.(test).evaluate(value.Node(fragment, node), typed)
}
