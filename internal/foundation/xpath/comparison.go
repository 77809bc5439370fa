package xpath

import (
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func (c *compiler) comparison(e *syntax.Comparison) *Code {
	relation, left, right := e.Relation, c.compile(e.Left), c.compile(e.Right)
	switch {
	case !e.General:
		return onAtoms(value.Boolean, left, right, func(m *Machine, a, b *value.Item) value.Sequence {
			m.Spend(a.Weight() + b.Weight())
			return functions.Bool(relation.Holds(a, b))
		})
	case c.version1():
		return version1Comparison(relation, left, right)
	case right.constant.Type() == value.String && !relation.IsOrdering():
		return stringComparison(relation, left, right)
	}
	return booleanCode(needsOf(left, right), func(m *Machine) bool {
		top := len(m.Stack)
		a := m.Atomize(left.items(m))
		holds := len(a) > 0 && m.anyPair(a, m.Atomize(right.items(m)), relation, value.Relation.HoldsGenerally)
		m.Stack = m.Stack[:top]
		return holds
	})
}

// anyPair reports whether the relation holds between any item of a and any of b.
func (m *Machine) anyPair(a, b value.Sequence, relation value.Relation, holds func(value.Relation, *value.Item, *value.Item) bool) bool {
	for i := range a {
		for j := range b {
			if m.Spend(a[i].Weight() + b[j].Weight()); holds(relation, &a[i], &b[j]) {
				return true
			}
		}
	}
	return false
}

// stringComparison returns the code for = or != with a string literal, the commonest test in rules.
func stringComparison(relation value.Relation, left, right *Code) *Code {
	literal, equal := right.constant.String(), relation == value.Equal
	return booleanCode(left.needs, func(m *Machine) bool {
		top := len(m.Stack)
		var holds bool
		if items := left.items(m); len(items) == 1 && standsForString(&items[0]) {
			holds = (items[0].String() == literal) == equal
		} else {
			holds = m.anyPair(m.Atomize(items), right.items(m), relation, value.Relation.HoldsGenerally)
		}
		m.Stack = m.Stack[:top]
		return holds
	})
}

// standsForString reports whether an item's string value is what converting it to xs:string would give.
func standsForString(item *value.Item) bool {
	if item.IsNode() {
		doc, n := item.Node()
		return doc.Type(n) == nil && !doc.Nilled(n)
	}
	return item.Type().IsText()
}

func version1Comparison(relation value.Relation, left, right *Code) *Code {
	isBoolean := func(items value.Sequence) bool { return len(items) == 1 && items[0].Type() == value.Boolean }
	return booleanCode(needsOf(left, right), func(m *Machine) bool {
		top := len(m.Stack)
		a, b := left.items(m), right.items(m)
		if isBoolean(a) || isBoolean(b) {
			a, b = functions.Bool(value.Truth(a)), functions.Bool(value.Truth(b))
		}
		holds := m.anyPair(m.Atomize(a), m.Atomize(b), relation, holdsInVersion1)
		m.Stack = m.Stack[:top]
		return holds
	})
}

func holdsInVersion1(relation value.Relation, a, b *value.Item) bool {
	if relation.IsOrdering() || a.Type().IsNumeric() || b.Type().IsNumeric() {
		x, y := value.OfDouble(value.ToDouble(a)), value.OfDouble(value.ToDouble(b))
		return relation.Holds(&x, &y)
	}
	return relation.HoldsGenerally(a, b)
}
