package functions

import (
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func timeFunctions() table {
	all := table{
		"dateTime": orEmpty(value.DateTime, dateTime, optional(value.Date), optional(value.Time)),
		"implicit-timezone": function(value.DayTimeDuration, func(c *Context, _ []value.Sequence) value.Sequence {
			return c.One(offsetItem(0))
		}),
	}
	for name, t := range map[string]value.Type{"dateTime": value.DateTime, "date": value.Date, "time": value.Time} {
		all["current-"+name] = current(t)
		all["format-"+name] = momentFormatter(t)
		all["adjust-"+name+"-to-timezone"] = orEmpty(t, adjust, optional(t), optional(value.DayTimeDuration)).withOptional(1)
		all["timezone-from-"+name] = unary(value.DayTimeDuration, t, timezone)
		part := func(unit string, of func(value.Moment) int) {
			all[unit+"-from-"+name] = unary(value.Integer, t, func(item *value.Item) value.Item { return value.OfInt(of(item.Moment())) })
		}
		if t != value.Time {
			part("year", value.Moment.Year)
			part("month", func(m value.Moment) int { return int(m.Clock.Month()) })
			part("day", func(m value.Moment) int { return m.Clock.Day() })
		}
		if t != value.Date {
			part("hours", func(m value.Moment) int { return m.Clock.Hour() })
			part("minutes", func(m value.Moment) int { return m.Clock.Minute() })
			all["seconds-from-"+name] = unary(value.Decimal, t, func(item *value.Item) value.Item {
				return value.OfNumber(value.Decimal, item.Moment().Seconds())
			})
		}
	}
	for i, unit := range []string{"years", "months", "days", "hours", "minutes", "seconds"} {
		t := value.Integer
		if unit == "seconds" {
			t = value.Decimal
		}
		all[unit+"-from-duration"] = unary(t, value.Duration, func(item *value.Item) value.Item {
			months := item.Span().Months
			days, hours, minutes, seconds := item.Span().Parts()
			return value.OfNumber(t, [...]value.Number{value.Whole(months / 12), value.Whole(months % 12), days, hours, minutes, seconds}[i])
		})
	}
	return all
}

// current returns the function that tells the time, which stands still while one document is checked.
func current(t value.Type) *Function {
	f := function(t, func(c *Context, _ []value.Sequence) value.Sequence {
		if c.now.IsZero() {
			c.now = time.Now().UTC()
		}
		return c.One(value.OfMoment(t, value.Moment{Clock: c.now, Zoned: true}))
	})
	f.Volatile = true
	return f
}

func offsetItem(offset time.Duration) value.Item {
	return value.OfSpan(value.DayTimeDuration, value.Span{Seconds: value.Whole(int64(offset / time.Second))})
}

func timezone(item *value.Item) value.Item {
	if m := item.Moment(); m.Zoned {
		return offsetItem(m.Offset)
	}
	return value.Item{}
}

func dateTime(c *Context, args []value.Sequence) value.Sequence {
	if len(args[1]) == 0 {
		return nil
	}
	date, clock := args[0][0].Moment(), args[1][0].Moment()
	if date.Zoned && clock.Zoned && date.Offset != clock.Offset {
		value.Fail("FORG0008", "the date and the time are in different zones")
	}
	if clock.Zoned {
		date.Zoned, date.Offset = true, clock.Offset
	}
	date.Clock = date.Clock.Add(clock.Clock.Sub(clock.Clock.Truncate(24 * time.Hour)))
	return c.One(value.OfMoment(value.DateTime, date))
}

func adjust(c *Context, args []value.Sequence) value.Sequence {
	from := args[0][0].Moment()
	to := value.Moment{Clock: from.Clock, Zoned: len(args) == 1 || len(args[1]) > 0}
	if len(args) > 1 && to.Zoned {
		minutes, rest := args[1][0].Span().Seconds.QuoRem(value.Whole(60))
		if rest.Sign() != 0 || max(minutes.Int64(), -minutes.Int64()) > 14*60 {
			value.Fail("FODT0003", "%s is not the offset of a time zone", args[1][0].String())
		}
		to.Offset = time.Duration(minutes.Int64()) * time.Minute
	}
	if from.Zoned && to.Zoned {
		to.Clock = from.Instant().Add(to.Offset)
	}
	return c.One(value.OfMoment(args[0][0].Type(), to))
}
