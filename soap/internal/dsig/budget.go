package dsig

import (
	"fmt"

	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Limits bound what a document can cost.
type Limits struct {
	XML xmlio.Limits
	// Spend is asked for memory before it is used. If it is nil, the document's size sets the bound.
	Spend func(bytes int) error
}

// What is charged for a kept element, and for an entry of a list or a map.
const (
	elementCost = 256
	entryCost   = 128
)

// budget keeps work in proportion to a document. Each reference reads it again, and the exclusive
// form can repeat a long namespace on each of many short elements.
type budget struct {
	spend           func(bytes int) error
	toRead, toWrite int64
}

func newBudget(size int, limits Limits) *budget {
	const free = 16 << 20
	b := &budget{spend: limits.Spend, toRead: free + 8*int64(size), toWrite: free + 16*int64(size)}
	if b.spend == nil {
		left := 4*free + 24*int64(size)
		b.spend = func(bytes int) error {
			if left -= int64(bytes); left < 0 {
				return fmt.Errorf("%w: checking the signature needs memory out of proportion to the document", xmlio.ErrLimit)
			}
			return nil
		}
	}
	return b
}

func (b *budget) read(bytes int) error {
	if b.toRead -= int64(bytes); b.toRead < 0 {
		return fmt.Errorf("%w: the references read the document too many times", xmlio.ErrLimit)
	}
	return nil
}

func (b *budget) write(bytes int) error {
	if b.toWrite -= int64(bytes); b.toWrite < 0 {
		return fmt.Errorf("%w: the canonical form is out of proportion to the document", xmlio.ErrLimit)
	}
	return nil
}
