package value

import (
	"math"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// formatFloat returns the canonical form of an xs:float or an xs:double.
func formatFloat(f float64, t Type) string {
	switch size, millionth := math.Abs(f), OfFloat(t, 1e-6); {
	case math.IsNaN(f) || math.IsInf(f, 0):
		return datatype.FormatFloat(f, t.bitSize())
	case size == 0 || (size >= millionth.Float() && size < 1e6):
		return strconv.FormatFloat(f, 'f', -1, t.bitSize())
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'E', -1, t.bitSize()), "E")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}

// bitSize returns 32 for xs:float, and 64 for xs:double.
func (t Type) bitSize() int {
	if t == Float {
		return 32
	}
	return 64
}

// floatAs returns a number as promoted to xs:float or xs:double.
func (i *Item) floatAs(t Type) float64 {
	if t == Float {
		return float64(float32(i.Float()))
	}
	return i.Float()
}

// ShortestNumber returns the shortest decimal that stands for a number. It reports false for NaN and the infinities.
func ShortestNumber(number *Item) (Number, bool) {
	if !number.family.IsFloat() {
		return number.Number(), true
	}
	return ParseNumber(strconv.FormatFloat(number.Float(), 'f', -1, number.family.bitSize()))
}
