package respell

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// largestExponent is a little past the range of a double. It bounds the zeros that are written out.
const largestExponent = 400

// number is a numeral without its separators.
type number struct {
	sign            string // "-" or empty
	whole, fraction string
	exponent        string
}

var (
	// SAP and COBOL put the sign last, and Fortran writes D for E.
	signedNumber = form(`(?P<before>[-+]?) ?(?P<digits>[\d.,'’ ]*?\d[.,]?)(?:[ED](?P<exponent>[-+]?\d+)| ?(?P<after>[-+]))?`)

	numerals = []pattern{
		form(`(?P<whole>\d*)(?:[.,](?P<fraction>\d*))?`),
		form(`(?P<whole>[1-9]\d{0,2}(?:,\d{3})+)(?:\.(?P<fraction>\d*))?`),
		form(`(?P<whole>[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(?P<fraction>\d*))?`), // as in India
		form(`(?P<whole>[1-9]\d{0,2}(?:\.\d{3})+)(?:,(?P<fraction>\d*))?`),
		form(`(?P<whole>[1-9]\d{0,2}(?:['’ ]\d{3})+)(?:[.,](?P<fraction>\d*))?`),
	}

	// The one separator of these may set off either thousands or a fraction.
	commaOrThousands = form(`[-+]? ?[1-9]\d{0,2},\d{3} ?[-+]?`)
	pointOrThousands = form(`[-+]? ?[1-9]\d{0,2}\.\d{3} ?[-+]?`)

	infinity   = form(`(?P<sign>[-+]?)(?:INF|INFINITY|∞|1\.#INF0*)`)
	notANumber = form(`[-+]?(?:NAN|NAN\([A-Z]+\)|1\.#(?:IND|QNAN|SNAN)0*)`)
)

func readNumber(text string) (number, bool) {
	signed, ok := match(text, signedNumber)
	if !ok || commaOrThousands().MatchString(text) {
		return number{}, false
	}
	sign := signed.get("before") + signed.get("after")
	numeral, ok := match(signed.get("digits"), numerals...)
	if !ok || len(sign) > 1 {
		return number{}, false
	}
	return number{
		sign:     strings.TrimPrefix(sign, "+"),
		whole:    strings.Map(keepDigit, numeral.get("whole")),
		fraction: numeral.get("fraction"),
		exponent: signed.get("exponent"),
	}, true
}

func keepDigit(c rune) rune {
	if c < '0' || c > '9' {
		return -1
	}
	return c
}

// withoutExponent moves the point. It keeps trailing zeros, which give a price its scale.
func (n number) withoutExponent() (number, bool) {
	shift, err := strconv.Atoi(cmp.Or(n.exponent, "0"))
	if err != nil || shift > largestExponent || shift < -largestExponent {
		return number{}, false
	}
	digits, point := n.whole+n.fraction, len(n.whole)+shift
	if point < 0 {
		digits, point = strings.Repeat("0", -point)+digits, 0
	}
	if point > len(digits) {
		digits += strings.Repeat("0", point-len(digits))
	}
	return number{sign: n.sign, whole: digits[:point], fraction: digits[point:]}, true
}

func (n number) String() string {
	text := n.sign + cmp.Or(strings.TrimLeft(n.whole, "0"), "0")
	if n.fraction != "" {
		text += "." + n.fraction
	}
	if n.exponent != "" {
		text += "E" + n.exponent
	}
	return text
}

func spellDecimal(text string) (string, bool) {
	n, ok := readNumber(text)
	if !ok {
		return "", false
	}
	n, ok = n.withoutExponent()
	return n.String(), ok
}

func spellInteger(text string) (string, bool) {
	decimal, ok := spellDecimal(text)
	if !ok || pointOrThousands().MatchString(text) { // 1.000 is a thousand in much of the world
		return "", false
	}
	n, _ := datatype.ParseNumber(decimal)
	return n.String(), n.Fraction == ""
}

func spellFloat(text string) (string, bool) {
	if found, ok := match(text, infinity); ok {
		return strings.TrimPrefix(found.get("sign"), "+") + "INF", true
	}
	if notANumber().MatchString(text) {
		return "NaN", true
	}
	n, ok := readNumber(text)
	return n.String(), ok
}
