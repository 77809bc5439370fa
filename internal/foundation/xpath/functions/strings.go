package functions

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func stringFunctions() table {
	str, optStr := one(value.String), optional(value.String)
	mapping := func(change func(string) string) *Function {
		return function(value.String, func(c *Context, args []value.Sequence) value.Sequence {
			return c.oneString(change(c.read(args[0])))
		}, optStr)
	}
	concatenation := function(value.String, concat, optional(value.AnyAtomic), optional(value.AnyAtomic))
	concatenation.Variadic = true
	return table{
		"string": function(value.String, func(c *Context, args []value.Sequence) value.Sequence {
			return c.oneString(text(args[0]))
		}, optional(anyItem)).withDefault(ContextItem),
		"string-length": function(value.Integer, func(c *Context, args []value.Sequence) value.Sequence {
			return c.One(value.OfInt(utf8.RuneCountInString(c.read(args[0]))))
		}, optStr).withDefault(ContextString),
		"concat":               concatenation,
		"string-join":          function(value.String, stringJoin, many(value.AnyAtomic), str).withOptional(1),
		"substring":            function(value.String, substring, optStr, one(value.Double), one(value.Double)).withOptional(1),
		"normalize-space":      mapping(xmlchar.Collapse).withDefault(ContextString),
		"normalize-unicode":    function(value.String, normalizeUnicode, optStr, str).withOptional(1),
		"upper-case":           mapping(upperCase),
		"lower-case":           mapping(lowerCase),
		"translate":            function(value.String, translate, optStr, str, str),
		"codepoints-to-string": function(value.String, fromCodepoints, many(value.Integer)),
		"string-to-codepoints": function(value.Integer, toCodepoints, optStr),
	}
}

func concat(c *Context, args []value.Sequence) value.Sequence {
	var room [8]string
	parts, size := room[:0], 0
	for _, arg := range args {
		parts = append(parts, text(arg))
		size += len(parts[len(parts)-1])
	}
	c.reserveText(size)
	return c.oneString(strings.Join(parts, ""))
}

func stringJoin(c *Context, args []value.Sequence) value.Sequence {
	if len(args) == 1 {
		return c.oneString(c.Join(args[0], ""))
	}
	return c.oneString(c.Join(args[0], text(args[1])))
}

// window returns the indexes that the arguments for a start and an optional length select among size things.
func window(args []value.Sequence, size int) (from, to int) {
	start, end := value.RoundFloat(args[0][0].Float()), math.Inf(1)
	if len(args) > 1 {
		end = start + value.RoundFloat(args[1][0].Float())
	}
	if start < end { // which is false for NaN
		index := func(position float64) int { return int(min(max(position-1, 0), float64(size))) }
		return index(start), index(end)
	}
	return 0, 0
}

func substring(c *Context, args []value.Sequence) value.Sequence {
	s := c.read(args[0])
	from, to := window(args[1:], len(s))
	s = s[byteOffset(s, from):]
	return c.oneString(s[:byteOffset(s, to-from)])
}

// byteOffset returns where s goes on after a number of characters.
func byteOffset(s string, characters int) int {
	for offset := range s {
		if characters == 0 {
			return offset
		}
		characters--
	}
	return len(s)
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func upperCase(s string) string {
	if isASCII(s) {
		return strings.ToUpper(s)
	}
	return cases.Upper(language.Und).String(s)
}

func lowerCase(s string) string {
	if isASCII(s) {
		return strings.ToLower(s)
	}
	return cases.Lower(language.Und).String(s)
}

func normalizeUnicode(c *Context, args []value.Sequence) value.Sequence {
	s, name := text(args[0]), "NFC"
	if len(args) > 1 {
		name = strings.ToUpper(xmlchar.Trim(text(args[1])))
	}
	if name == "" {
		return c.oneString(s)
	}
	form, known := map[string]norm.Form{"NFC": norm.NFC, "NFD": norm.NFD, "NFKC": norm.NFKC, "NFKD": norm.NFKD}[name]
	if !known {
		value.Fail("FOCH0003", "the normalization form %s is not supported", value.Quote(name))
	}
	s = form.String(s)
	c.reserveText(len(s))
	return c.oneString(s)
}

func translate(c *Context, args []value.Sequence) value.Sequence {
	s, from, to := text(args[0]), []rune(c.read(args[1])), []rune(c.read(args[2]))
	c.Spend(len(s) * (1 + len(from)/8))
	return c.oneString(strings.Map(func(r rune) rune {
		switch i := slices.Index(from, r); {
		case i < 0:
			return r
		case i < len(to):
			return to[i]
		}
		return -1
	}, s))
}

func fromCodepoints(c *Context, args []value.Sequence) value.Sequence {
	var out strings.Builder
	for i := range args[0] {
		code := args[0][i].Int()
		if code < 0 || code > unicode.MaxRune || !xmlchar.IsChar(rune(code)) {
			value.Fail("FOCH0001", "%s is not a character of XML", args[0][i].String())
		}
		out.WriteRune(rune(code))
	}
	return c.oneString(out.String())
}

func toCodepoints(c *Context, args []value.Sequence) value.Sequence {
	base := len(c.Stack)
	for _, r := range text(args[0]) {
		c.Push(value.OfInt(int(r)))
	}
	return c.Stack[base:]
}
