package functions

import (
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func sequenceFunctions() table {
	items, atomics, double := many(anyItem), many(value.AnyAtomic), one(value.Double)
	selection := func(pick func(value.Sequence) value.Sequence) *Function {
		return function(anyItem, func(_ *Context, args []value.Sequence) value.Sequence { return pick(args[0]) }, items)
	}
	return table{
		"count": function(value.Integer, func(c *Context, args []value.Sequence) value.Sequence {
			return c.One(value.OfInt(len(args[0])))
		}, items),
		"data":      function(anyItem, firstArgument, atomics).withDefault(ContextItem),
		"unordered": function(anyItem, firstArgument, items),
		"trace":     function(anyItem, firstArgument, items, one(value.String)),
		"head":      selection(func(s value.Sequence) value.Sequence { return s[:min(1, len(s))] }),
		"tail":      selection(func(s value.Sequence) value.Sequence { return s[min(1, len(s)):] }),
		"subsequence": function(anyItem, func(_ *Context, args []value.Sequence) value.Sequence {
			from, to := window(args[1:], len(args[0]))
			return args[0][from:to]
		}, items, double, double).withOptional(1),
		"reverse":         function(anyItem, reverse, items),
		"remove":          function(anyItem, remove, items, one(value.Integer)),
		"insert-before":   function(anyItem, insertBefore, items, one(value.Integer), items),
		"index-of":        function(value.Integer, indexOf, atomics, one(value.AnyAtomic)).withCollation(),
		"distinct-values": function(anyItem, distinctValues, atomics).withCollation(),
		"deep-equal":      function(value.Boolean, deepEqual, items, items).withCollation(),
		"zero-or-one":     counted("FORG0003", "at most one item", 0, 1),
		"one-or-more":     counted("FORG0004", "at least one item", 1, math.MaxInt),
		"exactly-one":     counted("FORG0005", "exactly one item", 1, 1),
		"error":           function(anyItem, raise, optional(value.QName), one(value.String), items).withOptional(3),
	}
}

func firstArgument(_ *Context, args []value.Sequence) value.Sequence { return args[0] }

// counted returns a function that passes its argument on if that has the right length.
func counted(code, wanted string, least, most int) *Function {
	return function(anyItem, func(_ *Context, args []value.Sequence) value.Sequence {
		if n := len(args[0]); n < least || n > most {
			value.Fail(code, "expected %s, but found %d", wanted, n)
		}
		return args[0]
	}, many(anyItem))
}

// concatenate returns a new sequence of all parts.
func (c *Context) concatenate(parts ...value.Sequence) value.Sequence {
	base := len(c.Stack)
	for _, part := range parts {
		c.Keep(len(c.Stack), part)
	}
	return c.Stack[base:]
}

func reverse(c *Context, args []value.Sequence) value.Sequence {
	reversed := c.concatenate(args[0])
	slices.Reverse(reversed)
	return reversed
}

func remove(c *Context, args []value.Sequence) value.Sequence {
	items, position := args[0], args[1][0].Int()
	if position < 1 || position > len(items) {
		return items
	}
	return c.concatenate(items[:position-1], items[position:])
}

func insertBefore(c *Context, args []value.Sequence) value.Sequence {
	at := min(max(args[1][0].Int()-1, 0), len(args[0]))
	return c.concatenate(args[0][:at], args[2], args[0][at:])
}

func (c *Context) same(a, b *value.Item) bool {
	c.Spend(a.Weight())
	return value.Same(a, b)
}

// identical is like same, but NaN equals itself.
func (c *Context) identical(a, b *value.Item) bool { return c.same(a, b) || (a.IsNaN() && b.IsNaN()) }

func indexOf(c *Context, args []value.Sequence) value.Sequence {
	base := len(c.Stack)
	for i := range args[0] {
		if c.same(&args[0][i], &args[1][0]) {
			c.Push(value.OfInt(i + 1))
		}
	}
	return c.Stack[base:]
}

func distinctValues(c *Context, args []value.Sequence) value.Sequence {
	items, base := args[0], len(c.Stack)
	seen, numbers := map[value.Key][]int{}, value.Integer
	for i := range items {
		if t := items[i].Type(); t.IsFloat() && numbers != value.Float { // beside an xs:float, a decimal loses the most digits
			numbers = t
		}
	}
	for i := range items {
		c.Spend(10 * items[i].Weight())
		key := items[i].Key(numbers)
		if !slices.ContainsFunc(seen[key], func(earlier int) bool { return c.identical(&items[earlier], &items[i]) }) {
			seen[key] = append(seen[key], i)
			c.Push(items[i])
		}
	}
	return c.Stack[base:]
}

func raise(_ *Context, args []value.Sequence) value.Sequence {
	code, reason := "FOER0000", "error() was called"
	if len(args) > 0 && len(args[0]) > 0 {
		code = args[0][0].Name().Local
	}
	if len(args) > 1 {
		reason = text(args[1])
	}
	value.Fail(code, "%s", reason)
	return nil
}
