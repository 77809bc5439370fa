package datatype

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"
)

// Moment is a value of one of the date and time types. Parts that the type lacks are those
// of midnight on 1 January 1972, a leap year.
type Moment struct {
	// Year counts as package time does: 1 BCE, written -0001, is 0.
	Year, Month, Day     int
	Hour, Minute, Second int
	Fraction             string // the digits after the point, less trailing zeros
	Zone                 string // as written; empty if absent
	Offset               int    // of the zone, in seconds
}

var layouts = [...]string{
	DateTime: "Y-M-DTh:m:s", Date: "Y-M-D", Time: "h:m:s",
	GYearMonth: "Y-M", GYear: "Y", GMonthDay: "--M-D", GMonth: "--M", GDay: "---D",
}

// ParseMoment reads a lexical form of a date or time primitive.
func ParseMoment(s string, p Primitive) (Moment, bool) { return parseMoment(s, p, false) }

func parseMoment(s string, p Primitive, hasYearZero bool) (Moment, bool) {
	m := Moment{Year: 1972, Month: 1, Day: 1}
	c := cursor{rest: s}
	layout := layouts[p]
	for i := range len(layout) {
		switch part := layout[i]; part {
		case 'Y':
			m.Year = c.year(hasYearZero)
		case 'M':
			m.Month = c.twoDigits(1, 12)
		case 'D':
			m.Day = c.twoDigits(1, 31)
		case 'h':
			m.Hour = c.twoDigits(0, 24)
		case 'm':
			m.Minute = c.twoDigits(0, 59)
		case 's':
			m.Second = c.twoDigits(0, 59)
			m.Fraction = c.fraction()
		default:
			c.expect(part)
		}
	}
	m.Zone = c.rest
	m.Offset = c.zone()
	pastMidnight := m.Hour == 24 && (m.Minute > 0 || m.Second > 0 || m.Fraction != "")
	noSuchDay := m.Day > 28 && m.Day > daysIn(m.Year, m.Month)
	if p == Time {
		m.Hour %= 24
	}
	return m, !c.failed && c.rest == "" && !pastMidnight && !noSuchDay
}

func daysIn(year, month int) int {
	switch {
	case month == 4 || month == 6 || month == 9 || month == 11:
		return 30
	case month != 2:
		return 31
	case year%4 == 0 && (year%100 != 0 || year%400 == 0):
		return 29
	}
	return 28
}

// Time returns the instant. A moment that has no zone is taken to be in unzoned.
func (m Moment) Time(unzoned *time.Location) time.Time {
	zone := unzoned
	switch {
	case m.Offset != 0:
		zone = time.FixedZone("", m.Offset)
	case m.Zone != "":
		zone = time.UTC
	}
	return time.Date(m.Year, time.Month(m.Month), m.Day, m.Hour, m.Minute, m.Second, nanoseconds(m.Fraction), zone)
}

func nanoseconds(fraction string) int {
	n := 0
	for i := range 9 {
		if n *= 10; i < len(fraction) {
			n += int(fraction[i] - '0')
		}
	}
	return n
}

// Compare returns -1, 0 or 1. It is undecided where only one has a zone and they lie within 14 hours.
func (m Moment) Compare(n Moment) (order int, decided bool) {
	const widestZone = 14 * 60 * 60
	gap := m.Time(time.UTC).Unix() - n.Time(time.UTC).Unix()
	if (m.Zone == "") != (n.Zone == "") && max(gap, -gap) <= widestZone {
		return 0, false
	}
	return cmp.Or(cmp.Compare(gap, 0), cmp.Compare(m.Fraction, n.Fraction)), true
}

// cursor reads a lexical form from the left, and remembers whether any part was wrong.
type cursor struct {
	rest   string
	failed bool
}

func (c *cursor) take(b byte) bool {
	if c.rest == "" || c.rest[0] != b {
		return false
	}
	c.rest = c.rest[1:]
	return true
}

func (c *cursor) expect(b byte) { c.failed = !c.take(b) || c.failed }

func (c *cursor) digits() string {
	n := countDigits(c.rest)
	digits := c.rest[:n]
	c.rest, c.failed = c.rest[n:], c.failed || n == 0
	return digits
}

func (c *cursor) twoDigits(least, most int) int {
	s := c.rest
	if len(s) < 2 || s[0]-'0' > 9 || s[1]-'0' > 9 {
		c.failed = true
		return least
	}
	n := int(s[0]-'0')*10 + int(s[1]-'0')
	c.rest, c.failed = s[2:], c.failed || n < least || n > most
	return n
}

func (c *cursor) year(hasZero bool) int {
	negative, digits := c.take('-'), c.digits()
	year, err := strconv.Atoi(digits)
	c.failed = c.failed || err != nil || year > math.MaxInt32 || (year == 0 && !hasZero) || len(digits) < 4 || (len(digits) > 4 && digits[0] == '0')
	switch {
	case negative && hasZero:
		return -year
	case negative:
		return 1 - year
	}
	return year
}

func (c *cursor) fraction() string {
	if !c.take('.') {
		return ""
	}
	return strings.TrimRight(c.digits(), "0")
}

func (c *cursor) zone() int {
	if c.rest == "" || c.take('Z') {
		return 0
	}
	sign := -1
	if !c.take('-') {
		sign = 1
		c.expect('+')
	}
	minutes := c.twoDigits(0, 14) * 60
	c.expect(':')
	minutes += c.twoDigits(0, 59)
	c.failed = c.failed || minutes > 14*60
	return sign * minutes * 60
}
