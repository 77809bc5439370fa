package respell

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// day is a day of the calendar.
type day struct{ year, month, day int }

func (d day) String() string { return fmt.Sprintf("%04d-%02d-%02d", d.year, d.month, d.day) }

// moment is a day with the time and the zone that followed it, if any did.
type moment struct {
	day   day
	clock clock
	zone  string
}

const (
	weekdayPart = `(?:(?P<weekday>(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*)[., ]+)?`
	dayPart     = `(?P<day>\d\d?)(?:ST|ND|RD|TH)?`
	monthName   = `(?P<month>[A-Z]{3,9})`
	// A year has four digits: with two, its century would be a guess.
	yearPart = `(?P<year>\d{4})`
	afterDay = `(?P<rest>\D.*)?`
)

var (
	days = []pattern{
		form(weekdayPart + yearPart + `[-/.:](?P<month>\d\d?)[-/.:](?P<day>\d\d?)` + afterDay),
		form(yearPart + `(?P<month>\d\d)(?P<day>\d\d)(?P<rest>\D.*|\d{6}(?:\D.*)?)?`),
		form(weekdayPart + `(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.]` + yearPart + afterDay),
		form(weekdayPart + dayPart + `[-/. ]*` + monthName + `[-/., ]*` + yearPart + afterDay),
		form(weekdayPart + monthName + `[-/. ]*` + dayPart + `[-/, ]+` + yearPart + afterDay),
		form(weekdayPart + yearPart + `[-/ ]` + monthName + `[-/ ]` + dayPart + afterDay),
		form(weekdayPart + monthName + ` ` + dayPart + `(?P<rest> \d\d?:.*) ` + yearPart), // C's ctime, Java's Date
	}
	dayThenClock = form(`(?:,? AT |, ?| ?T ?|[ _:-])(?P<clock>\d.*)|(?P<packed>\d.*)`)
	dotNetDate   = form(`\\?/DATE\((?P<milliseconds>-?\d{1,15})(?P<zone>[-+]\d{4})?\)\\?/`)
	// In 20240309-1200, what follows the day may be a zone or a time.
	zoneOrClock = form(`[^:T ]{8,10}-(?:\d\d|\d{4})`)
	// 09:00-12:00 may be a time in a zone, or a morning.
	zoneOrRange = form(`(?P<from>\d\d?):?\d\d ?- ?(?P<to>\d\d?)(?::?\d\d)?`)
)

func readMoment(text string) (moment, bool) {
	if found, ok := match(text, dotNetDate); ok {
		return sinceEpoch(found.get("milliseconds"), found.get("zone"))
	}
	found, ok := match(text, days...)
	if !ok {
		return moment{}, false
	}
	var m moment
	if m.day, ok = readDay(found); !ok {
		return moment{}, false
	}
	rest := found.get("rest")
	if m.zone, ok = readZone(strings.TrimSpace(rest)); ok {
		return m, true
	}
	if found, ok = match(rest, dayThenClock); ok {
		m.clock, m.zone, ok = readClock(cmp.Or(found.get("clock"), found.get("packed")))
	}
	return m, ok
}

func readDay(found groups) (day, bool) {
	d := day{year: atoi(found.get("year")), month: readMonth(found.get("month")), day: atoi(found.get("day"))}
	if found.get("first") != "" {
		d.month, d.day = monthAndDay(atoi(found.get("first")), atoi(found.get("second")))
	}
	weekday := time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC).Weekday()
	return d, d.month != 0 && strings.HasPrefix(strings.ToUpper(weekday.String()), found.get("weekday"))
}

// monthAndDay orders two numbers, or gives zeros if the order is a matter of custom.
func monthAndDay(first, second int) (month, day int) {
	if first != second && max(first, second) <= 12 {
		return 0, 0
	}
	return min(first, second), max(first, second)
}

// readMonth reads a number, or an English name or its first three letters or more. It gives 0 for anything else.
func readMonth(text string) int {
	for month := time.January; month <= time.December && len(text) >= 3; month++ {
		if strings.HasPrefix(strings.ToUpper(month.String()), text) {
			return int(month)
		}
	}
	return atoi(text)
}

// sinceEpoch reads the parts of /Date(1709993100000+0100)/. The count is in UTC, whatever the zone.
func sinceEpoch(milliseconds, zone string) (moment, bool) {
	count, _ := strconv.ParseInt(milliseconds, 10, 64) // 15 digits always fit
	offset, err := time.Parse("Z0700", cmp.Or(zone, "Z"))
	if err != nil {
		return moment{}, false
	}
	_, seconds := offset.Zone()
	t := time.UnixMilli(count).In(time.FixedZone("", seconds))
	return moment{
		day:   day{t.Year(), int(t.Month()), t.Day()},
		clock: clock{t.Hour(), t.Minute(), t.Second(), strings.TrimPrefix(t.Format(".999"), ".")},
		zone:  t.Format("Z07:00"),
	}, t.Year() > 0
}

func spellDateTime(text string) (string, bool) {
	m, ok := readMoment(text)
	if m.zone != "" && zoneOrClock().MatchString(text) {
		return "", false
	}
	return m.day.String() + "T" + m.clock.String() + m.zone, ok
}

func spellDate(text string) (string, bool) {
	m, ok := readMoment(text)
	return m.day.String() + m.zone, ok && m.clock.isMidnight()
}

func spellTime(text string) (string, bool) {
	if found, ok := match(text, zoneOrRange); ok && atoi(found.get("to")) >= atoi(found.get("from")) {
		return "", false
	}
	if c, zone, ok := readClock(strings.TrimPrefix(text, "T")); ok {
		return c.String() + zone, true
	}
	m, ok := readMoment(text)
	return m.clock.String() + m.zone, ok && isDayZero(m.day)
}

// isDayZero reports whether d is what a platform puts before a time that has no day:
// .NET, OLE Automation, Excel, SQL Server or Unix.
func isDayZero(d day) bool {
	switch d {
	case day{1, 1, 1}, day{1899, 12, 30}, day{1899, 12, 31}, day{1900, 1, 1}, day{1970, 1, 1}:
		return true
	}
	return false
}
