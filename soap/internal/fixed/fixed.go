// Package fixed is the arithmetic of xsd.Decimal: exact, on integers that have a decimal scale.
// Amounts of ordinary size are calculated in an int64, and the rest with math/big.
//
// It imports only the standard library, since every program that uses package soap links it.
package fixed

import (
	"cmp"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// An integer of up to smallDigits digits is below smallLimit, and the sum of two fits an int64.
const (
	smallDigits = 18
	smallLimit  = 1e18
)

// Number is an integer × 10^-scale. It is never changed.
type Number struct {
	small int64 // the integer if large is nil; between -smallLimit and smallLimit, exclusive
	large *big.Int
	scale int // not negative
}

// ScaleOf returns the number of digits after the point of an xs:decimal.
func ScaleOf(text string) int {
	_, fraction, _ := strings.Cut(text, ".")
	return len(fraction)
}

// Parse reads a valid xs:decimal.
func Parse(text string) Number {
	whole, fraction, _ := strings.Cut(strings.TrimLeft(text, "+-"), ".")
	n := Number{scale: len(fraction)}
	if len(whole)+len(fraction) > smallDigits {
		n.large = parseDigits(whole + fraction)
	} else {
		for _, digit := range []byte(whole + fraction) {
			n.small = 10*n.small + int64(digit-'0')
		}
	}
	if text[0] == '-' {
		return n.Neg()
	}
	return n
}

// parseDigits reads a long number in halves, since the time of SetString grows with the square of the length.
func parseDigits(digits string) *big.Int {
	const shortEnough = 2000
	if len(digits) <= shortEnough {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	half := len(digits) / 2
	high := parseDigits(digits[:half])
	return high.Add(high.Mul(high, powerOfTen(len(digits)-half)), parseDigits(digits[half:]))
}

func powerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}

// String returns the number with all the digits of its scale. Zero has no sign.
func (n Number) String() string {
	var text string
	if n.large != nil {
		text = n.large.String()
	} else {
		text = strconv.FormatInt(n.small, 10)
	}
	if n.scale == 0 {
		return text
	}
	digits := strings.TrimPrefix(text, "-")
	sign := text[:len(text)-len(digits)]
	digits = strings.Repeat("0", max(n.scale+1-len(digits), 0)) + digits
	point := len(digits) - n.scale
	return sign + digits[:point] + "." + digits[point:]
}

func (n Number) big() *big.Int {
	if n.large != nil {
		return n.large
	}
	return big.NewInt(n.small)
}

func fromInt64(integer int64, scale int) Number {
	if abs(integer) >= smallLimit {
		return Number{large: big.NewInt(integer), scale: scale}
	}
	return Number{small: integer, scale: scale}
}

func abs(n int64) int64 { return max(n, -n) }

// shifted returns the number with its integer multiplied by 10^digits, and with the given scale.
func (n Number) shifted(digits, scale int) Number {
	for ; n.large == nil && digits > 0 && abs(n.small) < smallLimit/10 && digits <= smallDigits; digits-- {
		n.small *= 10
	}
	if digits > 0 {
		n.large = new(big.Int).Mul(n.big(), powerOfTen(digits))
	}
	n.scale = scale
	return n
}

// WithScale returns the integer n × 10^-scale. The scale can be negative.
func (n Number) WithScale(scale int) Number { return n.shifted(max(-scale, 0), max(scale, 0)) }

// Rat returns n as a fraction.
func (n Number) Rat() *big.Rat { return new(big.Rat).SetFrac(n.big(), powerOfTen(n.scale)) }

// Neg returns -n.
func (n Number) Neg() Number {
	if n.large != nil {
		n.large = new(big.Int).Neg(n.large)
	}
	n.small = -n.small
	return n
}

// Add returns n + m, with the larger of their scales.
func (n Number) Add(m Number) Number {
	scale := max(n.scale, m.scale)
	n, m = n.shifted(scale-n.scale, scale), m.shifted(scale-m.scale, scale)
	if n.large == nil && m.large == nil {
		return fromInt64(n.small+m.small, scale)
	}
	return Number{large: new(big.Int).Add(n.big(), m.big()), scale: scale}
}

// Mul returns n × m, with the sum of their scales.
func (n Number) Mul(m Number) Number {
	scale := n.scale + m.scale
	if n.large == nil && m.large == nil {
		if high, low := bits.Mul64(uint64(abs(n.small)), uint64(abs(m.small))); high == 0 && low < smallLimit {
			return Number{small: n.small * m.small, scale: scale}
		}
	}
	return Number{large: new(big.Int).Mul(n.big(), m.big()), scale: scale}
}

// Cut describes a quotient that has been cut off toward zero, and has lost something.
type Cut struct {
	// Half is -1, 0 or 1 as the loss is less than, equal to or more than half of the last place.
	Half int
	// Negative is the sign of the exact quotient, and Odd describes the last digit that is left.
	Negative, Odd bool
}

// Div returns n ÷ m, which must not be zero, to a scale, which may be negative. If that is not
// exact, movesAway chooses between the neighbours toward zero and away from it.
func (n Number) Div(m Number, scale int, movesAway func(Cut) bool) Number {
	shift := scale + m.scale - n.scale
	quotient, cut, exact := divide(n.shifted(max(shift, 0), 0), m.shifted(max(-shift, 0), 0))
	if !exact && movesAway(cut) {
		step := Number{small: 1}
		if cut.Negative {
			step = step.Neg()
		}
		quotient = quotient.Add(step)
	}
	return quotient.WithScale(scale)
}

// divide returns the quotient of two integers, cut off toward zero.
func divide(n, m Number) (quotient Number, cut Cut, exact bool) {
	if n.large == nil && m.large == nil {
		q, r := n.small/m.small, n.small%m.small
		cut = Cut{Half: cmp.Compare(2*abs(r), abs(m.small)), Negative: (n.small < 0) != (m.small < 0), Odd: q%2 != 0}
		return Number{small: q}, cut, r == 0
	}
	dividend, divisor := n.big(), m.big()
	q, r := new(big.Int).QuoRem(dividend, divisor, new(big.Int))
	cut = Cut{Half: r.Lsh(r, 1).CmpAbs(divisor), Negative: dividend.Sign() != divisor.Sign(), Odd: q.Bit(0) == 1}
	return Number{large: q}, cut, r.Sign() == 0
}
