package datatype

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
)

// Number is a decimal with no leading or trailing zeros. Zero has no digits and no sign.
type Number struct {
	Negative        bool
	Whole, Fraction string
}

// ParseNumber reads the lexical form of xs:decimal.
func ParseNumber(s string) (Number, bool) {
	negative := s != "" && s[0] == '-'
	if negative || (s != "" && s[0] == '+') {
		s = s[1:]
	}
	point := countDigits(s)
	whole, fraction := s[:point], s[min(point+1, len(s)):]
	if (point < len(s) && s[point] != '.') || countDigits(fraction) < len(fraction) || len(whole)+len(fraction) == 0 {
		return Number{}, false
	}
	for whole != "" && whole[0] == '0' {
		whole = whole[1:]
	}
	for fraction != "" && fraction[len(fraction)-1] == '0' {
		fraction = fraction[:len(fraction)-1]
	}
	return Number{Negative: negative && len(whole)+len(fraction) > 0, Whole: whole, Fraction: fraction}, true
}

// IsInteger reports whether s is a lexical form of xs:integer.
func IsInteger(s string) bool {
	_, ok := ParseNumber(s)
	return ok && !strings.Contains(s, ".")
}

func countDigits(s string) int {
	i := 0
	for i < len(s) && s[i]-'0' <= 9 {
		i++
	}
	return i
}

// Compare returns -1, 0 or 1.
func (n Number) Compare(m Number) int {
	size := cmp.Compare(len(n.Whole), len(m.Whole))
	if size == 0 {
		size = cmp.Or(strings.Compare(n.Whole, m.Whole), strings.Compare(n.Fraction, m.Fraction))
	}
	switch {
	case n.Negative && m.Negative:
		return -size
	case n.Negative:
		return -1
	case m.Negative:
		return 1
	}
	return size
}

// String returns the shortest form, which Go and JSON both read.
func (n Number) String() string {
	s := cmp.Or(n.Whole, "0")
	if n.Fraction != "" {
		s += "." + n.Fraction
	}
	if n.Negative {
		return "-" + s
	}
	return s
}

// ParseFloat reads xs:float or xs:double. A number past the range is an infinity, as the
// standard has it.
func ParseFloat(s string, bits int) (float64, bool) {
	switch s {
	case "INF":
		return math.Inf(1), true
	case "-INF":
		return math.Inf(-1), true
	case "NaN":
		return math.NaN(), true
	}
	for i := range len(s) {
		if c := s[i]; c-'0' > 9 && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	f, err := strconv.ParseFloat(s, bits)
	return f, err == nil || errors.Is(err, strconv.ErrRange)
}

// FormatFloat writes xs:float or xs:double, with an exponent only where digits would run long.
func FormatFloat(f float64, bits int) string {
	switch size := math.Abs(f); {
	case math.IsInf(f, 1):
		return "INF"
	case math.IsInf(f, -1):
		return "-INF"
	case size == 0 || (size >= 1e-6 && size < 1e21):
		return strconv.FormatFloat(f, 'f', -1, bits)
	}
	return strconv.FormatFloat(f, 'E', -1, bits)
}

// ParseBool reads xs:boolean.
func ParseBool[S string | []byte](s S) (value, ok bool) {
	switch string(s) {
	case "true", "1":
		return true, true
	case "false", "0":
		return false, true
	}
	return false, false
}
