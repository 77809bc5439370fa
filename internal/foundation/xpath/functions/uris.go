package functions

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func uriFunctions() table {
	return table{
		"encode-for-uri": escaping(func(b byte) bool {
			return b|0x20-'a' < 26 || b-'0' < 10 || strings.IndexByte("-_.~", b) >= 0
		}),
		"iri-to-uri":      escaping(func(b byte) bool { return b > ' ' && b <= '~' && strings.IndexByte("<>\"{}|\\^`", b) < 0 }),
		"escape-html-uri": escaping(func(b byte) bool { return b >= ' ' && b <= '~' }),
		"resolve-uri":     orEmpty(value.AnyURI, resolveURI, optional(value.String), one(value.String)),
		"default-collation": function(value.String, func(c *Context, _ []value.Sequence) value.Sequence {
			return c.oneString(codepointCollation)
		}),
	}
}

// escaping returns a function that percent-encodes all bytes but those to keep.
func escaping(keep func(byte) bool) *Function {
	return function(value.String, func(c *Context, args []value.Sequence) value.Sequence {
		var out []byte
		s := text(args[0])
		c.reserveText(3 * len(s))
		for _, b := range []byte(s) {
			if keep(b) {
				out = append(out, b)
			} else {
				out = fmt.Appendf(out, "%%%02X", b)
			}
		}
		return c.oneString(string(out))
	}, optional(value.String))
}

func resolveURI(c *Context, args []value.Sequence) value.Sequence {
	relative, base := c.read(args[0]), c.read(args[1])
	c.reserveText(len(relative) + len(base))
	reference, err := url.Parse(relative)
	if err == nil && reference.IsAbs() {
		return c.One(value.OfText(value.AnyURI, relative))
	}
	start, baseErr := url.Parse(base)
	if err != nil || baseErr != nil || !start.IsAbs() {
		value.Fail("FORG0002", "cannot resolve %s against %s", value.Quote(relative), value.Quote(base))
	}
	return c.One(value.OfText(value.AnyURI, start.ResolveReference(reference).String()))
}
