package value

import "math"

// Operator is an operator of arithmetic.
type Operator uint8

// The operators.
const (
	Plus Operator = iota
	Minus
	Times
	Div
	IDiv
	Mod
)

// String returns the operator as an expression writes it.
func (op Operator) String() string { return [...]string{"+", "-", "*", "div", "idiv", "mod"}[op] }

// Apply returns the result of the operator on two atomic values. An untyped one is read as xs:double.
func (op Operator) Apply(a, b *Item) Item {
	if a.family == Untyped {
		number := Cast(a, Double, nil)
		a = &number
	}
	if b.family == Untyped {
		number := Cast(b, Double, nil)
		b = &number
	}
	if a.family.IsNumeric() && b.family.IsNumeric() {
		if common := max(a.family, b.family); common.IsFloat() {
			return op.onFloats(common, a.floatAs(common), b.floatAs(common))
		}
		return op.onDecimals(a, b)
	}
	result := op.onTimes(a, b)
	if result.family == Absent && (op == Plus || op == Times) {
		result = op.onTimes(b, a)
	}
	if result.family == Absent {
		Fail("XPTY0004", "cannot compute %s %s %s", a.ExactType(), op, b.ExactType())
	}
	return result
}

func (op Operator) onDecimals(a, b *Item) Item {
	t, x, y := max(a.family, b.family), a.Number(), b.Number()
	switch {
	case op == Plus:
		return OfNumber(t, x.Add(y))
	case op == Minus:
		return OfNumber(t, x.Subtract(y))
	case op == Times:
		return OfNumber(t, x.Multiply(y))
	case y.Sign() == 0:
		Fail("FOAR0001", "division by zero")
	case op == Div:
		return OfNumber(Decimal, quotient(a, b))
	}
	whole, remainder := x.QuoRem(y)
	if op == IDiv {
		return OfNumber(Integer, whole)
	}
	return OfNumber(t, remainder)
}

func (op Operator) onFloats(t Type, x, y float64) Item {
	switch op {
	case Plus:
		return OfFloat(t, x+y)
	case Minus:
		return OfFloat(t, x-y)
	case Times:
		return OfFloat(t, x*y)
	case Div:
		return OfFloat(t, x/y)
	case Mod:
		return OfFloat(t, math.Mod(x, y))
	}
	if y == 0 {
		Fail("FOAR0001", "division by zero")
	}
	ratio := OfFloat(t, x/y)
	return Cast(&ratio, Integer, nil)
}

// onTimes computes with dates, times and durations. It returns the zero Item for other operands.
func (op Operator) onTimes(a, b *Item) Item {
	s, t := a.family, b.family
	isSpan := func(t Type) bool { return t == YearMonthDuration || t == DayTimeDuration }
	isPoint, isSum := s == DateTime || s == Date || s == Time, op == Plus || op == Minus
	switch {
	case isPoint && s == t && op == Minus:
		return OfSpan(DayTimeDuration, a.Moment().since(b.Moment()))
	case isPoint && isSpan(t) && isSum && (s != Time || t == DayTimeDuration):
		return OfMoment(s, a.Moment().add(op.signed(b.Span())))
	case isSpan(s) && s == t && isSum:
		x, y := a.Span(), op.signed(b.Span())
		return OfSpan(s, Span{x.Months + y.Months, x.Seconds.Add(y.Seconds)})
	case isSpan(s) && s == t && op == Div:
		x, y := a.length(), b.length()
		return Div.onDecimals(&x, &y)
	case isSpan(s) && t.IsNumeric() && (op == Times || op == Div):
		return op.scale(a, b)
	}
	return Item{}
}

// signed returns s for Plus, and its negation for Minus.
func (op Operator) signed(s Span) Span {
	if op == Minus {
		return s.negate()
	}
	return s
}

// length returns the months of an xs:yearMonthDuration, or the seconds of an xs:dayTimeDuration.
func (i *Item) length() Item {
	if i.family == YearMonthDuration {
		return OfNumber(Integer, Whole(i.Span().Months))
	}
	return OfNumber(Decimal, i.Span().Seconds)
}

// scale multiplies or divides a duration.
func (op Operator) scale(duration, factor *Item) Item {
	if op == Div && math.IsInf(factor.Float(), 0) {
		return OfSpan(duration.family, Span{})
	}
	exact, ok := ShortestNumber(factor)
	if !ok {
		Fail("FODT0002", "cannot scale a duration by %s", factor.String())
	}
	x, y := duration.length(), OfNumber(Decimal, exact)
	length := op.onDecimals(&x, &y)
	if duration.family == YearMonthDuration {
		return OfSpan(YearMonthDuration, Span{Months: length.Number().Round(0, HalfUp).Int64()})
	}
	return OfSpan(DayTimeDuration, Span{Seconds: length.Number()})
}

// Negate returns the negation of a number.
func Negate(number *Item) Item {
	if number.family.IsFloat() {
		return OfFloat(number.family, -number.Float())
	}
	return OfNumber(number.family, number.Number().Negate())
}
