package functions

import (
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// searchFunctions returns the functions that look for one string in another, or compare two.
func searchFunctions() table {
	optStr := optional(value.String)
	predicate := func(holds func(s, part string) bool) *Function {
		return function(value.Boolean, func(c *Context, args []value.Sequence) value.Sequence {
			return Bool(holds(c.read(args[0]), text(args[1])))
		}, optStr, optStr)
	}
	contains := predicate(strings.Contains)
	contains.Prepare = prepareContains(contains.Body)
	return table{
		"contains":    contains.withCollation(),
		"starts-with": predicate(strings.HasPrefix).withCollation(),
		"ends-with":   predicate(strings.HasSuffix).withCollation(),
		"substring-before": function(value.String, func(c *Context, args []value.Sequence) value.Sequence {
			s := c.read(args[0])
			return c.oneString(s[:max(0, strings.Index(s, text(args[1])))])
		}, optStr, optStr).withCollation(),
		"substring-after": function(value.String, func(c *Context, args []value.Sequence) value.Sequence {
			_, after, _ := strings.Cut(c.read(args[0]), text(args[1]))
			return c.oneString(after)
		}, optStr, optStr).withCollation(),
		"compare": orEmpty(value.Integer, func(c *Context, args []value.Sequence) value.Sequence {
			if len(args[1]) == 0 {
				return nil
			}
			return c.One(value.OfInt(strings.Compare(c.read(args[0]), text(args[1]))))
		}, optStr, optStr).withCollation(),
		"codepoint-equal": orEmpty(value.Boolean, func(c *Context, args []value.Sequence) value.Sequence {
			if len(args[1]) == 0 {
				return nil
			}
			return Bool(c.read(args[0]) == text(args[1]))
		}, optStr, optStr),
	}
}

// prepareContains speeds up the usual test of a code list, contains(' A B C ', concat(' ', ., ' ')),
// whose list can have thousands of codes.
func prepareContains(general Body) func([]value.Item) (Body, error) {
	return func(constants []value.Item) (Body, error) {
		const longList = 200
		list := constants[0].String()
		if len(list) < longList || !strings.HasPrefix(list, " ") || !strings.HasSuffix(list, " ") {
			return general, nil
		}
		codes := sync.OnceValue(func() map[string]bool {
			set := make(map[string]bool, strings.Count(list, " "))
			for code := range strings.SplitSeq(list[1:len(list)-1], " ") {
				set[code] = true
			}
			return set
		})
		return func(c *Context, args []value.Sequence) value.Sequence {
			if s := c.read(args[1]); len(s) > 1 && s[0] == ' ' && strings.IndexByte(s[1:], ' ') == len(s)-2 {
				return Bool(codes()[s[1:len(s)-1]])
			}
			return general(c, args)
		}, nil
	}
}
