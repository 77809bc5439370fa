package xpath

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func (c *compiler) binary(e *syntax.Binary) *Code {
	left, right := c.compile(e.Left), c.compile(e.Right)
	both := needsOf(left, right)
	switch e.Op {
	case syntax.Or:
		return booleanCode(both, func(m *Machine) bool { return left.truth(m) || right.truth(m) })
	case syntax.And:
		return booleanCode(both, func(m *Machine) bool { return left.truth(m) && right.truth(m) })
	case syntax.Is:
		return nodeComparison(left, right, 0)
	case syntax.Precedes:
		return nodeComparison(left, right, -1)
	case syntax.Follows:
		return nodeComparison(left, right, 1)
	case syntax.To:
		return integerRange(left, right)
	case syntax.Union:
		if !both.varies() {
			left, right = left.Once(), right.Once()
		}
		return c.scope.program.memoized(union(left, right))
	case syntax.Intersect, syntax.Except:
		return c.scope.program.memoized(overlap(left, right, e.Op == syntax.Intersect))
	}
	return mapping(left, right, e.Op == syntax.ForEach)
}

// single returns the item of an operand that must have at most one, or nil.
func single(items value.Sequence) *value.Item {
	switch len(items) {
	case 0:
		return nil
	case 1:
		return &items[0]
	}
	value.Fail("XPTY0004", "an operand must be one value, but is %s", functions.Describe(items))
	return nil
}

// atom returns the atomic value of an operand, or nil if it is empty.
func (m *Machine) atom(operand *Code) *value.Item { return single(m.Atomize(operand.items(m))) }

// onAtoms returns the code for an operator on two atomic values, which is empty if either is.
func onAtoms(yields value.Type, left, right *Code, apply func(m *Machine, a, b *value.Item) value.Sequence) *Code {
	return sequenceCode(yields, needsOf(left, right), func(m *Machine) value.Sequence {
		if a := m.atom(left); a != nil {
			if b := m.atom(right); b != nil {
				return apply(m, a, b)
			}
		}
		return nil
	})
}

// number compiles an operand of arithmetic, which in XPath 1.0 is always one xs:double.
func (c *compiler) number(e syntax.Expr) *Code {
	operand := c.compile(e)
	if !c.version1() {
		return operand
	}
	return sequenceCode(value.Double, operand.needs, func(m *Machine) value.Sequence {
		return m.One(value.OfDouble(m.Number(operand.items(m))))
	})
}

func (c *compiler) arithmetic(e *syntax.Arithmetic) *Code {
	op := e.Op
	return onAtoms(value.Absent, c.number(e.Left), c.number(e.Right), func(m *Machine, a, b *value.Item) value.Sequence {
		return m.One(m.Compute(op, a, b))
	})
}

func (c *compiler) sign(e *syntax.Sign) *Code {
	operand := c.number(e.Operand)
	numeric := syntax.SequenceType{Item: value.Numeric, Optional: true, Written: "one number"}
	return sequenceCode(value.Numeric, operand.needs, func(m *Machine) value.Sequence {
		items := m.Convert(operand.items(m), &numeric, "the operand of a sign")
		if len(items) == 0 || !e.Negative {
			return items
		}
		return m.One(value.Negate(&items[0]))
	})
}

func integerRange(left, right *Code) *Code {
	integer := syntax.SequenceType{Item: value.Integer, Written: "xs:integer"}
	return onAtoms(value.Integer, left, right, func(m *Machine, a, b *value.Item) value.Sequence {
		from := m.Convert(m.One(*a), &integer, "the start of a range")[0].Number()
		to := m.Convert(m.One(*b), &integer, "the end of a range")[0].Number()
		base := len(m.Stack)
		for n := from; n.Compare(to) <= 0; n = n.Add(value.Whole(1)) {
			item := value.OfNumber(value.Integer, n)
			m.Spend(item.Weight())
			m.Push(item)
		}
		return m.Stack[base:]
	})
}

func nodeComparison(left, right *Code, order int) *Code {
	return sequenceCode(value.Boolean, needsOf(left, right), func(m *Machine) value.Sequence {
		a, b := single(requireNodes(left.items(m))), single(requireNodes(right.items(m)))
		if a == nil || b == nil {
			return nil
		}
		return functions.Bool(cmp.Compare(value.DocumentOrder(a, b), 0) == order)
	})
}

func requireNodes(items value.Sequence) value.Sequence {
	for i := range items {
		asNode(&items[i])
	}
	return items
}

func union(left, right *Code) *Code {
	code := sequenceCode(value.NodeType, needsOf(left, right), func(m *Machine) value.Sequence {
		base := len(m.Stack)
		m.collect(left)
		m.collect(right)
		requireNodes(m.Stack[base:])
		return m.inDocumentOrder(base)
	})
	if commonType(left, right) == value.NodeType {
		code.truth = func(m *Machine) bool { return left.truth(m) || right.truth(m) }
	}
	return code
}

// overlap returns the code for the nodes of left that are, or are not, among those of right.
func overlap(left, right *Code, among bool) *Code {
	return sequenceCode(value.NodeType, needsOf(left, right), func(m *Machine) value.Sequence {
		base := len(m.Stack)
		m.collect(right)
		requireNodes(m.Stack[base:])
		others := m.inDocumentOrder(base)
		candidates := requireNodes(left.items(m))
		base = len(m.Stack)
		for i := range candidates {
			m.Spend(4)
			if _, found := slices.BinarySearchFunc(others, candidates[i], byDocumentOrder); found == among {
				m.Push(candidates[i])
			}
		}
		return m.inDocumentOrder(base)
	})
}

func byDocumentOrder(a, b value.Item) int { return value.DocumentOrder(&a, &b) }

// inDocumentOrder sorts the nodes on the stack from base on, drops the duplicates, and returns the rest.
func (m *Machine) inDocumentOrder(base int) value.Sequence {
	nodes := m.Stack[base:]
	for i := 1; i < len(nodes); i++ {
		if value.DocumentOrder(&nodes[i-1], &nodes[i]) >= 0 {
			m.Spend(8 * len(nodes))
			slices.SortFunc(nodes, byDocumentOrder)
			nodes = slices.CompactFunc(nodes, func(a, b value.Item) bool { return byDocumentOrder(a, b) == 0 })
			m.Stack = m.Stack[:base+len(nodes)]
			break
		}
	}
	return nodes
}

// mapping returns the code that evaluates right at each item of left.
func mapping(left, right *Code, setsCurrent bool) *Code {
	all := left.needs.and(right.needs.withoutFocus())
	return sequenceCode(right.yields, all, func(m *Machine) value.Sequence {
		items := left.items(m)
		base, outerFocus, outerCurrent := len(m.Stack), m.focus, m.current
		for i := range items {
			m.Spend(2)
			if m.focus = (focus{items[i], i + 1, len(items)}); setsCurrent {
				m.current = items[i]
			}
			m.collect(right)
		}
		m.focus, m.current = outerFocus, outerCurrent
		return m.Stack[base:]
	})
}
