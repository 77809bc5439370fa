package respell

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// clock is a time of day.
type clock struct {
	hour, minute, second int
	fraction             string
}

const (
	fractionPart = `(?:[.,](?P<fraction>\d+))?`
	afterClock   = `(?: ?(?P<half>[AP])\.?M\.?)? ?(?P<zone>[-+A-Z].*)?`
)

var clocks = []pattern{
	form(`(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)` + fractionPart + `)?` + afterClock),
	form(`(?P<hour>\d\d?):(?P<minute>\d\d?):(?P<second>\d\d?)` + afterClock),
	form(`(?P<hour>\d\d?):(?P<minute>\d\d):(?P<second>\d\d):(?P<fraction>\d{3})` + afterClock), // SQL Server
	form(`(?P<hour>\d\d?)\.(?P<minute>\d\d)\.(?P<second>\d\d)` + fractionPart + afterClock),    // Db2, Oracle
	form(`(?P<hour>\d\d)(?P<minute>\d\d)(?:(?P<second>\d\d)` + fractionPart + `)?` + afterClock),
	form(`(?P<hour>\d\d?) ?(?P<half>[AP])\.?M\.?(?: (?P<zone>.+))?`),
}

// readClock reads a time of day and the zone that may follow it.
func readClock(text string) (c clock, zone string, ok bool) {
	found, ok := match(text, clocks...)
	if !ok {
		return clock{}, "", false
	}
	c = clock{
		hour:     atoi(found.get("hour")),
		minute:   atoi(found.get("minute")),
		second:   atoi(found.get("second")),
		fraction: found.get("fraction"),
	}
	switch half := found.get("half"); {
	case half == "A" && c.hour > 12, half == "P" && c.hour == 0:
		return clock{}, "", false
	case half == "A" && c.hour == 12:
		c.hour = 0
	case half == "P" && c.hour < 12:
		c.hour += 12
	}
	zone, ok = readZone(found.get("zone"))
	return c, zone, ok
}

func (c clock) isMidnight() bool {
	return c.hour == 0 && c.minute == 0 && c.second == 0 && strings.Trim(c.fraction, "0") == ""
}

func (c clock) String() string {
	text := fmt.Sprintf("%02d:%02d:%02d", c.hour, c.minute, c.second)
	if c.fraction != "" {
		text += "." + c.fraction
	}
	return text
}

var (
	// Java, JavaScript and Go name the zone after its offset. The offset is what counts.
	offsetZone = form(`(?:UTC|GMT)? ?(?P<sign>[-+])(?P<hours>\d\d?)(?::(?P<minutes>\d\d))?` + zoneRemark)
	packedZone = form(`(?:UTC|GMT)? ?(?P<sign>[-+])(?P<hours>\d\d)(?P<minutes>\d\d)` + zoneRemark)
	namedZone  = form(`(?P<name>[A-Z]+)(?:\[[^\]]+\])?`)
)

const zoneRemark = `(?: ?\[[^\]]+\]| \([^)]+\)| [A-Z]{3,5})?`

// readZone gives a zone as XML Schema spells it. No zone is read as none.
func readZone(text string) (string, bool) {
	if text == "" {
		return "", true
	}
	if found, ok := match(text, offsetZone, packedZone); ok {
		return fmt.Sprintf("%s%02d:%s", found.get("sign"), atoi(found.get("hours")), cmp.Or(found.get("minutes"), "00")), true
	}
	found, ok := match(text, namedZone)
	if !ok {
		return "", false
	}
	offset := offsetOf(found.get("name"))
	return offset, offset != ""
}

// offsetOf knows the abbreviations that have one meaning. It leaves out AST, BST, CDT, CST, EST,
// IST, MST and PST, each of which is used in several parts of the world.
func offsetOf(abbreviation string) string {
	switch abbreviation {
	case "Z", "UT", "UTC", "GMT", "WET":
		return "Z"
	case "CET", "MEZ", "WEST":
		return "+01:00"
	case "CEST", "MESZ", "EET", "SAST":
		return "+02:00"
	case "EEST":
		return "+03:00"
	case "HKT", "SGT", "AWST":
		return "+08:00"
	case "JST":
		return "+09:00"
	case "AEST":
		return "+10:00"
	case "AEDT":
		return "+11:00"
	case "NZST":
		return "+12:00"
	case "NZDT":
		return "+13:00"
	case "EDT":
		return "-04:00"
	case "MDT":
		return "-06:00"
	case "PDT":
		return "-07:00"
	}
	return ""
}

// atoi reads the few digits that a pattern matched. No digits are 0.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
