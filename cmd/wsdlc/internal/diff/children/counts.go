package children

import (
	"math"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
)

// unbounded is where counts stop, so that they cannot overflow.
const unbounded = math.MaxInt32

// Count is how often a child can occur in all.
type Count struct{ Min, Max int64 }

// String returns "1", "0..1" or "1..unbounded".
func (c Count) String() string {
	least := strconv.FormatInt(c.Min, 10)
	switch c.Max {
	case unbounded:
		return least + "..unbounded"
	case c.Min:
		return least
	}
	return least + ".." + strconv.FormatInt(c.Max, 10)
}

func (c Count) covers(other Count) bool { return c.Min <= other.Min && c.Max >= other.Max }

func counts(m *Model) map[string]Count {
	total := map[string]Count{}
	if m.Kind == contentmodel.Leaf {
		total[m.Term] = Count{1, 1}
	}
	branches := map[string]int{}
	for _, child := range m.Children {
		for label, count := range counts(child) {
			branches[label]++
			if sum, found := total[label]; found && m.Kind == contentmodel.Choice {
				total[label] = Count{min(sum.Min, count.Min), max(sum.Max, count.Max)}
			} else {
				total[label] = Count{min(sum.Min+count.Min, unbounded), min(sum.Max+count.Max, unbounded)}
			}
		}
	}
	most := int64(m.Max)
	if m.Max == contentmodel.Unbounded {
		most = unbounded
	}
	for label, count := range total {
		if m.Kind == contentmodel.Choice && branches[label] < len(m.Children) {
			count.Min = 0
		}
		total[label] = Count{min(count.Min*int64(m.Min), unbounded), min(count.Max*most, unbounded)}
	}
	return total
}
