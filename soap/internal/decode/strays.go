package decode

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/repair"
)

// These deal with children that are out of order, unknown or missing.

// searchCost is what one step in the search for missing children is charged. It builds nothing
// that lasts, but the budget bounds its time.
const searchCost = 48

// lostItsNamespace reports whether a child is named as a field is, with a prefix that the sender
// forgot to declare. It must then not be taken for the content of a wildcard.
func (c *content) lostItsNamespace() bool {
	return c.Lenient && strings.HasPrefix(c.source.Space(), repair.Undeclared) && len(c.Namesakes(c.source.Local())) == 1
}

// findPlace returns where the child at hand is stored. If it has no place, findPlace passes over it.
func (c *content) findPlace(symbol, term int, inOrder bool) (at model.Place, found bool, err error) {
	if !inOrder {
		if term, inOrder, err = c.findTerm(symbol); err != nil || term < 0 {
			return at, false, err
		}
	}
	if at, found = c.PlaceFor(term, c.source.Space(), inOrder); !found {
		return at, false, c.skipUnexpected("occurs more often than the schema allows")
	}
	if !inOrder {
		err = c.deviateAt(c.Offset(), string(c.source.Local()), nil, "the element %s is out of place", c.source.Name())
	}
	return at, err == nil, err
}

// findTerm returns the term of a child that the model does not allow next. If there is none, it
// passes over the child and returns -1.
func (c *content) findTerm(symbol int) (term int, inOrder bool, err error) {
	if c.matcher.TooAmbiguous(symbol) {
		return 0, false, check.ErrTooAmbiguous
	}
	local := string(c.source.Local())
	if namesakes := c.Namesakes(c.source.Local()); symbol >= len(c.Terms) && len(namesakes) == 1 {
		symbol = namesakes[0]
		if err := c.wrongNamespace(local, "element", c.Terms[symbol].Field, c.source.Space()); err != nil {
			return 0, false, err
		}
		if term, ok := c.matcher.Step(symbol); ok {
			return term, true, nil
		}
	}
	term, known := c.TermFor(symbol)
	if !known {
		return -1, false, c.skipUnexpected("is not in the schema")
	}
	found, missing, ok := c.matcher.Recover(symbol)
	if ok {
		return found, true, c.reportMissing(c.Offset(), missing)
	}
	return term, false, c.values.Spend(searchCost * len(missing))
}

// incomplete deals with the end of an element that may lack children. If all that it held was passed
// over, its fields are likely in there, escaped or wrapped, and an empty struct would be wrong.
func (c *content) incomplete(offset int) error {
	missing := c.matcher.Missing()
	if len(missing) > 0 && c.passedOver && !c.checking && c.IsEmpty() {
		return c.refuse(offset, "", nil, fmt.Errorf("%s, and nothing that the element holds is in the schema", c.DescribeMissing(missing[0])))
	}
	return c.reportMissing(offset, missing)
}

func (c *content) reportMissing(offset int, missing [][]int) error {
	if err := c.values.Spend(searchCost * len(missing)); err != nil || c.problems.Full() {
		return err
	}
	for _, terms := range slices.CompactFunc(missing, slices.Equal) {
		if err := c.deviateAt(offset, "", nil, "%s", c.DescribeMissing(terms)); err != nil {
			return err
		}
	}
	return nil
}

// noteOrder keeps the order of the children, if writing the fields would give another.
func (c *content) noteOrder() error {
	if c.order.IsThatOfFields() {
		return nil
	}
	c.root.NotesAt(c.Path).Order = c.order
	return c.values.Spend(budget.Entry*(2+len(c.Path)) + 4*cap(c.order))
}
