package sqlite_test

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"log"
	"testing"
	"time"

	_ "modernc.org/sqlite"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func Example() {
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()
	price := xsd.NewDecimal(1990, 2)
	var due *xsd.Date // an optional field that is absent
	_, err = db.Exec(`CREATE TABLE bill (price TEXT, due TEXT); INSERT INTO bill VALUES (?, ?)`, price, due)
	if err != nil {
		log.Print(err)
		return
	}
	err = db.QueryRow(`SELECT price, due FROM bill`).Scan(&price, &due)
	fmt.Println(price, due == nil, err)
	// Output: 19.90 true <nil>
}

// stored puts a value in a column of a type, and scans it into another.
func stored(t *testing.T, columnType string, value driver.Value, into any) error {
	t.Helper()
	db := check.Must(sql.Open("sqlite", ":memory:"))
	defer db.Close()
	check.Must(db.ExecContext(t.Context(), "CREATE TABLE t (v "+columnType+")"))
	check.Must(db.ExecContext(t.Context(), "INSERT INTO t VALUES (?)", value))
	return db.QueryRowContext(t.Context(), "SELECT v FROM t").Scan(into)
}

func reads[T fmt.Stringer](t *testing.T, columnType string, value driver.Value, want string) {
	t.Helper()
	var got T
	check.OK(t, stored(t, columnType, value, &got))
	check.Equal(t, got.String(), want)
}

func survives[T fmt.Stringer](t *testing.T, parse func(string) (T, error), texts ...string) {
	t.Helper()
	for _, text := range texts {
		reads[T](t, "TEXT", check.Must(parse(text)), text)
	}
}

func TestTextColumnsAreExact(t *testing.T) {
	survives(t, xsd.ParseDecimal, "19.90", "-0.000000000000000000000000000001", "123456789012345678901234567890.10")
	survives(t, xsd.ParseInteger, "007", "-123456789012345678901234567890")
	survives(t, xsd.ParseDateTime, "2024-02-29T12:00:00", "2024-02-29T12:00:00.1234567891+05:30", "-0044-03-15T12:00:00Z")
	survives(t, xsd.ParseDate, "2024-02-29", "2024-02-29-08:00")
	survives(t, xsd.ParseTime, "23:59:59.5", "06:00:00+01:00")
	survives(t, xsd.ParseDuration, "P1Y2M3DT4H5M6.5S", "-P1M")
	survives(t, xsd.ParsePartialDate, "2024", "--02-29")
}

func TestTypedColumns(t *testing.T) {
	reads[xsd.Decimal](t, "NUMERIC", xsd.NewDecimal(1990, 2), "19.9")
	reads[xsd.Decimal](t, "NUMERIC", xsd.NewDecimal(500, 2), "5")
	reads[xsd.Decimal](t, "REAL", 1e-7, "0.0000001")
	reads[xsd.Integer](t, "INTEGER", xsd.NewInteger(-1<<63), "-9223372036854775808")
	reads[xsd.PartialDate](t, "INTEGER", 987, "0987")

	noon := time.Date(2024, 2, 29, 12, 0, 0, 5e8, time.FixedZone("CET", 3600))
	reads[xsd.DateTime](t, "DATETIME", xsd.NewDateTime(noon), "2024-02-29T12:00:00.5+01:00")
	reads[xsd.DateTime](t, "DATETIME", noon, "2024-02-29T12:00:00.5+01:00")
	reads[xsd.DateTime](t, "TEXT", noon, "2024-02-29T12:00:00.5+01:00")
	reads[xsd.DateTime](t, "TEXT", "2024-02-29 12:00:00", "2024-02-29T12:00:00")
	reads[xsd.Date](t, "DATE", xsd.NewDate(noon), "2024-02-29")
	reads[xsd.Time](t, "TIME", "12:00:00", "12:00:00")
}

func TestNull(t *testing.T) {
	optional, nullable := new(xsd.NewDecimal(1, 0)), sql.Null[xsd.Date]{Valid: true}
	check.OK(t, stored(t, "TEXT", (*xsd.Decimal)(nil), &optional))
	check.Equal(t, optional, nil)
	check.OK(t, stored(t, "TEXT", sql.Null[xsd.Date]{}, &nullable))
	check.Equal(t, nullable.Valid, false)
	check.OK(t, stored(t, "TEXT", "2024-02-29", &nullable))
	check.Equal(t, nullable.V.String(), "2024-02-29")
	check.Fails(t, stored(t, "TEXT", nil, new(xsd.Decimal)), "NULL", "pointer")
}

func TestWhatWouldBeWrongIsRefused(t *testing.T) {
	huge := check.Must(xsd.ParseInteger("123456789012345678901234567890"))
	check.Fails(t, stored(t, "INTEGER", huge, new(xsd.Integer)), "exactly") // SQLite has made it a float
	check.Fails(t, stored(t, "REAL", 1.5, new(xsd.Integer)), "not a valid integer")
	check.Fails(t, stored(t, "INTEGER", 90, new(xsd.Duration)), "int64 90")
	check.Fails(t, stored(t, "DATETIME", "2024-02-29 12:00:00", new(xsd.Date)), "exactly")
}
