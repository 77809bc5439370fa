package value

import (
	"cmp"
	"math"
	"math/big"
)

// Rounding is a way to drop digits.
type Rounding uint8

// The ways to round. HalfUp takes a half toward positive infinity.
const (
	TowardZero Rounding = iota
	Floor
	Ceiling
	HalfUp
	HalfEven
	halfDown // a half goes toward zero
)

// awayFromZero reports whether an inexact quotient must grow in size. half compares the part that
// is dropped with one half.
func (r Rounding) awayFromZero(negative, odd bool, half int) bool {
	switch r {
	case Floor:
		return negative
	case Ceiling:
		return !negative
	case HalfUp:
		return half > 0 || (half == 0 && !negative)
	case HalfEven:
		return half > 0 || (half == 0 && odd)
	case halfDown:
		return half > 0
	}
	return false
}

func roundedQuotient(x, y *big.Int, mode Rounding) *big.Int {
	sign := x.Sign() * y.Sign()
	q, r := new(big.Int).QuoRem(x, y, new(big.Int))
	if r.Sign() != 0 && mode.awayFromZero(sign < 0, q.Bit(0) == 1, r.Lsh(r, 1).CmpAbs(y)) {
		q.Add(q, big.NewInt(int64(sign)))
	}
	return q
}

// Round returns n with at most the given number of digits after the point. A negative number
// rounds to tens, hundreds and so on.
func (n Number) Round(digits int, mode Rounding) Number {
	if digits >= int(n.scale) {
		return n
	}
	scale := int32(max(digits, -2*maxDigits))
	dropped := n.scale - scale
	if n.large == nil && scale >= 0 && dropped <= smallDigits {
		unit := powersOfTen[dropped]
		q, r := n.small/unit, n.small%unit
		if r != 0 && mode.awayFromZero(r < 0, q%2 != 0, cmp.Compare(2*max(r, -r), unit)) {
			q += int64(n.Sign())
		}
		return Number{small: q, scale: scale}
	}
	q := roundedQuotient(n.bigAt(n.scale), bigPowerOfTen(dropped), mode)
	if scale < 0 {
		return fromBig(q.Mul(q, bigPowerOfTen(-scale)), 0)
	}
	return fromBig(q, scale)
}

// Round returns a number with at most the given number of digits after the point.
func Round(number *Item, digits int, mode Rounding) Item {
	if !number.family.IsFloat() {
		return OfNumber(number.family, number.Number().Round(digits, mode))
	}
	switch f := number.Float(); {
	case math.IsNaN(f) || math.IsInf(f, 0):
		return *number
	case digits == 0 && mode == HalfUp:
		return OfFloat(number.family, RoundFloat(f))
	default:
		return OfFloat(number.family, math.Copysign(NumberOfFloat(f).Round(digits, mode).Float(), f))
	}
}

// RoundFloat returns the nearest whole number, and takes a half toward positive infinity.
func RoundFloat(f float64) float64 {
	whole := math.Floor(f)
	if f-whole >= 0.5 {
		whole++
	}
	return math.Copysign(whole, f)
}
