package values

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// paddings are the counts of zeros that are tried. The last is to pass any likely pattern or length.
var paddings = []int{0, 1, 2, 3, 4, 300}

// refusedSpelling returns another way to write one of from's listed values, which from allows and
// to refuses although it takes the value as it is listed. An example is 19.00 for the decimal 19.
func (c *Comparer) refusedSpelling(from, to *datatype.Type) (text string, found bool) {
	if style := c.spellingStyle(from); style != "" && style == c.spellingStyle(to) {
		return "", false
	}
	for _, value := range c.enumeration(from) {
		if to.Check(value, nil) != nil {
			continue
		}
		for _, text := range spellings(from, value) {
			if to.Check(text, nil) != nil && from.Check(text, nil) == nil {
				return text, true
			}
		}
	}
	return "", false
}

// spellingStyle is the same for types that agree on how a value may be written. It is "" for a
// list, and for a union whose members disagree.
func (c *Comparer) spellingStyle(t *datatype.Type) string {
	style, known := c.styles[t]
	switch {
	case known, t.Item != nil:
	case t.Members == nil:
		style = fmt.Sprintf("%s %d %q", t.Builtin, t.WhiteSpace, []string(languageOf(t)))
	case len(t.Members) > 0 && !t.HasPattern():
		style = c.spellingStyle(t.Members[0])
		if slices.ContainsFunc(t.Members, func(m *datatype.Type) bool { return c.spellingStyle(m) != style }) {
			style = ""
		}
	}
	c.styles[t] = style
	return style
}

// spellings returns texts that may stand for the same value, the likeliest first. Not all are valid.
func spellings(t *datatype.Type, value string) (texts []string) {
	value = t.Normalize(value)
	for _, member := range t.Members {
		if member.Primitive != datatype.String { // those have only the white space below
			texts = append(texts, spellings(member, value)...)
		}
	}
	switch t.Primitive {
	case datatype.None:
		if items := strings.Fields(value); t.Item != nil {
			for i, item := range items {
				for _, text := range spellings(t.Item, item) {
					texts = append(texts, strings.Join(slices.Concat(items[:i], []string{text}, items[i+1:]), " "))
				}
			}
		}
	case datatype.Decimal:
		texts = numberSpellings(value)
	case datatype.Float, datatype.Double:
		texts = append(numberSpellings(value), value+"e0", value+"E0", strings.ToLower(value), strings.ToUpper(value))
		texts = append(texts, roundingTo(t, value)...)
	case datatype.Boolean:
		texts = []string{"true", "false", "1", "0"}
	case datatype.HexBinary:
		texts = []string{strings.ToLower(value), strings.ToUpper(value)}
	case datatype.Base64Binary:
		texts = []string{strings.Join(strings.Split(value, ""), " ")}
	case datatype.Duration:
		texts = []string{strings.Replace(value, "P", "P0Y", 1), strings.Replace(value, "P", "P0", 1), value + "T0S"}
	case datatype.String, datatype.AnyURI, datatype.QName:
	default:
		clock, zone := cutZone(value)
		texts = []string{clock + ".0" + zone, clock + "Z", clock + "+00:00", clock + "-00:00"}
	}
	texts = append(texts, " "+value+" ", strings.ReplaceAll(value, " ", "\t"), value+strings.Repeat(" ", paddings[len(paddings)-1]))
	seen := map[string]bool{}
	return slices.DeleteFunc(texts, func(text string) bool {
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
}

func numberSpellings(value string) (texts []string) {
	n, ok := datatype.ParseNumber(value)
	if !ok {
		return nil
	}
	for _, sign := range []string{"", "+", "-"} {
		for _, before := range paddings {
			whole := sign + strings.Repeat("0", before) + n.Whole
			texts = append(texts, whole)
			for _, after := range slices.Concat(paddings[1:], paddings[:1]) {
				texts = append(texts, whole+"."+n.Fraction+strings.Repeat("0", after))
			}
		}
	}
	return slices.DeleteFunc(texts, func(text string) bool {
		other, ok := datatype.ParseNumber(text)
		return !ok || other != n
	})
}

// roundingTo returns numbers that an xs:float reads as the value, and an xs:double does not.
func roundingTo(t *datatype.Type, value string) (texts []string) {
	f, ok := t.ParseFloat(value, 32)
	if !ok || t.Primitive != datatype.Float {
		return nil
	}
	if math.IsInf(f, 0) {
		return []string{strconv.FormatFloat(math.Copysign(math.MaxFloat64, f), 'e', -1, 64)}
	}
	for _, toward := range []float64{math.Inf(1), math.Inf(-1)} {
		texts = append(texts, strconv.FormatFloat(math.Nextafter(f, toward), 'f', -1, 64), strconv.FormatFloat(math.Nextafter(f, toward), 'e', -1, 64))
	}
	return texts
}

func cutZone(moment string) (clock, zone string) {
	const offset = len("+00:00")
	if clock, found := strings.CutSuffix(moment, "Z"); found {
		return clock, "Z"
	}
	if at := len(moment) - offset; at > 0 && strings.ContainsRune("+-", rune(moment[at])) && moment[at+3] == ':' {
		return moment[:at], moment[at:]
	}
	return moment, ""
}

// spacingRefuses reports whether a string of from can fail the facets of to merely because the
// two treat white space differently.
func spacingRefuses(from, to *datatype.Type) bool {
	if to.WhiteSpace < from.WhiteSpace {
		return to.HasPattern() || (from.WhiteSpace == datatype.Collapse && nearest(to, maxLength) != "")
	}
	canBeTooShort := to.WhiteSpace == datatype.Collapse && strings.Trim(nearest(to, minLength), "0") != ""
	return (to.HasPattern() || canBeTooShort) && !implies(languageOf(from), `\S*`)
}
