package value

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// Span is a value of a duration type, to the nanosecond. Its two parts never differ in sign.
type Span struct {
	Months  int64
	Seconds Number
}

// The largest parts of a duration, which keep sums and dates from overflowing.
const (
	maxMonths  = 1 << 40
	maxSeconds = 1 << 60
)

// Span returns the value of an item of a duration type.
func (i *Item) Span() Span { return i.ref.(Span) }

// OfSpan returns the parts of s that the duration type t has.
func OfSpan(t Type, s Span) Item {
	if !s.inRange() {
		Fail("FODT0002", "a duration is too long")
	}
	s.Seconds = s.Seconds.Round(9, TowardZero)
	switch t {
	case YearMonthDuration:
		s.Seconds = Number{}
	case DayTimeDuration:
		s.Months = 0
	}
	return Item{family: t, ref: s}
}

func (s Span) inRange() bool {
	return max(s.Months, -s.Months) < maxMonths && s.Seconds.Compare(Whole(maxSeconds)) < 0 && s.Seconds.Compare(Whole(-maxSeconds)) > 0
}

func parseSpan(text string, t Type) (Item, bool) {
	parts, ok := datatype.ParseSpan(text)
	date, _, hasClock := strings.Cut(text, "T")
	if t == YearMonthDuration && (hasClock || strings.Contains(date, "D")) || t == DayTimeDuration && strings.ContainsAny(date, "YM") {
		return Item{}, false
	}
	s := Span{parts.Months, secondsOf(parts.Seconds, parts.Nanoseconds())}
	if parts.Negative {
		s = s.negate()
	}
	return Item{family: t, ref: s}, ok && s.inRange()
}

func (s Span) negate() Span { return Span{-s.Months, s.Seconds.Negate()} }

// Parts returns the days, hours, minutes and seconds of s, each with the sign of s.
func (s Span) Parts() (days, hours, minutes, seconds Number) {
	days, seconds = s.Seconds.QuoRem(Whole(24 * 60 * 60))
	hours, seconds = seconds.QuoRem(Whole(60 * 60))
	minutes, seconds = seconds.QuoRem(Whole(60))
	return days, hours, minutes, seconds
}

func (s Span) format(t Type) string {
	if s.Months < 0 || s.Seconds.Sign() < 0 {
		return "-" + s.negate().format(t)
	}
	part := func(n Number, designator string) string {
		if n.Sign() == 0 {
			return ""
		}
		return n.String() + designator
	}
	days, hours, minutes, seconds := s.Parts()
	date := part(Whole(s.Months/12), "Y") + part(Whole(s.Months%12), "M") + part(days, "D")
	switch clock := part(hours, "H") + part(minutes, "M") + part(seconds, "S"); {
	case clock != "":
		return "P" + date + "T" + clock
	case date != "":
		return "P" + date
	case t == YearMonthDuration:
		return "P0M"
	}
	return "PT0S"
}
