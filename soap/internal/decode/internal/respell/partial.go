package respell

import (
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// A zone with a minus sign needs its minutes here, or the day of 2024-03-09 would pass for one.
const partialZone = ` ?(?P<zone>Z|UTC|GMT|\+[\d:]+|-\d\d:?\d\d)?`

var partialDates = map[datatype.Primitive][]pattern{
	datatype.GYear: {
		form(yearPart + `(?:\.0+)?` + partialZone),
	},
	datatype.GYearMonth: {
		form(yearPart + `(?:[-/. ](?P<month>\d\d?|[A-Z]{3,9}))` + partialZone),
		form(yearPart + `(?P<month>\d\d)`),
		form(`(?P<month>\d\d?|[A-Z]{3,9})[-/., ]+` + yearPart),
	},
	datatype.GMonth: {
		form(`(?:--)?(?P<month>\d\d?)(?:--)?` + partialZone), // the first edition of the standard had --03--
		form(monthName),
	},
	datatype.GDay: {
		form(`(?:---?)?` + dayPart + partialZone),
	},
	datatype.GMonthDay: {
		form(`--(?P<month>\d\d?)-(?P<day>\d\d?)` + partialZone),
		form(`--(?P<month>\d\d)(?P<day>\d\d)` + partialZone),
		form(`(?P<first>\d\d?)[-/.](?P<second>\d\d?)\.?`),
		form(monthName + `[-/. ]+` + dayPart),
		form(dayPart + `[-/. ]+` + monthName),
	},
}

func spellPartialDate(p datatype.Primitive, text string) (string, bool) {
	m, ok := readPartialDate(p, text)
	switch p {
	case datatype.GYear:
		text = fmt.Sprintf("%04d", m.day.year)
	case datatype.GYearMonth:
		text = fmt.Sprintf("%04d-%02d", m.day.year, m.day.month)
	case datatype.GMonth:
		text = fmt.Sprintf("--%02d", m.day.month)
	case datatype.GDay:
		text = fmt.Sprintf("---%02d", m.day.day)
	default:
		text = fmt.Sprintf("--%02d-%02d", m.day.month, m.day.day)
	}
	return text + m.zone, ok
}

func readPartialDate(p datatype.Primitive, text string) (moment, bool) {
	if found, ok := match(text, partialDates[p]...); ok {
		d, _ := readDay(found) // a part that is missing stays 0, which no type accepts
		zone, ok := readZone(found.get("zone"))
		return moment{day: d, zone: zone}, ok
	}
	// A platform that has only whole dates gives a year or a month as its first instant.
	m, ok := readMoment(text)
	startsMonth := ok && m.day.day == 1 && m.clock.isMidnight()
	return m, startsMonth && (p == datatype.GYearMonth || (p == datatype.GYear && m.day.month == 1))
}
