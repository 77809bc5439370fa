package xsd

import (
	"cmp"
	"database/sql/driver"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Each value goes to a database as its XML text, which loses no digit, zone or month.

// Value returns the digits as a string, for database/sql.
func (d Decimal) Value() (driver.Value, error) { return d.String(), nil }

// Scan reads text, an integer or a float from database/sql. A float gives its shortest exact digits.
func (d *Decimal) Scan(column any) error { return scan(d, column, ParseDecimal, numberText) }

// Value returns the digits as a string, for database/sql.
func (n Integer) Value() (driver.Value, error) { return n.String(), nil }

// Scan reads text or a whole number from database/sql.
func (n *Integer) Scan(column any) error { return scan(n, column, ParseInteger, integerText) }

// Value returns the form of [DateTime.String], for database/sql.
func (d DateTime) Value() (driver.Value, error) { return d.String(), nil }

// Scan reads a [time.Time] from database/sql, or text in the form of XML or SQL.
func (d *DateTime) Scan(column any) error { return scan(d, column, ParseDateTime, dateTimeText) }

// Value returns the form of [Date.String], for database/sql.
func (d Date) Value() (driver.Value, error) { return d.String(), nil }

// Scan reads text from database/sql, or a [time.Time] that is the start of a day.
func (d *Date) Scan(column any) error { return scan(d, column, ParseDate, dateText) }

// Value returns the form of [Time.String], for database/sql.
func (t Time) Value() (driver.Value, error) { return t.String(), nil }

// Scan reads text from database/sql, or the clock of a [time.Time].
func (t *Time) Scan(column any) error { return scan(t, column, ParseTime, timeText) }

// Value returns the form of [Duration.String], for database/sql.
func (d Duration) Value() (driver.Value, error) { return d.String(), nil }

// Scan reads text from database/sql: P1DT2H as in XML, or an interval such as 1 day 02:00:00.
// It refuses a number, which has no unit.
func (d *Duration) Scan(column any) error { return scan(d, column, ParseDuration, durationText) }

// Value returns the form of [PartialDate.String], for database/sql.
func (p PartialDate) Value() (driver.Value, error) { return p.String(), nil }

// Scan reads text from database/sql, or a year.
func (p *PartialDate) Scan(column any) error { return scan(p, column, ParsePartialDate, yearText) }

func scan[T any](into *T, column driver.Value, parse func(string) (T, error), textOf func(driver.Value) (string, bool)) error {
	if column == nil {
		return fmt.Errorf("the column is NULL, which a %T cannot hold; scan into a pointer, or a sql.Null", *into)
	}
	text, ok := textOf(column)
	if !ok {
		return fmt.Errorf("a %T cannot hold the %T %.80v exactly", *into, column, fmt.Sprint(column))
	}
	return unmarshal(into, []byte(text), parse)
}

func plainText(column driver.Value) (string, bool) {
	switch v := column.(type) {
	case string:
		return v, true
	case []byte:
		return string(v), true
	}
	return "", false
}

func numberText(column driver.Value) (string, bool) {
	switch v := column.(type) {
	case int64:
		return strconv.FormatInt(v, 10), true
	case uint64:
		return strconv.FormatUint(v, 10), true
	case float32:
		return strconv.FormatFloat(float64(v), 'f', -1, 32), true
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64), true
	}
	return plainText(column)
}

// integerText refuses a float so large that the database has rounded it.
func integerText(column driver.Value) (string, bool) {
	if f, isFloat := column.(float64); isFloat && max(f, -f) >= 1<<53 {
		return "", false
	}
	return numberText(column)
}

func yearText(column driver.Value) (string, bool) {
	if year, ok := column.(int64); ok {
		return fmt.Sprintf("%.4d", year), true
	}
	return plainText(column)
}

func dateTimeText(column driver.Value) (string, bool) {
	if t, ok := column.(time.Time); ok {
		return NewDateTime(t).String(), true
	}
	text, ok := plainText(column)
	return withXMLZone(strings.Replace(strings.TrimSpace(text), " ", "T", 1)), ok
}

func dateText(column driver.Value) (string, bool) {
	if t, ok := column.(time.Time); ok {
		return NewDate(t).String(), t.Format("15:04:05.999999999") == "00:00:00"
	}
	return plainText(column)
}

func timeText(column driver.Value) (string, bool) {
	if t, ok := column.(time.Time); ok {
		return NewTime(t).String(), true
	}
	text, ok := plainText(column)
	return withXMLZone(text), ok
}

// sqlZone matches +01 as PostgreSQL writes it, and +0100 CET as a driver that prints a time.Time does.
var sqlZone = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(.*:\d\d:\d\d(?:\.\d+)?) ?([+-]\d\d)(?::?(\d\d))?(?: \S+(?: m=\S+)?)?$`)
})

func withXMLZone(text string) string {
	parts := sqlZone().FindStringSubmatch(text)
	if parts == nil {
		return text
	}
	clock, hours, minutes := parts[1], parts[2], parts[3]
	if minutes == "" {
		minutes = "00"
	}
	return clock + hours + ":" + minutes
}

// sqlInterval matches an interval as PostgreSQL writes it by default. MySQL's TIME is its last part.
var sqlInterval = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:([+-]?)(\d+) years? ?)?(?:([+-]?)(\d+) mons? ?)?(?:([+-]?)(\d+) days? ?)?` +
		`(?:([+-]?)(\d+):(\d\d):(\d\d(?:\.\d+)?))?$`)
})

// durationText refuses an interval whose parts differ in sign, since a duration has only one.
func durationText(column driver.Value) (string, bool) {
	text, ok := plainText(column)
	parts := sqlInterval().FindStringSubmatch(text)
	if parts == nil || text == "" {
		return text, ok
	}
	var forwards, backwards bool
	part := func(sign, number, unit string) string {
		if strings.Trim(number, "0.") == "" {
			return ""
		}
		forwards, backwards = forwards || sign != "-", backwards || sign == "-"
		if number = strings.TrimLeft(number, "0"); number[0] == '.' {
			number = "0" + number
		}
		return number + unit
	}
	days := part(parts[1], parts[2], "Y") + part(parts[3], parts[4], "M") + part(parts[5], parts[6], "D")
	clock := part(parts[7], parts[8], "H") + part(parts[7], parts[9], "M") + part(parts[7], parts[10], "S")
	if clock != "" {
		clock = "T" + clock
	}
	text = "P" + cmp.Or(days+clock, "T0S")
	if backwards {
		text = "-" + text
	}
	return text, !forwards || !backwards
}
