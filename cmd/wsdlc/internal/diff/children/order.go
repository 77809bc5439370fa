package children

import (
	"math/big"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
)

// Reorder says that First must now come before Second (Narrows), that it now can (Widens), or both.
type Reorder struct {
	First, Second   string
	Narrows, Widens bool
}

// followers has, for each child by its number, the set of those that can come after it.
type followers []big.Int

func (f followers) allows(first, second int) bool { return f[first].Bit(second) == 1 }

// add takes in the order that m allows, and gives the numbers of its children.
func (f followers) add(m *Model, number map[string]int) (inside []int) {
	var later big.Int
	if m.Kind == contentmodel.Leaf {
		inside = append(inside, number[m.Term])
	}
	for _, child := range slices.Backward(m.Children) {
		own := f.add(child, number)
		if m.Kind == contentmodel.Sequence {
			f.precede(own, &later)
		}
		for _, i := range own {
			later.SetBit(&later, i, 1)
		}
		inside = append(inside, own...)
	}
	if m.Max != 1 || m.Kind == contentmodel.All {
		f.precede(inside, &later)
	}
	return inside
}

func (f followers) precede(children []int, later *big.Int) {
	for _, i := range children {
		f[i].Or(&f[i], later)
	}
}

// reorders returns one example for each direction in which the order changed.
func reorders(was, is *Model) []Reorder {
	names := labels(is)
	number := indexes(names)
	before, after := make(followers, len(names)), make(followers, len(names))
	before.add(was, number)
	after.add(is, number)
	var found []Reorder
	for i := range names {
		for j := range names {
			// Two children that cannot stand together have no order.
			if i == j || !after.allows(i, j) || !before.allows(j, i) {
				continue
			}
			r := Reorder{First: names[i], Second: names[j], Narrows: !after.allows(j, i), Widens: !before.allows(i, j)}
			switch {
			case r.Narrows && r.Widens:
				return []Reorder{r}
			case r.Narrows == r.Widens:
			case !slices.ContainsFunc(found, func(other Reorder) bool { return other.Narrows == r.Narrows }):
				found = append(found, r)
			}
		}
	}
	return found
}
