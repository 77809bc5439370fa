package xsd

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/wsdlc/wsdlc/soap/internal/fixed"
)

// Rounding says which neighbour a number becomes when it loses digits.
type Rounding uint8

// The half modes choose the nearer neighbour, and differ only for a number midway between the two.
const (
	RoundHalfUp   Rounding = iota // 2.5 becomes 3, and -2.5 becomes -3, as in commerce
	RoundHalfEven                 // 2.5 becomes 2, and 3.5 becomes 4, as in banking
	RoundHalfDown                 // 2.5 becomes 2, and -2.5 becomes -2
	RoundUp                       // away from zero
	RoundDown                     // toward zero, which cuts the digits off
	RoundCeiling                  // toward positive infinity
	RoundFloor                    // toward negative infinity
)

// movesAway reports whether an inexact quotient becomes its neighbour that is farther from zero.
func (r Rounding) movesAway(cut fixed.Cut) bool {
	switch r {
	case RoundHalfEven:
		return cut.Half > 0 || (cut.Half == 0 && cut.Odd)
	case RoundHalfDown:
		return cut.Half > 0
	case RoundUp:
		return true
	case RoundDown:
		return false
	case RoundCeiling:
		return !cut.Negative
	case RoundFloor:
		return cut.Negative
	}
	return cut.Half >= 0
}

// largestScale bounds the digits that a scale can add to a number.
const largestScale = 1000

// ErrDivisionByZero is the error of [Decimal.Div] for a divisor of 0.
var ErrDivisionByZero = errors.New("division by zero")

func (d Decimal) fixed() fixed.Number { return fixed.Parse(d.String()) }

// Scale returns the number of digits after the point: 2 for 1.50.
func (d Decimal) Scale() int { return fixed.ScaleOf(d.text) }

// Sign returns -1, 0 or 1 as d is negative, zero or positive.
func (d Decimal) Sign() int { return d.Compare(Decimal{}) }

// Neg returns -d, with the same scale.
func (d Decimal) Neg() Decimal { return Decimal{d.fixed().Neg().String()} }

// Add returns d + e exactly, with the larger of their scales: 1.50 + 2.5 is 4.00.
func (d Decimal) Add(e Decimal) Decimal { return Decimal{d.fixed().Add(e.fixed()).String()} }

// Sub returns d - e exactly, with the larger of their scales.
func (d Decimal) Sub(e Decimal) Decimal { return Decimal{d.fixed().Add(e.fixed().Neg()).String()} }

// Mul returns d × e exactly, with the sum of their scales: 1.50 × 0.2 is 0.300.
func (d Decimal) Mul(e Decimal) Decimal { return Decimal{d.fixed().Mul(e.fixed()).String()} }

// Div returns d ÷ e, rounded once, with scale digits after the point. It returns
// [ErrDivisionByZero] if e is 0, and an error if the scale is beyond ±1000.
func (d Decimal) Div(e Decimal, scale int, mode Rounding) (Decimal, error) {
	switch {
	case e.Sign() == 0:
		return Decimal{}, ErrDivisionByZero
	case scale < -largestScale || scale > largestScale:
		return Decimal{}, fmt.Errorf("cannot divide to a scale of %d, want %d to %d", scale, -largestScale, largestScale)
	}
	return Decimal{d.fixed().Div(e.fixed(), scale, mode.movesAway).String()}, nil
}

// Round returns d with exactly scale digits after the point, and adds zeros if it has fewer: with a
// scale of 2, 1.005 becomes 1.01 and 7 becomes 7.00, as a pattern such as \d+\.\d{2} wants. A
// negative scale rounds to tens, hundreds and so on. To bound the work, the scale is held to
// ±1000, or to the length of d if that is more.
func (d Decimal) Round(scale int, mode Rounding) Decimal {
	limit := max(largestScale, len(d.text))
	return Decimal{d.fixed().Div(fixed.Parse("1"), min(max(scale, -limit), limit), mode.movesAway).String()}
}

// Integer returns d as an integer, and whether it is one: 12.00 is, and 12.50 is not.
// To drop a fraction, call [Decimal.Round] first.
func (d Decimal) Integer() (Integer, bool) {
	n := number(d.text)
	if n.Fraction != "" {
		return Integer{}, false
	}
	return Integer{n.String()}, true
}

// Int64 returns d as an int64, and whether it is an integer that fits. If not, it returns 0.
func (d Decimal) Int64() (int64, bool) {
	value, err := strconv.ParseInt(number(d.text).String(), 10, 64)
	if err != nil {
		return 0, false
	}
	return value, true
}

// Decimal returns n as a decimal with a scale of 0, to calculate with it.
func (n Integer) Decimal() Decimal { return Decimal{n.String()} }
