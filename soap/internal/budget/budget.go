// Package budget counts the memory that reading a document builds, and stops it at a limit.
package budget

import (
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
)

// What things cost, in bytes, where the size of a Go type does not tell.
const (
	Simple    = 32  // the largest simple value, less its text
	String    = 16  // what a pointer to a plain value usually leads to
	Raw       = 176 // an xsd.Any
	Attr      = 72  // an xsd.Attr
	Namespace = 32  // an xmlio.Namespace
	Entry     = 96  // an entry of a map, with its share of the empty ones
	Document  = 192 // an xsd.Document
)

// step is what a document can build before reserve is called, and the least that is asked of it.
const step = 64 << 10

// Budget is charged before memory is built. Spending only subtracts from a credit, which is
// compared with the limit when it runs out. The first error sticks.
type Budget struct {
	credit  int
	granted int // the sum of all credit so far
	limit   int
	reserve func(bytes int) error
	subject string
	err     error
}

// New returns a budget of limit bytes for what subject names, such as "the decoded values".
// If reserve is not nil, it must grant the memory too, in steps.
func New(subject string, limit int, reserve func(bytes int) error) Budget {
	free := min(step, limit)
	return Budget{credit: free, granted: free, limit: limit, reserve: reserve, subject: subject}
}

// Spend charges for bytes that are about to be built.
func (b *Budget) Spend(bytes int) error {
	if b.credit -= bytes; b.credit >= 0 {
		return nil
	}
	return b.renew()
}

// SpendOnItem charges for an item of a slice that doubles whenever it is full. A lone value is item 0.
func (b *Budget) SpendOnItem(index, size int) error {
	if index&(index-1) != 0 {
		return nil
	}
	return b.Spend(max(index, 1) * size)
}

// Refund gives back bytes that are no longer held.
func (b *Budget) Refund(bytes int) { b.credit += bytes }

// Spent returns the bytes that are held.
func (b *Budget) Spent() int { return b.granted - b.credit }

// Limit returns the bytes that can be held.
func (b *Budget) Limit() int { return b.limit }

// Err returns the error that Spend has returned, if any.
func (b *Budget) Err() error { return b.err }

// Stop makes err the budget's error, unless it has one already.
func (b *Budget) Stop(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *Budget) renew() error {
	spent := b.Spent()
	more := spent + min(max(step, spent/8), b.limit-spent) - b.granted
	switch {
	case b.err != nil:
	case spent > b.limit:
		b.err = remedy.RaiseMemory.For(fmt.Errorf("%w: %s would take more than %d bytes", xmlerr.ErrLimit, b.subject, b.limit))
	case b.reserve != nil:
		b.err = b.reserve(more)
	}
	if b.err == nil {
		b.credit += more
		b.granted += more
	}
	return b.err
}
