package respell

import (
	"cmp"
	"math/big"
	"strings"
)

// amount makes the pattern of a number with one of the given units after it, which may be missing.
func amount(name, units string) string {
	return `(?:(?P<` + name + `>[-+]?(?:\d{1,18}(?:[.,]\d{0,18})?|[.,]\d{1,18})) ?(?:` + units + `),? ?)?`
}

const elapsed = `(?P<hours>\d{1,9}):(?P<minutes>[0-5]\d):(?P<seconds>[0-5]\d(?:[.,]\d{1,18})?)`

var durations = []pattern{
	// ISO 8601 in full, with weeks and fractions; Java's sign on each part; a T missing or to spare.
	form(`(?P<sign>[-+]?)P` + amount("years", "Y") + amount("months", "M") + amount("weeks", "W") + amount("days", "D") +
		`(?:T` + amount("hours", "H") + amount("minutes", "M") + amount("seconds", "S") + `)?`),
	form(`(?P<sign>[-+]?)P` + amount("days", "D") + amount("hours", "H") + amount("minutes", "M") + amount("seconds", "S")),
	form(`(?P<sign>[-+]?)P(?P<years>\d{4})-(?P<months>\d\d)-(?P<days>\d\d)T` + elapsed),
	// .NET's TimeSpan, and the intervals of SQL.
	form(`(?P<sign>[-+]?)(?:(?P<days>\d{1,9})[.: ])?` + elapsed),
	// PostgreSQL and Python.
	form(wordsForDays + `(?P<clockSign>[-+]?)` + elapsed),
	form(wordsForDays + amount("hours", "HOURS?|HRS?|H") + amount("minutes", "MINUTES?|MINS?") + amount("seconds", "SECONDS?|SECS?|S")),
}

var wordsForDays = amount("years", "YEARS?") + amount("months", "MONTHS?|MONS?") + amount("weeks", "WEEKS?") + amount("days", "DAYS?")

const (
	minuteSeconds = 60
	hourSeconds   = 60 * minuteSeconds
	daySeconds    = 24 * hourSeconds
)

// span adds up the parts of a duration, without their signs.
type span struct {
	months, seconds    big.Rat
	parts              int
	forward, backwards bool
}

func (s *span) add(total *big.Rat, text string, unit int64) {
	n, ok := new(big.Rat).SetString(strings.Replace(text, ",", ".", 1))
	if !ok {
		return // the part is missing
	}
	s.parts++
	s.forward = s.forward || n.Sign() > 0
	s.backwards = s.backwards || n.Sign() < 0
	total.Add(total, n.Mul(n.Abs(n), big.NewRat(unit, 1)))
}

func spellDuration(text string) (string, bool) {
	found, ok := match(text, durations...)
	if !ok {
		return "", false
	}
	var s span
	clockSign := found.get("clockSign")
	s.add(&s.months, found.get("years"), 12)
	s.add(&s.months, found.get("months"), 1)
	s.add(&s.seconds, found.get("weeks"), 7*daySeconds)
	s.add(&s.seconds, found.get("days"), daySeconds)
	s.add(&s.seconds, clockSign+found.get("hours"), hourSeconds)
	s.add(&s.seconds, clockSign+found.get("minutes"), minuteSeconds)
	s.add(&s.seconds, clockSign+found.get("seconds"), 1)
	// A duration has one sign, and a part of a month has no fixed length.
	if s.parts == 0 || (s.forward && s.backwards) || !s.months.IsInt() {
		return "", false
	}
	if s.backwards != (found.get("sign") == "-") {
		return "-" + s.String(), true
	}
	return s.String(), true
}

func (s *span) String() string {
	years, months := divide(&s.months, 12)
	days, rest := divide(&s.seconds, daySeconds)
	hours, rest := divide(rest, hourSeconds)
	minutes, seconds := divide(rest, minuteSeconds)
	text := designate(years, "Y") + designate(months, "M") + designate(days, "D")
	if clock := designate(hours, "H") + designate(minutes, "M") + designate(seconds, "S"); clock != "" {
		text += "T" + clock
	}
	return "P" + cmp.Or(text, "T0S")
}

// divide gives how many whole units are in n, and what is left.
func divide(n *big.Rat, unit int64) (whole, rest *big.Rat) {
	size := big.NewRat(unit, 1)
	quotient := new(big.Rat).Quo(n, size)
	whole = new(big.Rat).SetInt(new(big.Int).Quo(quotient.Num(), quotient.Denom()))
	return whole, new(big.Rat).Sub(n, size.Mul(size, whole))
}

func designate(n *big.Rat, designator string) string {
	if n.Sign() == 0 {
		return ""
	}
	places, _ := n.FloatPrec()
	return n.FloatString(places) + designator
}
