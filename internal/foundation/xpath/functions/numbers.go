package functions

import (
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func numberFunctions() table {
	atomics := many(value.AnyAtomic)
	return table{
		"number": function(value.Double, func(c *Context, args []value.Sequence) value.Sequence {
			return c.One(value.OfDouble(c.Number(args[0])))
		}, optional(value.AnyAtomic)).withDefault(ContextItem),
		"abs":                unary(value.Numeric, value.Numeric, abs),
		"floor":              rounding(value.Floor),
		"ceiling":            rounding(value.Ceiling),
		"round":              rounding(value.HalfUp, one(value.Integer)),
		"round-half-to-even": rounding(value.HalfEven, one(value.Integer)),
		"format-number":      function(value.String, formatNumber, optional(value.Numeric), one(value.String)),
		"sum":                function(anyItem, sum, atomics, optional(value.AnyAtomic)).withOptional(1),
		"avg":                orEmpty(anyItem, avg, atomics),
		"min":                extreme(value.Less).withCollation(),
		"max":                extreme(value.Greater).withCollation(),
	}
}

func abs(number *value.Item) value.Item {
	if math.Signbit(number.Float()) {
		return value.Negate(number)
	}
	return value.Cast(number, number.Type(), nil)
}

// rounding returns a function that rounds, with or without a parameter for the digits.
func rounding(mode value.Rounding, digitsParam ...syntax.SequenceType) *Function {
	return orEmpty(value.Numeric, func(c *Context, args []value.Sequence) value.Sequence {
		digits := 0
		if len(args) > 1 {
			digits = args[1][0].Int()
		}
		return c.One(value.Round(&args[0][0], digits, mode))
	}, append([]syntax.SequenceType{optional(value.Numeric)}, digitsParam...)...).withOptional(len(digitsParam))
}

// untypedAsDouble returns item, as xs:double if it is untyped.
func untypedAsDouble(item *value.Item) value.Item {
	if item.Type() == value.Untyped {
		return value.Cast(item, value.Double, nil)
	}
	return *item
}

// total adds up a sequence that is not empty.
func (c *Context) total(items value.Sequence) value.Item {
	result := untypedAsDouble(&items[0])
	for i := range items {
		if t := items[i].Type(); !t.IsNumeric() && t != value.Untyped && t != value.YearMonthDuration && t != value.DayTimeDuration {
			value.Fail("FORG0006", "cannot add up values of %s", t)
		}
		if i > 0 {
			result = c.Compute(value.Plus, &result, &items[i])
		}
	}
	return result
}

// Compute applies an operator, and counts the work, which is much more for a number of many digits.
func (c *Context) Compute(op value.Operator, a, b *value.Item) value.Item {
	c.Spend(a.Weight() + b.Weight())
	return op.Apply(a, b)
}

func sum(c *Context, args []value.Sequence) value.Sequence {
	switch {
	case len(args[0]) > 0:
		return c.One(c.total(args[0]))
	case len(args) > 1:
		return args[1]
	}
	return c.One(value.OfInt(0))
}

func avg(c *Context, args []value.Sequence) value.Sequence {
	total, count := c.total(args[0]), value.OfInt(len(args[0]))
	return c.One(value.Div.Apply(&total, &count))
}

// extreme returns the function that picks the value that stands in the relation to all others.
func extreme(relation value.Relation) *Function {
	return orEmpty(anyItem, func(c *Context, args []value.Sequence) value.Sequence {
		best := untypedAsDouble(&args[0][0])
		widest := best.Type()
		for i := range args[0] {
			c.Spend(args[0][i].Weight())
			item := untypedAsDouble(&args[0][i])
			if widest = max(widest, item.Type()); relation.Holds(&item, &best) || item.IsNaN() {
				best = item
			}
		}
		if widest.IsFloat() {
			best = value.OfFloat(widest, best.Float())
		}
		return c.One(best)
	}, many(value.AnyAtomic))
}
