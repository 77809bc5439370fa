package xsd_test

import (
	"encoding"
	"encoding/json"
	"math/big"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/internal/testkit/property"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

type textValue interface {
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

var lexical = []struct {
	new            func() textValue
	valid, invalid []string
}{
	{func() textValue { return new(xsd.Decimal) }, []string{"1.50", "-.5", "+5.", "00"}, []string{"", ".", "1e3", "1,5", "--1", "NaN"}},
	{func() textValue { return new(xsd.Integer) }, []string{"007", "-123456789012345678901234567890"}, []string{"", "1.0", "0x1", "1_0"}},
	{func() textValue { return new(xsd.DateTime) }, []string{"2024-02-29T24:00:00", "-0001-01-01T00:00:00.1234567891-14:00", "12024-01-01T00:00:00Z"},
		[]string{"2023-02-29T00:00:00", "2024-01-01", "2024-01-01T00:00", "0000-01-01T00:00:00", "2024-01-01T24:00:01", "2024-01-01T00:00:00+14:01", "2024-01-01 00:00:00"}},
	{func() textValue { return new(xsd.Date) }, []string{"2024-12-31", "2024-01-01+05:30"}, []string{"2024-1-1", "2024-13-01", "24-01-01"}},
	{func() textValue { return new(xsd.Time) }, []string{"23:59:59.5Z"}, []string{"25:00:00", "12:60:00", "12:00:00."}},
	{func() textValue { return new(xsd.PartialDate) }, []string{"2024", "2024-02Z", "--02", "--02-29", "---31"}, []string{"--13", "--02-30", "---32", "24"}},
	{func() textValue { return new(xsd.Duration) }, []string{"P1Y2M3DT4H5M6.5S", "-PT0S", "P0D"}, []string{"P", "PT", "P1S", "P1DT", "P-1D", "P1M1Y", "P1.5D"}},
}

func TestLexicalForms(t *testing.T) {
	for _, kind := range lexical {
		for _, text := range kind.valid {
			value := kind.new()
			check.OK(t, value.UnmarshalText([]byte(" "+text+"\n")))
			check.Equal(t, string(check.Must(value.MarshalText())), text)
		}
		for _, text := range kind.invalid {
			if kind.new().UnmarshalText([]byte(text)) == nil {
				t.Errorf("%q was taken for a %T", text, kind.new())
			}
		}
	}
}

func TestNumbers(t *testing.T) {
	check.Equal(t, xsd.NewDecimal(-5, 3).String(), "-0.005")
	check.Equal(t, xsd.NewDecimal(5, -2).String(), "500")
	check.Equal(t, check.Must(xsd.ParseDecimal("-.250")).Rat().String(), "-1/4")
	check.Equal(t, xsd.NewDecimal(10, 1).Compare(xsd.NewDecimal(99, 2)), 1)
	check.Equal(t, string(check.Must(json.Marshal([]xsd.Decimal{check.Must(xsd.ParseDecimal("+.5")), {}}))), "[0.5,0]")
	_, fits := check.Must(xsd.ParseInteger("9223372036854775808")).Int64()
	check.Equal(t, fits, false)
}

func TestZones(t *testing.T) {
	local, east := check.Must(xsd.ParseDateTime("2024-01-01T12:00:00")), time.FixedZone("", 3600)
	check.Equal(t, local.HasZone(), false)
	check.Equal(t, local.TimeIn(east), time.Date(2024, 1, 1, 11, 0, 0, 0, time.UTC))
	zoned := xsd.NewDateTime(local.TimeIn(east))
	check.Equal(t, zoned.String(), "2024-01-01T12:00:00+01:00")
	check.Equal(t, zoned.Equal(local), false)
	check.Equal(t, zoned.WithoutZone(), local)
}

func TestDurations(t *testing.T) {
	month := check.Must(xsd.ParseDuration("P1M"))
	_, fixed := month.Duration()
	check.Equal(t, fixed, false)
	check.Equal(t, month.AddTo(time.Date(2024, 1, 31, 0, 0, 0, 0, time.UTC)), time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC))
	check.Equal(t, xsd.NewDuration(-90*time.Minute-time.Second/2).String(), "-PT1H30M0.5S")
}

func TestGoValuesSurvive(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		zone := time.FixedZone("", rapid.IntRange(-16*3600, 16*3600).Draw(t, "offset"))
		instant := time.Unix(rapid.Int64Range(-1e12, 1e12).Draw(t, "seconds"), rapid.Int64Range(0, 1e9-1).Draw(t, "nanoseconds")).In(zone)
		if got, err := xsd.ParseDateTime(xsd.NewDateTime(instant).String()); err != nil || !got.Time().Equal(instant) {
			t.Fatalf("%v became %v, %v", instant, got, err)
		}
		span := time.Duration(rapid.Int64().Draw(t, "span"))
		if got, ok := check.Must(xsd.ParseDuration(xsd.NewDuration(span).String())).Duration(); !ok || got != span {
			t.Fatalf("%v became %v", span, got)
		}
	})
}

// FuzzValues holds that what a parser accepts can be used, written, and read again from XML or JSON.
func FuzzValues(f *testing.F) {
	for _, kind := range lexical {
		for _, text := range append(kind.valid, kind.invalid...) {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, kind := range lexical {
			value, again := kind.new(), kind.new()
			var err error
			cost.AtMost(t, 1<<20+10*len(text), func() { err = value.UnmarshalText([]byte(text)) })
			if err != nil {
				continue
			}
			check.OK(t, again.UnmarshalText(check.Must(value.MarshalText())))
			check.Equal(t, again, value)
			check.OK(t, json.Unmarshal(check.Must(json.Marshal(value)), again))
			check.Equal(t, again, value)
			switch v := value.(type) {
			case *xsd.Decimal:
				want, _ := new(big.Rat).SetString(v.String())
				check.Equal(t, v.Rat().Cmp(want), 0)
			case *xsd.DateTime:
				if want, err := time.Parse(time.RFC3339Nano, v.String()); err == nil {
					check.Equal(t, v.Time(), want)
				}
			case *xsd.Duration:
				if span, ok := v.Duration(); ok {
					check.Equal(t, v.AddTo(time.Unix(0, 0).UTC()), time.Unix(0, 0).Add(span))
				}
			}
		}
	})
}
