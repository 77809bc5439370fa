package xsd

import (
	"cmp"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// Time is an xs:time, a time of day. It keeps its zone, or the lack of one. The zero value is 00:00:00.
type Time struct{ text string }

// NewTime returns t's clock reading, with its offset from UTC.
func NewTime(t time.Time) Time { return Time{withWritableZone(t).Format(clockLayout)} }

// ParseTime reads a form such as 15:04:05 or 15:04:05.5Z.
func ParseTime(text string) (Time, error) {
	text, err := checkMoment(text, datatype.Time, "time")
	return Time{text}, err
}

// String returns the value as it is written in XML.
func (t Time) String() string { return cmp.Or(t.text, "00:00:00") }

// On returns the instant on day's date. A time that has no zone is taken to be in day's.
func (t Time) On(day time.Time) time.Time {
	m := t.moment()
	m.Year, m.Month, m.Day = day.Year(), int(day.Month()), day.Day()
	return m.Time(day.Location())
}

// HasZone reports whether the value states its offset from UTC.
func (t Time) HasZone() bool { return t.moment().Zone != "" }

// WithoutZone returns the same clock reading with no zone.
func (t Time) WithoutZone() Time { return Time{withoutZone(t.String(), t.moment())} }

// Equal reports whether both are the same instant of a day, or the same reading with no zone.
func (t Time) Equal(u Time) bool { return sameValue(datatype.Time, t.String(), u.String()) }

// MarshalText returns the form of [Time.String].
func (t Time) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads as [ParseTime] does.
func (t *Time) UnmarshalText(text []byte) error { return unmarshal(t, text, ParseTime) }

func (t Time) moment() datatype.Moment { return moment(t.String(), datatype.Time) }
