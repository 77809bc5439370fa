package value

import (
	"fmt"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// Moment is a value of a date or time type, to the nanosecond. Parts that the type lacks are those
// of midnight on 1 January 1972. The implicit time zone is UTC, so that a verdict is the same everywhere.
type Moment struct {
	// Clock is the date and time as written, held as if they were in UTC.
	Clock time.Time
	// Offset is that of the zone, if Zoned.
	Offset time.Duration
	Zoned  bool
}

// maxYear keeps every sum of a date and a duration within what package time can hold.
const maxYear = 1 << 31

// Moment returns the value of an item of a date or time type.
func (i *Item) Moment() Moment { return i.ref.(Moment) }

// OfMoment returns the parts of m that the date or time type t has.
func OfMoment(t Type, m Moment) Item {
	year, month, day := m.Clock.Date()
	if year > maxYear || year < -maxYear {
		Fail("FODT0001", "the year %d is out of range", year)
	}
	var sinceMidnight time.Duration
	layout := momentLayouts[t]
	if strings.Contains(layout, "h") {
		sinceMidnight = m.Clock.Sub(time.Date(year, month, day, 0, 0, 0, 0, time.UTC))
	}
	if !strings.Contains(layout, "Y") {
		year = 1972
	}
	if !strings.Contains(layout, "M") {
		month = 1
	}
	if !strings.Contains(layout, "D") {
		day = 1
	}
	m.Clock = time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Add(sinceMidnight)
	return Item{family: t, ref: m}
}

var momentLayouts = [...]string{
	DateTime: "Y-M-DTh", Date: "Y-M-D", Time: "h", GYearMonth: "Y-M", GYear: "Y", GMonthDay: "--M-D", GMonth: "--M", GDay: "---D",
}

func parseMoment(text string, t Type) (Item, bool) {
	m, ok := datatype.ParseMoment11(text, t.primitive())
	if !ok {
		return Item{}, false
	}
	offset := time.Duration(m.Offset) * time.Second
	return Item{family: t, ref: Moment{m.Time(time.UTC).UTC().Add(offset), offset, m.Zone != ""}}, true
}

// Instant returns the point in time at which m begins.
func (m Moment) Instant() time.Time { return m.Clock.Add(-m.Offset) }

// Year returns the year as XML Schema 1.1 counts, in which 1 BCE is 0.
func (m Moment) Year() int { return m.Clock.Year() }

// Seconds returns the seconds of the minute, with their fraction.
func (m Moment) Seconds() Number { return secondsOf(int64(m.Clock.Second()), m.Clock.Nanosecond()) }

func secondsOf(whole int64, nanoseconds int) Number {
	if nanoseconds == 0 {
		return Whole(whole)
	}
	return Whole(whole).Add(Number{small: int64(nanoseconds), scale: 9})
}

// add returns m moved by a duration. A day that the month lacks becomes the month's last.
func (m Moment) add(s Span) Moment {
	moved := m.Clock.AddDate(0, int(s.Months), 0)
	if moved.Day() != m.Clock.Day() {
		moved = moved.AddDate(0, 0, -moved.Day())
	}
	whole, fraction := s.Seconds.QuoRem(Whole(1))
	m.Clock = time.Unix(moved.Unix()+whole.Int64(), int64(moved.Nanosecond())+fraction.Multiply(Whole(1e9)).Int64()).UTC()
	return m
}

// since returns the time from earlier to m.
func (m Moment) since(earlier Moment) Span {
	to, from := m.Instant(), earlier.Instant()
	return Span{Seconds: secondsOf(to.Unix()-from.Unix(), to.Nanosecond()-from.Nanosecond())}
}

func (m Moment) format(t Type) string {
	var out []byte
	for _, part := range []byte(momentLayouts[t]) {
		switch part {
		case 'Y':
			out = fmt.Appendf(out, "%.4d", m.Year())
		case 'M':
			out = m.Clock.AppendFormat(out, "01")
		case 'D':
			out = m.Clock.AppendFormat(out, "02")
		case 'h':
			out = m.Clock.AppendFormat(out, "15:04:05.999999999")
		default:
			out = append(out, part)
		}
	}
	if m.Zoned {
		out = m.Instant().In(time.FixedZone("", int(m.Offset/time.Second))).AppendFormat(out, "Z07:00")
	}
	return string(out)
}
