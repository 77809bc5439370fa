package xpath

import (
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func (c *compiler) typeOperation(e *syntax.TypeOperation) *Code {
	t := &e.Type
	if e.Op == syntax.ConvertTo {
		return c.conversion(e.Operand, t, "a value")
	}
	operand := c.compile(e.Operand)
	switch e.Op {
	case syntax.InstanceOf:
		return testOfValue(operand, func(m *Machine, items value.Sequence) bool {
			m.Spend(len(items))
			return functions.InstanceOf(items, t)
		})
	case syntax.TreatAs:
		return sequenceCode(t.Item, operand.needs, func(m *Machine) value.Sequence {
			items := operand.items(m)
			if m.Spend(len(items)); !functions.InstanceOf(items, t) {
				value.Fail("XPDY0050", "cannot treat %s as %s", functions.Describe(items), t.Written)
			}
			return items
		})
	case syntax.CastableAs:
		scope := c.source.Resolve
		return testOfValue(operand, func(m *Machine, items value.Sequence) bool {
			if items = m.Atomize(items); len(items) != 1 {
				return len(items) == 0 && t.Optional
			}
			m.Spend(castSteps * items[0].Weight())
			_, ok := value.TryCast(&items[0], t.Item, scope)
			return ok
		})
	}
	return c.cast(operand, t)
}

// castSteps is the work of a cast, for each unit of its operand's weight.
const castSteps = 8

func (c *compiler) cast(operand *Code, t *syntax.SequenceType) *Code {
	scope := c.source.Resolve
	return c.scope.program.memoized(sequenceCode(t.Item, operand.needs, func(m *Machine) value.Sequence {
		item := m.atom(operand)
		if item != nil {
			m.Spend(castSteps * item.Weight())
			return m.One(value.Cast(item, t.Item, scope))
		}
		if !t.Optional {
			value.Fail("XPTY0004", "cannot cast the empty sequence to %s", t.Item)
		}
		return nil
	}))
}

// conversion compiles e, converted to t as an argument would be. what names it in an error.
func (c *compiler) conversion(e syntax.Expr, t *syntax.SequenceType, what string) *Code {
	operand := c.compile(e)
	if t.Item == value.Absent && t.Optional && t.Many {
		return operand
	}
	yields := t.Item
	if yields == value.Absent {
		yields = operand.yields
	}
	if c.version1() {
		return sequenceCode(yields, operand.needs, func(m *Machine) value.Sequence {
			return m.Convert(m.AsVersion1(operand.items(m), t), t, what)
		})
	}
	return sequenceCode(yields, operand.needs, func(m *Machine) value.Sequence { return m.Convert(operand.items(m), t, what) })
}
