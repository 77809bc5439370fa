package value

import (
	"cmp"
	"math/big"
	"strings"
)

// Add returns n + m.
func (n Number) Add(m Number) Number {
	x, y, scale, ok := align(n, m)
	if ok {
		return Number{small: x + y, scale: scale}
	}
	sum := n.bigAt(scale)
	return fromBig(sum.Add(sum, m.bigAt(scale)), scale)
}

// Subtract returns n - m.
func (n Number) Subtract(m Number) Number { return n.Add(m.Negate()) }

// Multiply returns n * m.
func (n Number) Multiply(m Number) Number {
	scale := n.scale + m.scale
	if product, ok := smallProduct(n.small, m.small); ok && n.large == nil && m.large == nil && scale <= maxDigits {
		return Number{small: product, scale: scale}
	}
	product := n.bigAt(n.scale)
	return fromBig(product.Mul(product, m.bigAt(m.scale)), scale)
}

// QuoRem returns the whole quotient, rounded toward zero, and the remainder. m must not be zero.
func (n Number) QuoRem(m Number) (quotient, remainder Number) {
	x, y, scale, ok := align(n, m)
	if ok {
		return Whole(x / y), Number{small: x % y, scale: scale}
	}
	q, r := new(big.Int).QuoRem(n.bigAt(scale), m.bigAt(scale), new(big.Int))
	return fromBig(q, 0), fromBig(r, scale)
}

// divide returns n / m, rounded to scale digits after the point. m must not be zero.
func (n Number) divide(m Number, scale int32) Number {
	common := max(n.scale, m.scale)
	return fromBig(roundedQuotient(n.bigAt(common+scale), m.bigAt(common), halfDown), scale)
}

// divideExactly returns n / m if that has few digits, as the quotients of amounts mostly do.
func (n Number) divideExactly(m Number) (Number, bool) {
	x, y, _, ok := align(n, m)
	for scale := int32(0); ok && scale <= quotientDigits; scale++ {
		if x%y == 0 {
			return Number{small: x / y, scale: scale}, true
		}
		x, ok = smallProduct(x, 10)
	}
	return Number{}, false
}

// quotient divides an xs:integer or an xs:decimal by another that is not zero. The standard leaves
// the precision open; this is Saxon's, since most rules are written against that.
func quotient(a, b *Item) Number {
	if exact, ok := a.Number().divideExactly(b.Number()); ok {
		return exact
	}
	return a.Number().divide(b.Number(), quotientDigits+max(0, a.leastScale()-b.leastScale()))
}

// leastScale returns the scale of a decimal without its trailing zeros, which is negative for 100.0.
func (i *Item) leastScale() int32 {
	if i.family == Integer || i.Number().Sign() == 0 {
		return 0
	}
	digits := i.Number().coefficient()
	return i.scale - int32(len(digits)-len(strings.TrimRight(digits, "0")))
}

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
