// Package decimal_test holds the arithmetic of xsd.Decimal to that of shopspring/decimal.
package decimal_test

import (
	"math/rand/v2"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// randomNumber favours ties, carries, and lengths around the end of an int64.
func randomNumber(r *rand.Rand) (xsd.Decimal, decimal.Decimal) {
	alphabet := []string{"0123456789", "05", "9", "0"}[r.IntN(4)]
	digits := func(count int) (text string) {
		for range count {
			text += string(alphabet[r.IntN(len(alphabet))])
		}
		return text
	}
	longest := []int{3, 11, 25}[r.IntN(3)]
	text := []string{"", "-"}[r.IntN(2)] + digits(1+r.IntN(longest))
	if fraction := digits(r.IntN(longest)); fraction != "" {
		text += "." + fraction
	}
	return check.Must(xsd.ParseDecimal(text)), decimal.RequireFromString(text)
}

func halfDown(d decimal.Decimal, scale int32) decimal.Decimal {
	down := d.RoundDown(scale)
	if d.Sub(down).Abs().Equal(decimal.New(5, -scale-1)) {
		return down
	}
	return d.Round(scale)
}

var modes = map[xsd.Rounding]func(decimal.Decimal, int32) decimal.Decimal{
	xsd.RoundHalfUp: decimal.Decimal.Round, xsd.RoundHalfEven: decimal.Decimal.RoundBank, xsd.RoundHalfDown: halfDown,
	xsd.RoundUp: decimal.Decimal.RoundUp, xsd.RoundDown: decimal.Decimal.RoundDown,
	xsd.RoundCeiling: decimal.Decimal.RoundCeil, xsd.RoundFloor: decimal.Decimal.RoundFloor,
}

func TestSameResultsAsShopspring(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		a, theirA := randomNumber(r)
		b, theirB := randomNumber(r)
		scale := r.IntN(26) - 4
		same := func(operation string, got xsd.Decimal, want decimal.Decimal, wantScale int) {
			if text := want.StringFixed(int32(max(wantScale, 0))); got.String() != text {
				t.Fatalf("%s of %s and %s (scale %d) = %s, want %s", operation, a, b, scale, got, text)
			}
		}
		same("sum", a.Add(b), theirA.Add(theirB), max(a.Scale(), b.Scale()))
		same("difference", a.Sub(b), theirA.Sub(theirB), max(a.Scale(), b.Scale()))
		same("product", a.Mul(b), theirA.Mul(theirB), a.Scale()+b.Scale())
		for mode, round := range modes {
			same("rounding", a.Round(scale, mode), round(theirA, int32(scale)), scale)
			if b.Sign() != 0 {
				// No quotient of these numbers comes within 10^-120 of a tie without being one.
				same("quotient", check.Must(a.Div(b, scale, mode)), round(theirA.DivRound(theirB, 120), int32(scale)), scale)
			}
		}
	}
}
