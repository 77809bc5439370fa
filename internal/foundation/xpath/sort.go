package xpath

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func (c *compiler) sort(e *syntax.Sort) *Code {
	source := c.compile(e.Items)
	keys := make([]*Code, len(e.Keys))
	for i, key := range e.Keys {
		keys[i] = c.conversion(key.Value, &syntax.SequenceType{Item: value.AnyAtomic, Optional: true, Written: "at most one value"}, "a sort key")
	}
	return sequenceCode(source.yields, source.needs.and(needsOf(keys...).withoutFocus()), func(m *Machine) value.Sequence {
		items := source.items(m)
		order, columns := make([]int, len(items)), make([]value.Sequence, len(keys))
		for i := range order {
			order[i] = i
		}
		for k, key := range keys {
			columns[k] = m.sortKeys(items, key)
		}
		slices.SortStableFunc(order, func(a, b int) int {
			for k, column := range columns {
				m.Spend(column[a].Weight())
				if result := compareSortKeys(&column[a], &column[b]); result != 0 && e.Keys[k].Descending {
					return -result
				} else if result != 0 {
					return result
				}
			}
			return 0
		})
		base := len(m.Stack)
		for _, i := range order {
			m.Push(items[i])
		}
		return m.Stack[base:]
	})
}

// sortKeys returns the value of key at each item, which is the zero Item if it has none.
func (m *Machine) sortKeys(items value.Sequence, key *Code) value.Sequence {
	base, outerFocus, outerCurrent := len(m.Stack), m.focus, m.current
	for i := range items {
		m.focus, m.current = focus{items[i], i + 1, len(items)}, items[i]
		if m.collect(key); len(m.Stack) == base+i {
			m.Push(value.Item{})
		}
	}
	m.focus, m.current = outerFocus, outerCurrent
	return m.Stack[base:]
}

// compareSortKeys puts a missing key first, then NaN, and then the others in their order.
func compareSortKeys(a, b *value.Item) int {
	const missing, notANumber, ordinary = 0, 1, 2
	rank := func(key *value.Item) int {
		switch {
		case key.Type() == value.Absent:
			return missing
		case key.IsNaN():
			return notANumber
		}
		return ordinary
	}
	switch {
	case rank(a) != ordinary || rank(b) != ordinary:
		return cmp.Compare(rank(a), rank(b))
	case value.Less.Holds(a, b):
		return -1
	case value.Greater.Holds(a, b):
		return 1
	}
	return 0
}
