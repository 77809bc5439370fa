package value

import (
	"math/big"
	"math/bits"
	"strings"
)

// smallProduct multiplies, and reports whether the product is small enough to add another to.
func smallProduct(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low < 1<<62
}

// align returns the coefficients of a and b at the greater of their scales, if both are small.
func align(a, b Number) (x, y int64, scale int32, ok bool) {
	scale = max(a.scale, b.scale)
	if a.large != nil || b.large != nil || scale-min(a.scale, b.scale) > smallDigits {
		return 0, 0, scale, false
	}
	x, okX := smallProduct(a.small, powersOfTen[scale-a.scale])
	y, okY := smallProduct(b.small, powersOfTen[scale-b.scale])
	return x, y, scale, okX && okY
}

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

// leastScale returns the scale of a number without its trailing zeros, which is negative for 100.0.
// As in Saxon, an integer that fits 64 bits keeps its zeros.
func (i *Item) leastScale() int32 {
	if n := i.Number(); n.Sign() == 0 || (i.family == Integer && n.large == nil) {
		return 0
	}
	digits := i.Number().coefficient()
	return i.scale - int32(len(digits)-len(strings.TrimRight(digits, "0")))
}
