package findings

import "github.com/wsdlc/wsdlc/wsdl/source"

// baseAllowance is the work that even the smallest contract can ask for. Each byte of it adds a unit.
const baseAllowance = 250_000

// budget keeps a contract's cost in proportion to its size. A unit is about one declaration.
// References let a few lines stand for any number of those, here and in each later step.
type budget struct {
	earned, spent int
	exhausted     bool
}

// Spend charges for work that the text at a place asks for. It gives false, for good, once there
// has been too much. The contract is then refused, and the caller is to skip the work.
func (l *Log) Spend(at source.Position, units int) bool {
	b := &l.budget
	if b.spent += units; !b.exhausted && b.spent > baseAllowance+b.earned {
		b.exhausted = true
		l.Fatal(at, "limit exceeded: with its references and patterns written out, the contract has more than %d parts", baseAllowance+b.earned).Hint =
			"that is out of proportion to its size; look here for definitions that multiply each other"
	}
	return !b.exhausted
}
