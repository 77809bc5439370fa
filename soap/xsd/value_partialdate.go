package xsd

import (
	"encoding/json"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
)

// PartialDate is an xs:gYear (2006), gYearMonth (2006-01), gMonth (--01), gMonthDay (--01-02)
// or gDay (---02), with or without a zone. The zero value has no parts and is not valid.
type PartialDate struct {
	text string
	kind datatype.Primitive
}

// ParsePartialDate reads any of the five forms.
func ParsePartialDate(text string) (PartialDate, error) {
	text = xmlchar.Trim(text)
	for kind := datatype.GYearMonth; kind <= datatype.GDay; kind++ {
		if _, ok := datatype.ParseMoment(text, kind); ok {
			return PartialDate{text, kind}, nil
		}
	}
	return PartialDate{}, lexical.Invalid(text, "gYear, gYearMonth, gMonth, gMonthDay or gDay")
}

// String returns the value as it is written in XML.
func (p PartialDate) String() string { return p.text }

// Date returns the parts. One that the form lacks is 0.
func (p PartialDate) Date() (year int, month time.Month, day int) {
	m := moment(p.text, p.kind)
	switch p.kind {
	case datatype.GYear:
		return m.Year, 0, 0
	case datatype.GYearMonth:
		return m.Year, time.Month(m.Month), 0
	case datatype.GMonth:
		return 0, time.Month(m.Month), 0
	case datatype.GMonthDay:
		return 0, time.Month(m.Month), m.Day
	case datatype.GDay:
		return 0, 0, m.Day
	}
	return 0, 0, 0
}

// HasZone reports whether the value states its offset from UTC.
func (p PartialDate) HasZone() bool { return moment(p.text, p.kind).Zone != "" }

// Equal reports whether both have the same form and value.
func (p PartialDate) Equal(q PartialDate) bool {
	return p.kind == q.kind && sameValue(p.kind, p.text, q.text)
}

// MarshalText returns the form of [PartialDate.String].
func (p PartialDate) MarshalText() ([]byte, error) { return []byte(p.text), nil }

// UnmarshalText reads as [ParsePartialDate] does.
func (p *PartialDate) UnmarshalText(text []byte) error { return unmarshal(p, text, ParsePartialDate) }

// UnmarshalJSON reads a string. Unlike [PartialDate.UnmarshalText] it takes the empty one, which
// the zero value is written as.
func (p *PartialDate) UnmarshalJSON(text []byte) error {
	form := p.text // which null leaves as it is
	if err := json.Unmarshal(text, &form); err != nil {
		return err
	}
	if form == "" {
		*p = PartialDate{}
		return nil
	}
	return p.UnmarshalText([]byte(form))
}
