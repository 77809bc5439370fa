package xsd_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func decimalOf(text string) xsd.Decimal { return check.Must(xsd.ParseDecimal(text)) }

func ExampleDecimal_Round() {
	net := xsd.NewDecimal(1990, 2).Mul(xsd.NewDecimal(3, 0))
	tax := net.Mul(xsd.NewDecimal(19, 2)).Round(2, xsd.RoundHalfUp)
	fmt.Println(net, tax, net.Add(tax))
	// Output: 59.70 11.34 71.04
}

func TestArithmeticIsExactAndKeepsTheScale(t *testing.T) {
	for _, c := range []struct{ a, b, sum, difference, product string }{
		{"1.50", "2.5", "4.00", "-1.00", "3.750"},
		{"+.1", "0.2", "0.3", "-0.1", "0.02"},
		{"-0.00", "007.", "7.00", "-7.00", "0.00"},
		{"-1.5", "1.5", "0.0", "-3.0", "-2.25"},
		{"999999999999999999", "1", "1000000000000000000", "999999999999999998", "999999999999999999"},
		{"4294967296", "4294967296", "8589934592", "0", "18446744073709551616"},
		{"-9223372036854775808", "0.01", "-9223372036854775807.99", "-9223372036854775808.01", "-92233720368547758.08"},
	} {
		a, b := decimalOf(c.a), decimalOf(c.b)
		check.Equal(t, fmt.Sprint(a.Add(b), a.Sub(b), a.Mul(b)), c.sum+" "+c.difference+" "+c.product)
	}
	check.Equal(t, xsd.Decimal{}.Add(decimalOf("1.50")).Neg().String(), "-1.50")
	check.Equal(t, [2]int{decimalOf("-1.50").Scale(), decimalOf("-1.50").Sign()}, [2]int{2, -1})
}

func TestRoundingModes(t *testing.T) {
	for mode, want := range map[xsd.Rounding]string{
		xsd.RoundHalfUp:   "3 4 -3 2 -3 0 2",
		xsd.RoundHalfEven: "2 4 -2 2 -3 0 2",
		xsd.RoundHalfDown: "2 3 -2 2 -3 0 2",
		xsd.RoundUp:       "3 4 -3 3 -3 -1 2",
		xsd.RoundDown:     "2 3 -2 2 -2 0 2",
		xsd.RoundCeiling:  "3 4 -2 3 -2 0 2",
		xsd.RoundFloor:    "2 3 -3 2 -3 -1 2",
	} {
		for _, padding := range []string{"", strings.Repeat("0", 30)} { // which takes the path of large numbers
			var got []string
			for text := range strings.FieldsSeq("2.5 3.5 -2.5 2.1 -2.51 -0.4 2.0") {
				got = append(got, decimalOf(text+padding).Round(0, mode).String())
			}
			check.Equal(t, strings.Join(got, " "), want)
		}
	}
	check.Equal(t, decimalOf("7").Round(2, xsd.RoundHalfUp).String(), "7.00")
	check.Equal(t, decimalOf("1250.5").Round(-2, xsd.RoundHalfEven).String(), "1300")
}

func TestDivision(t *testing.T) {
	check.Equal(t, check.Must(decimalOf("100").Div(decimalOf("1.19"), 2, xsd.RoundHalfUp)).String(), "84.03")
	check.Equal(t, check.Must(decimalOf("1").Div(decimalOf("-8"), 2, xsd.RoundHalfEven)).String(), "-0.12")
	_, err := decimalOf("1").Div(decimalOf("-0.00"), 2, xsd.RoundHalfUp)
	check.Equal(t, errors.Is(err, xsd.ErrDivisionByZero), true)
}

func TestAbsurdScalesCostLittle(t *testing.T) {
	one := decimalOf("1")
	check.Equal(t, one.Round(math.MaxInt, xsd.RoundHalfUp).Scale(), 1000)
	check.Equal(t, one.Round(math.MinInt, xsd.RoundHalfUp).String(), "0")
	for _, scale := range []int{math.MaxInt, math.MinInt} {
		_, err := one.Div(one, scale, xsd.RoundHalfUp)
		check.Fails(t, err, "want -1000 to 1000")
	}
	long := "0." + strings.Repeat("0123456789", 1000)
	check.Equal(t, decimalOf(long).Round(9000, xsd.RoundDown).String(), long[:len("0.")+9000])
}

func TestDecimalToInteger(t *testing.T) {
	for text, want := range map[string]string{
		"12.00": "12 true 12 true", "-0.0": "0 true 0 true", "12.50": "0 false 0 false",
		"9223372036854775808": "9223372036854775808 true 0 false",
	} {
		integer, isInteger := decimalOf(text).Integer()
		small, fits := decimalOf(text).Int64()
		check.Equal(t, fmt.Sprint(integer, isInteger, small, fits), want)
	}
	check.Equal(t, xsd.NewInteger(3).Decimal().Mul(decimalOf("1.10")).String(), "3.30")
}
