package xpath

import (
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// mayBeNumber reports whether a predicate can be a number, which selects by position.
func mayBeNumber(predicate *Code) bool {
	t := predicate.yields
	return t == value.Absent || t == value.AnyAtomic || t.DerivesFrom(value.Numeric)
}

// isPositional reports whether a predicate can depend on the position of what it judges.
func isPositional(predicate *Code) bool { return predicate.needs.position || mayBeNumber(predicate) }

// selects reports whether a predicate holds at the focus.
func (m *Machine) selects(predicate *Code) bool {
	if m.Spend(1); !mayBeNumber(predicate) {
		return predicate.truth(m)
	}
	top := len(m.Stack)
	items := predicate.items(m)
	m.Stack = m.Stack[:top]
	if len(items) == 1 && items[0].Type().IsNumeric() {
		return items[0].Float() == float64(m.focus.position)
	}
	return value.Truth(items)
}

func filter(base, predicate *Code) *Code {
	isUniform := !predicate.needs.focus && !predicate.needs.position && !predicate.needs.root
	return sequenceCode(base.yields, base.needs.and(predicate.needs.withoutFocus()), func(m *Machine) value.Sequence {
		items := base.items(m)
		if isUniform && len(items) > 0 {
			return filterUniformly(items, predicate.items(m))
		}
		start, outer := len(m.Stack), m.focus
		for i := range items {
			if m.focus = (focus{items[i], i + 1, len(items)}); m.selects(predicate) {
				m.Push(items[i])
			}
		}
		m.focus = outer
		return m.Stack[start:]
	})
}

// filterUniformly applies a predicate that has the same value for every item, as in $digits[$i].
func filterUniformly(items, predicate value.Sequence) value.Sequence {
	if len(predicate) == 1 && predicate[0].Type().IsNumeric() {
		if at := predicate[0].Float(); at >= 1 && at <= float64(len(items)) && at == math.Trunc(at) {
			return items[int(at)-1 : int(at)]
		}
		return nil
	}
	if value.Truth(predicate) {
		return items
	}
	return nil
}

// patternPredicate compiles a predicate of a pattern, in which current() is the node that it judges.
func (c *compiler) patternPredicate(e *syntax.PatternPredicate) *Code {
	body := c.compile(e.Body)
	if body.needs.current && !e.Final {
		c.fail(0, "in a pattern, current() is supported only in the last step")
	}
	all := body.needs
	all.focus, all.position, all.current = true, isPositional(body), false
	return booleanCode(all, func(m *Machine) (holds bool) {
		outer := m.current
		m.current = m.focus.item
		err := m.try(func() { holds = m.selects(body) })
		m.current = outer
		return holds && err == nil
	})
}
