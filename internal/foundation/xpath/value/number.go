package value

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// Number is an exact decimal: a coefficient divided by ten to the power of scale, which is never
// negative. The coefficient stays in an int64 until it overflows.
type Number struct {
	small int64
	large *big.Int // if it is not nil, it replaces small
	scale int32
}

const (
	// maxDigits bounds a number, so that one operation on it takes little time.
	maxDigits = 5000
	// smallDigits is how many digits always fit an int64.
	smallDigits = 18
	// quotientDigits is the least number of digits after the point of an inexact quotient.
	quotientDigits = 18
)

var powersOfTen = [smallDigits + 1]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// Whole returns an integer as a Number.
func Whole(n int64) Number { return Number{small: n} }

// Number returns the value of an xs:integer or an xs:decimal.
func (i *Item) Number() Number {
	large, _ := i.ref.(*big.Int)
	return Number{i.bits, large, i.scale}
}

// ParseNumber reads the lexical form of xs:decimal. It refuses one of thousands of digits.
func ParseNumber(text string) (Number, bool) {
	parts, ok := datatype.ParseNumber(text)
	digits := len(parts.Whole) + len(parts.Fraction)
	if !ok || digits > maxDigits {
		return Number{}, false
	}
	n := Number{scale: int32(len(parts.Fraction))}
	if digits > smallDigits {
		large, _ := new(big.Int).SetString(parts.Whole+parts.Fraction, 10)
		n = fromBig(large, n.scale)
	} else {
		for _, part := range [...]string{parts.Whole, parts.Fraction} {
			for i := range len(part) {
				n.small = n.small*10 + int64(part[i]-'0')
			}
		}
	}
	if parts.Negative {
		n = n.Negate()
	}
	return n, true
}

// NumberOfFloat returns the exact value of a finite float.
func NumberOfFloat(f float64) Number {
	if f == math.Trunc(f) && math.Abs(f) < 1e18 {
		return Whole(int64(f))
	}
	ratio := new(big.Rat).SetFloat64(f)
	scale := int64(ratio.Denom().BitLen() - 1) // the denominator is a power of two
	fives := new(big.Int).Exp(big.NewInt(5), big.NewInt(scale), nil)
	return fromBig(fives.Mul(fives, ratio.Num()), int32(scale))
}

func fromBig(coefficient *big.Int, scale int32) Number {
	if coefficient.BitLen() > 4*maxDigits || scale > maxDigits {
		Fail("FOAR0002", "a number has more than %d digits", maxDigits)
	}
	if coefficient.BitLen() < 63 {
		return Number{small: coefficient.Int64(), scale: scale}
	}
	return Number{large: coefficient, scale: scale}
}

func bigPowerOfTen(exponent int32) *big.Int {
	if exponent <= smallDigits {
		return big.NewInt(powersOfTen[exponent])
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}

// bigAt returns a new copy of the coefficient that n has at a scale no less than its own.
func (n Number) bigAt(scale int32) *big.Int {
	power := bigPowerOfTen(scale - n.scale)
	if n.large != nil {
		return power.Mul(power, n.large)
	}
	return power.Mul(power, big.NewInt(n.small))
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	if n.large != nil {
		return n.large.Sign()
	}
	return cmp.Compare(n.small, 0)
}

// Negate returns -n.
func (n Number) Negate() Number {
	if n.large != nil {
		return Number{large: new(big.Int).Neg(n.large), scale: n.scale}
	}
	return Number{small: -n.small, scale: n.scale}
}

// Compare returns -1, 0 or 1 as n is less than, equal to or greater than m.
func (n Number) Compare(m Number) int {
	x, y, scale, ok := align(n, m)
	if ok {
		return cmp.Compare(x, y)
	}
	return n.bigAt(scale).Cmp(m.bigAt(scale))
}

// Float returns the nearest float64.
func (n Number) Float() float64 {
	if n.large == nil && max(n.small, -n.small) < 1<<53 && n.scale <= smallDigits {
		return float64(n.small) / float64(powersOfTen[n.scale])
	}
	f, _ := strconv.ParseFloat(n.String(), 64) // out of range, it is an infinity
	return f
}

// Int64 returns the whole part of n, and raises an error if that is too large.
func (n Number) Int64() int64 {
	if n = n.Round(0, TowardZero); n.large != nil {
		Fail("FOAR0002", "the number %s is too large", Quote(n.String()))
	}
	return n.small
}

// coefficient returns the digits of n without the sign and the point.
func (n Number) coefficient() string {
	if n.large != nil {
		return strings.TrimPrefix(n.large.String(), "-")
	}
	return strconv.FormatInt(max(n.small, -n.small), 10)
}

// String returns the canonical form, which has no point if n is whole.
func (n Number) String() string {
	text := n.coefficient()
	if scale := int(n.scale); scale > 0 {
		text = fmt.Sprintf("%0*s", scale+1, text)
		text = strings.TrimSuffix(strings.TrimRight(text[:len(text)-scale]+"."+text[len(text)-scale:], "0"), ".")
	}
	if n.Sign() < 0 {
		return "-" + text
	}
	return text
}
