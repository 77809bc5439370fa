package value

import (
	"cmp"
	"strings"
)

// Relation is a comparison, as the set of the outcomes that satisfy it.
type Relation uint8

// The comparisons. Unordered is the outcome for NaN, and for unequal values that have no order.
const (
	Less Relation = 1 << iota
	Equal
	Greater
	Unordered

	NotEqual       = Less | Greater | Unordered
	LessOrEqual    = Less | Equal
	GreaterOrEqual = Greater | Equal
)

// IsOrdering reports whether r needs its operands to have an order.
func (r Relation) IsOrdering() bool { return r != Equal && r != NotEqual }

func outcome(order int) Relation {
	return [...]Relation{Less, Equal, Greater}[1+cmp.Compare(order, 0)]
}

func sameOrNot(same bool) Relation {
	if same {
		return Equal
	}
	return Unordered
}

// compare returns the outcome for two atomic values, which is 0 if their types cannot be compared.
// It also reports whether those types have an order.
func compare(a, b *Item) (result Relation, ordered bool) {
	switch s, t := a.family, b.family; {
	case s.IsText() && t.IsText():
		return outcome(strings.Compare(a.text, b.text)), true
	case s.IsNumeric() && t.IsNumeric():
		return compareNumbers(a, b), true
	case s.IsDuration() && t.IsDuration():
		x, y := a.Span(), b.Span()
		return outcome(cmp.Or(cmp.Compare(x.Months, y.Months), x.Seconds.Compare(y.Seconds))), s == t && s != Duration
	case s != t:
		return 0, false
	case s == Boolean:
		return outcome(cmp.Compare(a.bits, b.bits)), true
	case s.IsMoment():
		return outcome(a.Moment().Instant().Compare(b.Moment().Instant())), s <= Time
	case s == QName || s == Notation:
		return sameOrNot(a.Name().Space == b.Name().Space && a.Name().Local == b.Name().Local), false
	}
	return sameOrNot(a.text == b.text), false
}

func compareNumbers(a, b *Item) Relation {
	common := max(a.family, b.family)
	if !common.IsFloat() {
		return outcome(a.Number().Compare(b.Number()))
	}
	switch x, y := a.floatAs(common), b.floatAs(common); {
	case x < y:
		return Less
	case x > y:
		return Greater
	default:
		return sameOrNot(x == y)
	}
}

// Holds reports whether two atomic values stand in the relation, as eq, lt and their kin do.
func (r Relation) Holds(a, b *Item) bool {
	result, ordered := compare(a, b)
	if result == 0 || (!ordered && r.IsOrdering()) {
		Fail("XPTY0004", "cannot compare %s with %s", a.ExactType(), b.ExactType())
	}
	return r&result != 0
}

// HoldsGenerally is like Holds for =, < and their kin, by which an untyped value takes the type of the other.
func (r Relation) HoldsGenerally(a, b *Item) bool {
	switch {
	case r == Equal && a.family.IsText() && b.family.IsText():
		return a.text == b.text
	case a.family == Untyped && !b.family.IsText():
		converted := Cast(a, typeForUntyped(b), nil)
		return r.Holds(&converted, b)
	case b.family == Untyped && !a.family.IsText():
		converted := Cast(b, typeForUntyped(a), nil)
		return r.Holds(a, &converted)
	}
	return r.Holds(a, b)
}

func typeForUntyped(other *Item) Type {
	if other.family.IsNumeric() {
		return Double
	}
	return other.family
}

// Same reports whether two atomic values are equal. Those that cannot be compared are not.
func Same(a, b *Item) bool {
	result, _ := compare(a, b)
	return result == Equal
}

// Key is a hash key for an atomic value. Values that are the [Same] have the same key.
type Key struct {
	text   string
	number int64
}

// Key returns the hash key of an atomic value. Numbers count as values of the type numbers, which
// must be the least precise among all that are compared.
func (i *Item) Key(numbers Type) Key {
	switch t := i.family; {
	case i.IsNaN():
		return Key{text: "NaN"}
	case t.IsNumeric() && !numbers.IsFloat():
		return Key{text: i.Number().String()}
	case t.IsNumeric():
		return Key{number: OfDouble(i.floatAs(numbers) + 0).bits} // adding zero takes the sign off -0
	case t.IsMoment():
		return Key{number: i.Moment().Instant().Unix()}
	case t.IsDuration():
		return Key{i.Span().Seconds.String(), i.Span().Months}
	case t == QName || t == Notation:
		return Key{text: i.Name().Local}
	}
	return Key{i.text, i.bits}
}
