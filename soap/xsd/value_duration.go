package xsd

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
)

// Duration is an xs:duration, which unlike [time.Duration] can count months and years.
// The zero value is PT0S.
type Duration struct{ text string }

// NewDuration converts d to hours, minutes and seconds.
func NewDuration(d time.Duration) Duration {
	text, size := "PT", uint64(d)
	if d < 0 {
		text, size = "-PT", -size
	}
	if hours := size / uint64(time.Hour); hours > 0 {
		text += fmt.Sprintf("%dH", hours)
	}
	if minutes := size / uint64(time.Minute) % 60; minutes > 0 {
		text += fmt.Sprintf("%dM", minutes)
	}
	if rest := size % uint64(time.Minute); rest > 0 || size == 0 {
		seconds := strings.TrimRight(fmt.Sprintf("%d.%09d", rest/1e9, rest%1e9), "0")
		text += strings.TrimSuffix(seconds, ".") + "S"
	}
	return Duration{text}
}

// ParseDuration reads a form such as P1Y2M3DT4H5M6.5S.
func ParseDuration(text string) (Duration, error) {
	text = xmlchar.Trim(text)
	if _, ok := datatype.ParseSpan(text); !ok {
		return Duration{}, lexical.Invalid(text, "duration")
	}
	return Duration{text}, nil
}

// String returns the value as it is written in XML.
func (d Duration) String() string { return cmp.Or(d.text, "PT0S") }

// Duration converts the value, with days of 24 hours. It reports false if the value has
// months or years, whose length varies, or is too long.
func (d Duration) Duration() (time.Duration, bool) {
	span := d.span()
	whole, fraction := time.Duration(span.Seconds)*time.Second, time.Duration(span.Nanoseconds())
	if span.Months != 0 || span.Seconds > math.MaxInt64/int64(time.Second) {
		return 0, false
	}
	if span.Negative {
		return -whole - fraction, -whole-fraction <= 0
	}
	return whole + fraction, whole+fraction >= 0
}

// AddTo returns t moved by the duration. One month after 31 January is the last day of February.
func (d Duration) AddTo(t time.Time) time.Time { return d.span().AddTo(t) }

// Equal reports whether the values are the same, however they are written.
func (d Duration) Equal(e Duration) bool { return sameValue(datatype.Duration, d.String(), e.String()) }

// MarshalText returns the form of [Duration.String].
func (d Duration) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads as [ParseDuration] does.
func (d *Duration) UnmarshalText(text []byte) error { return unmarshal(d, text, ParseDuration) }

func (d Duration) span() datatype.Span {
	span, _ := datatype.ParseSpan(d.String())
	return span
}
