package xpath

import (
	"cmp"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// A path is compiled to stages, each of which maps the nodes of the one before. Most paths are a
// single stage: a chain of steps that is walked depth first, with no sequence in between.

// stage is a chain of steps, or any other expression.
type stage struct {
	chain *step
	other *Code
}

func (c *compiler) path(exprs []syntax.Expr) *Code {
	stages := c.stages(exprs)
	code := stages[0].other
	switch _, fromRoot := exprs[0].(*syntax.Root); {
	case code == nil:
		code = firstChain(stages[0].chain, false)
	case fromRoot && stages[1].chain != nil:
		stages = stages[1:]
		code = firstChain(stages[0].chain, true)
	}
	for _, s := range stages[1:] {
		if s.chain != nil {
			code = chainAfter(code, s.chain)
		} else {
			code = expressionAfter(code, s.other)
		}
	}
	return skipIfAbsent(code, stages)
}

// stages compiles the parts of a path, and joins steps into chains as long as those reach no node twice.
func (c *compiler) stages(exprs []syntax.Expr) []stage {
	var (
		stages  []stage
		last    *step // of the chain that is open
		fansOut bool  // whether that chain can lead to several nodes
	)
	for i := 0; i < len(exprs); i++ {
		s, other := c.pathPart(exprs[i])
		if i+1 < len(exprs) && isAnyDepth(exprs[i]) {
			if descending := descend(exprs[i+1]); descending != nil {
				i++
				s, other = c.descendingPart(descending)
			}
		}
		switch {
		case other != nil:
			stages, last = append(stages, stage{other: other}), nil
			continue
		case last != nil && (!fansOut || s.axis.IsShallow()): // a deeper step could reach one node from several
			last.next = s
		default:
			stages, fansOut = append(stages, stage{chain: s}), false
		}
		last = cmp.Or(s.next, s) // descendingPart can return two steps
		fansOut = fansOut || (s.axis != tree.Self && s.axis != tree.Parent)
	}
	return stages
}

// pathPart compiles what stands between two slashes, to a step or else to other code.
func (c *compiler) pathPart(e syntax.Expr) (*step, *Code) {
	if s, isStep := e.(*syntax.Step); isStep {
		return c.step(s), nil
	}
	return nil, c.compile(e)
}

func isAnyDepth(e syntax.Expr) bool {
	s, isStep := e.(*syntax.Step)
	return isStep && s.Axis == tree.DescendantOrSelf && s.Test.Kind == tree.AnyKind && len(s.Predicates) == 0
}

// descend returns //e as steps along a descendant axis, which need not visit every node. It returns
// nil if there are none such.
func descend(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Step:
		switch {
		case e.Axis == tree.Child:
			return &syntax.Step{Axis: tree.Descendant, Test: e.Test, Predicates: e.Predicates}
		case e.Axis == tree.Attributes && e.Test.Kind == tree.Attribute:
			return &syntax.Step{Axis: tree.Contents, Test: e.Test, Predicates: e.Predicates}
		}
	case *syntax.Binary:
		hasPredicates := func(e syntax.Expr) bool { s, isStep := e.(*syntax.Step); return isStep && len(s.Predicates) > 0 }
		if left, right := descend(e.Left), descend(e.Right); e.Op == syntax.Union && left != nil && right != nil && !hasPredicates(left) && !hasPredicates(right) {
			return &syntax.Binary{Op: syntax.Union, Left: left, Right: right}
		}
	}
	return nil
}

// descendingPart compiles the result of descend. Positions count among siblings, so a step that
// tests them goes back to being two.
func (c *compiler) descendingPart(e syntax.Expr) (*step, *Code) {
	s, other := c.pathPart(e)
	if other != nil || len(s.positional) == 0 {
		return s, other
	}
	if s.axis == tree.Descendant {
		s.axis = tree.Child
	} else {
		s.axis = tree.Attributes
	}
	anyDepth := c.step(syntax.AnyDepth())
	anyDepth.next = s
	return anyDepth, nil
}

// firstChain returns the code for steps that start at the context item, or at its root.
func firstChain(chain *step, fromRoot bool) *Code {
	start := (*Machine).contextNode
	if fromRoot {
		start = (*Machine).contextRoot
	}
	return &Code{
		yields: value.NodeType,
		needs:  chain.needs().and(needs{focus: !fromRoot, root: fromRoot}),
		items: func(m *Machine) value.Sequence {
			base := len(m.Stack)
			doc, n := start(m)
			chain.walk(m, doc, n, allNodes)
			return m.inDocumentOrder(base)
		},
		truth: func(m *Machine) bool {
			doc, n := start(m)
			return chain.walk(m, doc, n, anyNode)
		},
	}
}

// chainAfter returns the code for steps that start at each node of before.
func chainAfter(before *Code, chain *step) *Code {
	code := testOfValue(before, func(m *Machine, origins value.Sequence) bool {
		for i := range origins {
			if doc, n := asNode(&origins[i]); chain.walk(m, doc, n, anyNode) {
				return true
			}
		}
		return false
	})
	code.yields, code.needs = value.NodeType, before.needs.and(chain.needs())
	code.items = func(m *Machine) value.Sequence {
		origins := before.items(m)
		base := len(m.Stack)
		for i := range origins {
			doc, n := asNode(&origins[i])
			if chain.walk(m, doc, n, allNodes); len(m.Stack)-base > 2*doc.Len() {
				m.inDocumentOrder(base) // most are duplicates
			}
		}
		return m.inDocumentOrder(base)
	}
	return code
}

// expressionAfter returns the code for an expression that is evaluated at each node of before.
func expressionAfter(before, e *Code) *Code {
	origins := sequenceCode(value.NodeType, before.needs, func(m *Machine) value.Sequence { return requireNodes(before.items(m)) })
	if before.yields == value.NodeType {
		origins = before
	}
	mapped := mapping(origins, e, false)
	if e.yields.IsAtomic() {
		return mapped
	}
	return sequenceCode(e.yields, mapped.needs, func(m *Machine) value.Sequence {
		items := mapped.items(m)
		for i := range items {
			if items[i].IsNode() != items[0].IsNode() {
				value.Fail("XPTY0018", "a path ends in both nodes and values")
			}
		}
		if len(items) == 0 || !items[0].IsNode() {
			return items
		}
		return m.inDocumentOrder(len(m.Stack) - len(items))
	})
}
