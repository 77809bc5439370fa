package datatype

import (
	"cmp"
	"strconv"
	"strings"
	"time"
)

// Span is a value of xs:duration.
type Span struct {
	Negative        bool
	Months, Seconds int64
	Fraction        string // the digits after the point, less trailing zeros
}

// largestPart keeps the sums of a Span, and the dates that they reach, within 64 bits.
const largestPart = 1 << 36

// ParseSpan reads the lexical form of xs:duration.
func ParseSpan(s string) (Span, bool) {
	c := cursor{rest: s}
	span := Span{Negative: c.take('-')}
	c.expect('P')
	date, clock, hasClock := strings.Cut(c.rest, "T")
	if c.failed || (hasClock && clock == "") || c.rest == "" {
		return Span{}, false
	}
	c.rest = date
	span.Months = c.part('Y', 12) + c.part('M', 1)
	span.Seconds = c.part('D', 24*60*60)
	c.failed = c.failed || c.rest != ""
	c.rest = clock
	span.Seconds += c.part('H', 60*60) + c.part('M', 60)
	if c.rest != "" {
		seconds, err := strconv.ParseInt(c.digits(), 10, 62)
		span.Seconds, span.Fraction = span.Seconds+seconds, c.fraction()
		c.expect('S')
		c.failed = c.failed || err != nil
	}
	return span, !c.failed && c.rest == ""
}

// part reads a number if the designator follows it.
func (c *cursor) part(designator byte, unit int64) int64 {
	if end := countDigits(c.rest); end == len(c.rest) || c.rest[end] != designator {
		return 0
	}
	n, err := strconv.ParseInt(c.digits(), 10, 64)
	c.expect(designator)
	c.failed = c.failed || err != nil || n > largestPart
	return n * unit
}

// Nanoseconds returns the fraction of a second, without the sign.
func (s Span) Nanoseconds() int { return nanoseconds(s.Fraction) }

// AddTo moves t by the span. A day of the month that does not exist becomes the month's last.
func (s Span) AddTo(t time.Time) time.Time {
	sign := int64(1)
	if s.Negative {
		sign = -1
	}
	moved := t.AddDate(0, int(sign*s.Months), 0)
	if moved.Day() != t.Day() {
		moved = moved.AddDate(0, 0, -moved.Day())
	}
	return time.Unix(moved.Unix()+sign*s.Seconds, int64(moved.Nanosecond())+sign*int64(s.Nanoseconds())).In(t.Location())
}

// Compare returns -1, 0 or 1. It is undecided where the answer depends on the length of a month.
func (s Span) Compare(t Span) (order int, decided bool) {
	// The standard's four starting points, which between them meet every run of long and short months.
	for i, start := range [][2]int{{1696, 9}, {1697, 2}, {1903, 3}, {1903, 7}} {
		from := time.Date(start[0], time.Month(start[1]), 1, 0, 0, 0, 0, time.UTC)
		next := s.AddTo(from).Compare(t.AddTo(from))
		if i > 0 && next != order {
			return 0, false
		}
		order = next
	}
	finer := cmp.Compare(s.Fraction, t.Fraction)
	if s.Negative {
		finer = -finer
	}
	return cmp.Or(order, finer), true
}
