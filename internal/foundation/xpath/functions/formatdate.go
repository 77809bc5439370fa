package functions

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// momentFormatter returns format-date, format-time or format-dateTime. It writes digits and English names.
func momentFormatter(t value.Type) *Function {
	format := func(c *Context, parts []datePart, moment *value.Item) value.Sequence {
		var out strings.Builder
		for _, part := range parts {
			c.write(&out, part.format(moment.Moment()))
		}
		return c.oneString(out.String())
	}
	f := orEmpty(value.String, func(c *Context, args []value.Sequence) value.Sequence {
		c.Spend(50 * len(text(args[1])))
		parts, err := parseDatePicture(text(args[1]), t)
		if err != nil {
			value.Raise(err)
		}
		return format(c, parts, &args[0][0])
	}, optional(t), one(value.String))
	f.Prepare = func(constants []value.Item) (Body, error) {
		if constants[1].Type() != value.String {
			return nil, nil
		}
		parts, err := parseDatePicture(constants[1].String(), t)
		return orEmpty(value.String, func(c *Context, args []value.Sequence) value.Sequence { return format(c, parts, &args[0][0]) }).Body, err
	}
	return f
}

// datePart is literal text or, if component is set, a marker such as [M01] or [FNn,3-3].
type datePart struct {
	text      string
	component byte
	// letterCase is N, n or Nn for a name, and empty for a number.
	letterCase         string
	minWidth, maxWidth int // 0 sets no bound
}

// dateMarker matches the markers that are supported: a component, digits or a letter case, and widths.
var dateMarker = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([YMDdFWHhmsfPZ])(?:(#{0,9}\d{1,9})|(Nn|N|n))?(?:,(\*|\d{1,2})(?:-(\*|\d{1,2}))?)?$`)
})

func parseDatePicture(picture string, t value.Type) (parts []datePart, err error) {
	for rest := picture; rest != ""; {
		var part datePart
		marker, after, closed := strings.Cut(rest[1:], "]")
		switch end := strings.IndexAny(rest, "[]"); {
		case end < 0:
			part.text, rest = rest, ""
		case end > 0:
			part.text, rest = rest[:end], rest[end:]
		case strings.HasPrefix(rest, "[["), strings.HasPrefix(rest, "]]"):
			part.text, rest = rest[:1], rest[2:]
		case rest[0] == ']' || !closed:
			return nil, &value.Error{Code: "FOFD1340", Reason: "the brackets of the picture " + value.Quote(picture) + " do not pair up"}
		default:
			if part, err = parseDateMarker(strings.Join(strings.Fields(marker), ""), t); err != nil {
				return nil, err
			}
			rest = after
		}
		parts = append(parts, part)
	}
	return parts, nil
}

func parseDateMarker(marker string, t value.Type) (datePart, error) {
	found := dateMarker().FindStringSubmatch(marker)
	if found == nil || (found[3] != "" && !strings.ContainsAny(found[1], "MFP")) || (found[1] == "Z" && marker != "Z") {
		return datePart{}, &value.Error{Code: "FOFD1340", Reason: "the marker " + value.Quote("["+marker+"]") + " is not supported"}
	}
	component, digits := found[1], found[2]
	if (t == value.Date && strings.ContainsAny(component, "HhmsfP")) || (t == value.Time && strings.ContainsAny(component, "YMDdFW")) {
		return datePart{}, &value.Error{Code: "FOFD1350", Reason: fmt.Sprintf("an %s has no component [%s]", t, component)}
	}
	part := datePart{component: component[0], letterCase: found[3], minWidth: len(strings.TrimLeft(digits, "#"))}
	switch {
	case component == "P":
		part.letterCase = cmp.Or(part.letterCase, "n")
	case component == "F" && digits == "":
		part.letterCase = cmp.Or(part.letterCase, "Nn")
	case strings.ContainsAny(component, "ms") && digits == "":
		part.minWidth = 2
	case strings.ContainsAny(component, "Yf") && len(digits) > 1:
		part.maxWidth = len(digits)
	}
	if found[4] != "" {
		least, _ := strconv.Atoi(found[4]) // * gives 0
		most, _ := strconv.Atoi(found[5])
		part.minWidth, part.maxWidth = max(part.minWidth, least), most
	}
	return part, nil
}

func (p datePart) format(m value.Moment) string {
	switch {
	case p.component == 0:
		return p.text
	case p.component == 'Z' && m.Zoned:
		return m.Clock.In(time.FixedZone("", int(m.Offset/time.Second))).Format("-07:00")
	case p.component == 'Z':
		return ""
	case p.component == 'f':
		return padRight(strings.TrimRight(p.shorten(fmt.Sprintf("%09d", m.Clock.Nanosecond())), "0"), "0", max(p.minWidth, 1))
	case p.letterCase != "":
		return padRight(p.name(m.Clock), " ", p.minWidth)
	}
	digits := strconv.Itoa(p.number(m.Clock))
	if p.component == 'Y' && p.maxWidth > 0 {
		digits = digits[max(0, len(digits)-p.maxWidth):]
	}
	return strings.Repeat("0", max(0, p.minWidth-len(digits))) + digits
}

func padRight(s, padding string, width int) string {
	return s + strings.Repeat(padding, max(0, width-len(s)))
}

func (p datePart) shorten(s string) string { return s[:min(len(s), cmp.Or(p.maxWidth, len(s)))] }

func (p datePart) name(clock time.Time) string {
	var name string
	switch {
	case p.component == 'M':
		name = clock.Month().String()
	case p.component == 'F':
		name = clock.Weekday().String()
	case p.maxWidth > 0 && p.maxWidth < len("A.M."):
		name = clock.Format("PM")
	default:
		name = clock.Format("PM")[:1] + ".M."
	}
	switch name = p.shorten(name); p.letterCase {
	case "N":
		return strings.ToUpper(name)
	case "n":
		return strings.ToLower(name)
	}
	return name
}

func (p datePart) number(clock time.Time) int {
	switch p.component {
	case 'Y':
		return max(clock.Year(), -clock.Year())
	case 'M':
		return int(clock.Month())
	case 'D':
		return clock.Day()
	case 'd':
		return clock.YearDay()
	case 'F':
		return cmp.Or(int(clock.Weekday()), 7)
	case 'W':
		_, week := clock.ISOWeek()
		return week
	case 'H':
		return clock.Hour()
	case 'h':
		return cmp.Or(clock.Hour()%12, 12)
	case 'm':
		return clock.Minute()
	}
	return clock.Second()
}
