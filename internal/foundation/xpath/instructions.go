package xpath

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func (c *compiler) sort(e *syntax.Sort) *Code {
	source := c.compile(e.Items)
	keys := make([]*Code, len(e.Keys))
	for i, key := range e.Keys {
		keys[i] = c.conversion(key.Value, &syntax.SequenceType{Item: value.AnyAtomic, Optional: true, Written: "at most one value"}, "a sort key")
	}
	return sequenceCode(source.yields, source.needs.and(needsOf(keys...).within()), func(m *Machine) value.Sequence {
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

// groupsVariable holds the groups of the innermost xsl:analyze-string. No expression can spell its name.
var groupsVariable = syntax.Name{Local: "#groups"}

func (c *compiler) analyzeString(e *syntax.AnalyzeString) *Code {
	segments := c.libraryCall(libraryCallTo("xsl:analyze-string", e.Input, e.Regex, e.Flags), functions.Segments())
	depth, slot := len(c.locals), c.bind(groupsVariable, value.String)
	matching, nonMatching := c.compile(e.Matching), c.compile(e.NonMatching)
	all := c.unbind(depth, segments.needs.and(needsOf(matching, nonMatching).within()))
	return sequenceCode(commonType(matching, nonMatching), all, func(m *Machine) value.Sequence {
		var pieces []value.Sequence // each is its text, and then its groups
		for rest := segments.items(m); len(rest) > 0; {
			end := 2 + rest[0].Int()
			pieces, rest = append(pieces, rest[1:end]), rest[end:]
		}
		base, outerFocus, outerCurrent := len(m.Stack), m.focus, m.current
		for i, piece := range pieces {
			m.focus, m.current = focus{piece[0], i + 1, len(pieces)}, piece[0]
			if m.slots[m.frame+slot].items = piece[1:]; len(piece) > 1 {
				m.collect(matching)
			} else {
				m.collect(nonMatching)
			}
		}
		m.focus, m.current = outerFocus, outerCurrent
		return m.Stack[base:]
	})
}

// regexGroup compiles regex-group(), which gives the empty string for a group that there is not.
func (c *compiler) regexGroup(e *syntax.Call) *Code {
	number := c.conversion(e.Args[0], &syntax.SequenceType{Item: value.Integer, Written: "xs:integer"}, argumentName(e, 0))
	groups := emptyCode()
	if slices.ContainsFunc(c.locals, func(l local) bool { return l.name == groupsVariable }) {
		groups = c.variable(&syntax.Variable{Name: groupsVariable})
	}
	return sequenceCode(value.String, needsOf(number, groups), func(m *Machine) value.Sequence {
		if n, all := number.items(m)[0].Int(), groups.items(m); n >= 0 && n < len(all) {
			return all[n : n+1]
		}
		return m.One(value.OfString(""))
	})
}
