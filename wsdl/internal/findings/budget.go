package findings

import "github.com/wsdlc/wsdlc/wsdl/source"

// The largest published contracts ask for about 40,000 units, and one for every 40 bytes.
const (
	baseAllowance = 150_000
	bytesPerUnit  = 4
)

// budget keeps a contract's cost in proportion to its size. A unit is about one declaration.
// References let a few lines stand for any number of those, here and in each later step.
type budget struct {
	size, spent int
	exhausted   bool
}

// Spend charges for work that the text at a place asks for. It gives false, for good, once there
// has been too much. The contract is then refused, and the caller is to skip the work.
func (l *Log) Spend(at source.Position, units int) bool {
	b := &l.budget
	allowance := baseAllowance + b.size/bytesPerUnit
	if b.spent += units; !b.exhausted && b.spent > allowance {
		b.exhausted = true
		l.Fatal(at, "limit exceeded: with its references and patterns written out, the contract has more than %d parts", allowance).Hint =
			"that is out of proportion to its size; look here for definitions that multiply each other"
	}
	return !b.exhausted
}
