package functions

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// picture is one half of the picture string of format-number, in the default decimal format.
type picture struct {
	prefix, suffix           string
	minWhole                 int
	minFraction, maxFraction int
	// groups counts, for each separator in the whole part, the digits to its right.
	groups []int
}

// numberPicture matches a prefix, a whole part, a fraction and a suffix.
var numberPicture = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([^#\d.,;]*)((?:,?#)*(?:,?\d)*)(?:\.(\d*#*))?([^#\d.,;]*)$`)
})

func parsePicture(s string) picture {
	parts := numberPicture().FindStringSubmatch(s)
	if parts == nil || parts[2]+parts[3] == "" || strings.Count(s, "%")+strings.Count(s, "‰") > 1 {
		value.Fail("FODF1310", "%s is not a picture of a number that is supported", value.Quote(s))
	}
	p, whole, fraction := picture{prefix: parts[1], suffix: parts[4]}, parts[2], parts[3]
	digits := 0
	for _, c := range slices.Backward([]byte(whole)) {
		if c == ',' {
			p.groups = append(p.groups, digits)
		} else {
			digits++
		}
	}
	p.minWhole = digits - strings.Count(whole, "#")
	p.maxFraction = len(fraction)
	p.minFraction = p.maxFraction - strings.Count(fraction, "#")
	if p.minWhole == 0 && p.minFraction == 0 { // so that zero has a digit
		p.minFraction = min(1, p.maxFraction)
	}
	return p
}

// separatesAt reports whether a separator has that many digits to its right. Regular groups repeat.
func (p picture) separatesAt(digits int) bool {
	for i, position := range p.groups {
		if position != (i+1)*p.groups[0] {
			return slices.Contains(p.groups, digits)
		}
	}
	return len(p.groups) > 0 && digits%p.groups[0] == 0
}

// digits writes a number that is not negative.
func (p picture) digits(n value.Number) string {
	if affixes := p.prefix + p.suffix; strings.Contains(affixes, "%") {
		n = n.Multiply(value.Whole(100))
	} else if strings.Contains(affixes, "‰") {
		n = n.Multiply(value.Whole(1000))
	}
	whole, fraction, _ := strings.Cut(n.Round(p.maxFraction, value.HalfEven).String(), ".")
	whole = strings.TrimLeft(whole, "0")
	whole = strings.Repeat("0", max(0, p.minWhole-len(whole))) + whole
	fraction += strings.Repeat("0", max(0, p.minFraction-len(fraction)))
	var out []byte
	for i := range len(whole) {
		if i > 0 && p.separatesAt(len(whole)-i) {
			out = append(out, ',')
		}
		out = append(out, whole[i])
	}
	if fraction != "" {
		return string(out) + "." + fraction
	}
	return cmp.Or(string(out), "0")
}

func formatNumber(c *Context, args []value.Sequence) value.Sequence {
	both := text(args[1])
	c.Spend(20 * len(both))
	c.reserveText(len(both) * (1 + strings.Count(both, ",")))
	positive, negative, hasNegative := strings.Cut(both, ";")
	p := parsePicture(positive)
	if len(args[0]) == 0 || args[0][0].IsNaN() {
		return c.oneString("NaN")
	}
	if isNegative := math.Signbit(args[0][0].Float()); isNegative && hasNegative {
		p = parsePicture(negative)
	} else if isNegative {
		p.prefix = "-" + p.prefix
	}
	size := abs(&args[0][0])
	shortest, finite := value.ShortestNumber(&size)
	if !finite {
		return c.oneString(p.prefix + "Infinity" + p.suffix)
	}
	return c.oneString(p.prefix + p.digits(shortest) + p.suffix)
}
