package functions

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func regexFunctions() table {
	str, optStr := one(value.String), optional(value.String)
	return table{
		"matches":  regexFunction(value.Boolean, matches, optStr, str, str),
		"replace":  regexFunction(value.String, replace, optStr, str, str, str),
		"tokenize": regexFunction(value.String, tokenize, optStr, str, str),
	}
}

type regexBody func(c *Context, re *pattern.Regexp, input string, args []value.Sequence) value.Sequence

// regexFunction returns a function whose second parameter is a regular expression, and whose last
// is the optional flags. A constant expression is compiled once.
func regexFunction(result value.Type, body regexBody, params ...syntax.SequenceType) *Function {
	flagsAt := len(params) - 1
	f := function(result, func(c *Context, args []value.Sequence) value.Sequence {
		var flags string
		if len(args) > flagsAt {
			flags = text(args[flagsAt])
		}
		return body(c, c.regex(text(args[1]), flags), text(args[0]), args)
	}, params...).withOptional(1)
	f.Prepare = func(constants []value.Item) (Body, error) {
		flags := constants[flagsAt:]
		if constants[1].Type() != value.String || (len(flags) > 0 && flags[0].Type() != value.String) {
			return nil, nil
		}
		re, err := compileRegex(constants[1].String(), text(flags))
		return func(c *Context, args []value.Sequence) value.Sequence { return body(c, re, text(args[0]), args) }, err
	}
	return f
}

func compileRegex(expression, flags string) (*pattern.Regexp, error) {
	re, err := pattern.CompileXPath(expression, flags)
	if err != nil {
		return nil, &value.Error{Code: "FORX0002", Reason: fmt.Sprintf("cannot use the regular expression %s: %v", value.Quote(expression), err)}
	}
	return re, nil
}

// regex compiles an expression that is known only at run time, and keeps the latest few.
func (c *Context) regex(expression, flags string) *pattern.Regexp {
	const mostKept = 64
	key := [2]string{expression, flags}
	if re := c.expressions[key]; re != nil {
		return re
	}
	c.Spend(1000 * (1 + len(expression)))
	re, err := compileRegex(expression, flags)
	if err != nil {
		value.Raise(err)
	}
	if c.expressions == nil || len(c.expressions) == mostKept {
		c.expressions = map[[2]string]*pattern.Regexp{}
	}
	c.expressions[key] = re
	return re
}

func matches(c *Context, re *pattern.Regexp, input string, _ []value.Sequence) value.Sequence {
	return Bool(re.Matches(input, c.Spend))
}

// findAll returns the offsets of every match and its groups. The expression must not match the empty string.
func findAll(c *Context, re *pattern.Regexp, input string) [][]int {
	if re.Matches("", c.Spend) {
		value.Fail("FORX0003", "the regular expression matches the empty string")
	}
	found := re.FindAll(input, 1+c.maxItems/(1+re.Groups()), c.Spend)
	c.Reserve(len(found) * (1 + re.Groups()))
	return found
}

func tokenize(c *Context, re *pattern.Regexp, input string, _ []value.Sequence) value.Sequence {
	base, from := len(c.Stack), 0
	for _, match := range findAll(c, re, input) {
		c.Push(value.OfString(input[from:match[0]]))
		from = match[1]
	}
	if input != "" {
		c.Push(value.OfString(input[from:]))
	}
	return c.Stack[base:]
}

func replace(c *Context, re *pattern.Regexp, input string, args []value.Sequence) value.Sequence {
	parts := []replacementPart{{text: c.read(args[2]), group: -1}}
	if len(args) < 4 || !strings.Contains(text(args[3]), "q") {
		parts = parseReplacement(parts[0].text, re.Groups())
	}
	var out strings.Builder
	from := 0
	for _, match := range findAll(c, re, input) {
		c.write(&out, input[from:match[0]])
		for _, part := range parts {
			c.write(&out, part.text)
			if at := 2 * part.group; at >= 0 && at < len(match) && match[at] >= 0 {
				c.write(&out, input[match[at]:match[at+1]])
			}
		}
		from = match[1]
	}
	c.write(&out, input[from:])
	return c.oneString(out.String())
}

// Segments returns the function behind xsl:analyze-string, which takes an input, an expression and
// flags. For each piece of the input its result has an integer n, then the piece, and then n
// strings: none for a piece between matches, and groups 0 and up for a match.
func Segments() *Function {
	return regexFunction(anyItem, segments, optional(value.String), one(value.String), one(value.String))
}

func segments(c *Context, re *pattern.Regexp, input string, _ []value.Sequence) value.Sequence {
	base, from := len(c.Stack), 0
	add := func(piece string, groups []int) {
		if piece == "" {
			return
		}
		c.Push(value.OfInt(len(groups) / 2))
		c.Push(value.OfString(piece))
		for span := range slices.Chunk(groups, 2) {
			c.Push(value.OfString(input[max(span[0], 0):max(span[1], 0)]))
		}
	}
	for _, match := range findAll(c, re, input) {
		add(input[from:match[0]], nil)
		add(input[match[0]:match[1]], match)
		from = match[1]
	}
	add(input[from:], nil)
	return c.Stack[base:]
}

// replacementPart is literal text, and then the number of a group, or -1.
type replacementPart struct {
	text  string
	group int
}

func parseReplacement(s string, groups int) []replacementPart {
	var parts []replacementPart
	for {
		at := strings.IndexAny(s, `\$`)
		if at < 0 {
			return append(parts, replacementPart{s, -1})
		}
		part, end := replacementPart{s[:at], -1}, at+2
		switch {
		case strings.HasPrefix(s[at:], `\\`), strings.HasPrefix(s[at:], `\$`):
			part.text += s[at+1 : end]
		case s[at] == '$' && end <= len(s) && s[at+1]-'0' <= 9:
			// Further digits belong to the number as long as there is such a group.
			for part.group = int(s[at+1] - '0'); end < len(s) && s[end]-'0' <= 9 && 10*part.group+int(s[end]-'0') <= groups; end++ {
				part.group = 10*part.group + int(s[end]-'0')
			}
		default:
			value.Fail("FORX0004", `a replacement has a %c that must be written \%[1]c`, s[at])
		}
		parts, s = append(parts, part), s[end:]
	}
}
