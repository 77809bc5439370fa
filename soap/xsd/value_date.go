package xsd

import (
	"cmp"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// Date is an xs:date. It keeps its zone, or the lack of one. The zero value is 0001-01-01.
type Date struct{ text string }

// NewDate returns the day on t's calendar, with no zone.
func NewDate(t time.Time) Date { return Date{formatYear(t) + t.Format("-01-02")} }

// ParseDate reads a form such as 2006-01-02 or 2006-01-02+07:00.
func ParseDate(text string) (Date, error) {
	text, err := checkMoment(text, datatype.Date, "date")
	return Date{text}, err
}

// String returns the value as it is written in XML.
func (d Date) String() string { return cmp.Or(d.text, "0001-01-01") }

// Time returns the start of the day. A date that has no zone is taken to be in UTC.
func (d Date) Time() time.Time { return d.TimeIn(time.UTC) }

// TimeIn returns the start of the day. A date that has no zone is taken to be in unzoned.
func (d Date) TimeIn(unzoned *time.Location) time.Time {
	return moment(d.String(), datatype.Date).Time(unzoned)
}

// HasZone reports whether the value states its offset from UTC.
func (d Date) HasZone() bool { return moment(d.String(), datatype.Date).Zone != "" }

// Equal reports whether both start at the same instant, or are the same day with no zone.
func (d Date) Equal(e Date) bool { return sameValue(datatype.Date, d.String(), e.String()) }

// MarshalText returns the form of [Date.String].
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads as [ParseDate] does.
func (d *Date) UnmarshalText(text []byte) error { return unmarshal(d, text, ParseDate) }
