package xsd

import (
	"cmp"
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
)

// DateTime is an xs:dateTime. It keeps its zone, or the lack of one, and every digit of its
// fraction. The zero value is that of [time.Time].
type DateTime struct{ text string }

// NewDateTime converts t, with its offset from UTC.
func NewDateTime(t time.Time) DateTime {
	t = withWritableZone(t)
	return DateTime{formatYear(t) + t.Format("-01-02T"+clockLayout)}
}

// ParseDateTime reads a form such as 2006-01-02T15:04:05.5+07:00. The zone is optional.
func ParseDateTime(text string) (DateTime, error) {
	text, err := checkMoment(text, datatype.DateTime, "dateTime")
	return DateTime{text}, err
}

// String returns the value as it is written in XML.
func (d DateTime) String() string { return cmp.Or(d.text, "0001-01-01T00:00:00Z") }

// Time returns the instant. A value that has no zone is taken to be in UTC.
func (d DateTime) Time() time.Time { return d.TimeIn(time.UTC) }

// TimeIn returns the instant. A value that has no zone is taken to be in unzoned.
func (d DateTime) TimeIn(unzoned *time.Location) time.Time { return d.moment().Time(unzoned) }

// HasZone reports whether the value states its offset from UTC.
func (d DateTime) HasZone() bool { return d.moment().Zone != "" }

// WithoutZone returns the same date and clock reading with no zone.
func (d DateTime) WithoutZone() DateTime { return DateTime{withoutZone(d.String(), d.moment())} }

// Equal reports whether both are the same instant, or the same reading with no zone.
func (d DateTime) Equal(e DateTime) bool { return sameValue(datatype.DateTime, d.String(), e.String()) }

// MarshalText returns the form of [DateTime.String].
func (d DateTime) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads as [ParseDateTime] does.
func (d *DateTime) UnmarshalText(text []byte) error { return unmarshal(d, text, ParseDateTime) }

func (d DateTime) moment() datatype.Moment { return moment(d.String(), datatype.DateTime) }

const clockLayout = "15:04:05.999999999Z07:00"

// withWritableZone moves to UTC where the offset has seconds or passes 14 hours.
func withWritableZone(t time.Time) time.Time {
	if _, offset := t.Zone(); offset%60 != 0 || max(offset, -offset) > 14*60*60 {
		return t.UTC()
	}
	return t
}

// formatYear allows for XML Schema 1.0 having no year 0.
func formatYear(t time.Time) string {
	if t.Year() <= 0 {
		return fmt.Sprintf("-%04d", 1-t.Year())
	}
	return t.Format("2006")
}

func checkMoment(text string, p datatype.Primitive, typeName string) (string, error) {
	text = xmlchar.Trim(text)
	if _, ok := datatype.ParseMoment(text, p); !ok {
		return "", lexical.Invalid(text, typeName)
	}
	return text, nil
}

func moment(text string, p datatype.Primitive) datatype.Moment {
	m, _ := datatype.ParseMoment(text, p)
	return m
}

func withoutZone(text string, m datatype.Moment) string { return text[:len(text)-len(m.Zone)] }

func sameValue(p datatype.Primitive, a, b string) bool {
	order, decided := datatype.Compare(p, a, b)
	if !decided { // one may be in the year 0000
		order, decided = (&datatype.Type{Primitive: p, XSD11: true}).Compare(a, b)
	}
	return decided && order == 0
}
