package xsd_test

import (
	"database/sql"
	"database/sql/driver"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// TestScan has what the drivers of other databases give. The module in lab/sqlite uses a real one.
func TestScan(t *testing.T) {
	for _, test := range []struct {
		into interface {
			sql.Scanner
			driver.Valuer
		}
		column driver.Value
		want   string
	}{
		{new(xsd.Decimal), []byte("19.90"), "19.90"},
		{new(xsd.Decimal), float32(0.1), "0.1"},
		{new(xsd.Integer), uint64(1 << 63), "9223372036854775808"},
		{new(xsd.DateTime), []byte("2024-02-29 12:00:00.5+01"), "2024-02-29T12:00:00.5+01:00"},
		{new(xsd.DateTime), "2024-02-29 12:00:00 -0330 NST m=+0.1", "2024-02-29T12:00:00-03:30"},
		{new(xsd.Time), "12:00:00-05", "12:00:00-05:00"},
		{new(xsd.Time), time.Date(0, 1, 1, 6, 30, 0, 0, time.UTC), "06:30:00Z"},
		{new(xsd.Duration), []byte("1 year 2 mons 3 days 04:05:06.5"), "P1Y2M3DT4H5M6.5S"},
		{new(xsd.Duration), "1 day", "P1D"},
		{new(xsd.Duration), "-10 days -00:00:00.25", "-P10DT0.25S"},
		{new(xsd.Duration), "830:00:00.000000", "PT830H"},
		{new(xsd.Duration), "00:00:00", "PT0S"},
	} {
		check.OK(t, test.into.Scan(test.column))
		check.Equal(t, check.Must(test.into.Value()), driver.Value(test.want))
	}
	check.Fails(t, new(xsd.Duration).Scan("1 week"), "not a valid duration")
	check.Fails(t, new(xsd.Duration).Scan(""), "not a valid duration")
	check.Fails(t, new(xsd.Duration).Scan("1 mon -1 days"), "cannot hold the string 1 mon -1 days exactly")
}
