package xsd

import (
	"bytes"
	"fmt"

	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// What things cost, in bytes, where the size of a Go type does not tell.
const (
	simpleCost    = 32  // the largest simple value, less its text
	stringCost    = 16  // what a pointer to a plain value usually leads to
	anyCost       = 176 // an Any
	attrCost      = 72  // an Attr
	namespaceCost = 32  // an xmlio.Namespace
	entryCost     = 96  // an entry of a map, with its share of the empty ones
	documentCost  = 192 // a Document
	noteCost      = 640 // an Any in a tree of notes
)

// Some work builds nothing that lasts, but takes long. It is charged as bytes, to bound its time.
const (
	searchCost      = 48  // a step in the search for missing children
	respellCost     = 160 // trying the other spellings of a value
	respellByteCost = 12  // and each byte of that value
)

// freeMemory is what a document can build before anybody is asked, and the least that is asked for.
const freeMemory = 64 << 10

// budget counts the memory that decoding builds. Spending is a subtraction from the credit,
// and only a credit that has run out is held against the limit.
type budget struct {
	credit  int
	granted int // the sum of all credit so far
}

func (b *budget) spent() int { return b.granted - b.credit }

// Spend counts bytes that the caller has built from the document against [xmlio.Limits.Memory].
func (d *Decoder) Spend(bytes int) error {
	if d.credit -= bytes; d.credit >= 0 {
		return nil
	}
	return d.renewCredit()
}

// spendOnItem pays for an item of a slice that doubles whenever it is full. A lone value is item 0.
func (d *Decoder) spendOnItem(index, size int) error {
	if index&(index-1) != 0 {
		return nil
	}
	return d.Spend(max(index, 1) * size)
}

func (d *Decoder) renewCredit() error {
	spent, limit := d.spent(), d.reader.Limits().Memory
	if spent > limit {
		return d.stop(fmt.Errorf("%w: the decoded values would take more than %d bytes; raise Limits.Memory", xmlio.ErrLimit, limit))
	}
	more := spent + min(max(freeMemory, spent/8), limit-spent) - d.granted
	if d.Reserve != nil {
		if err := d.Reserve(more); err != nil {
			return d.stop(err)
		}
	}
	d.credit += more
	d.granted += more
	return nil
}

// stop ends decoding for a cause that is not the document's departure from its schema.
func (d *Decoder) stop(cause error) error {
	return &DecodeError{Problem: d.problem(d.reader.Offset(), "", "", cause.Error()), Err: cause}
}

// cost is what an attribute takes in a slice that doubles.
func (a *Attr) cost() int {
	return 2*attrCost + len(a.Name.Space) + len(a.Name.Local) + len(a.Value) + namespacesCost(a.Namespaces)
}

// cost is what an element refers to, less its children.
func (a *Any) cost() int {
	cost := len(a.Name.Local) + len(a.Text) + namespacesCost(a.Namespaces)
	for i := range a.Attrs {
		cost += a.Attrs[i].cost()
	}
	return cost
}

// namespacesCost counts a long name in full though it is shared, since encoding may have to repeat it.
func namespacesCost(namespaces []xmlio.Namespace) int {
	const usualName = 100
	cost := cap(namespaces) * namespaceCost
	for _, n := range namespaces {
		cost += max(len(n.Prefix)+len(n.URI)-usualName, 0)
	}
	return cost
}

// costOf gives what a value takes outside its field. The names of a list count with their
// namespaces, which checking them spells out.
func (t *typeDef) costOf(text []byte, scope *xmlio.Reader) int {
	cost := len(text)
	if t.item == nil && !t.scoped {
		return cost
	}
	for item := range bytes.FieldsSeq(text) {
		cost += 2 * simpleCost
		if t.scoped && scope != nil {
			prefix := item[:max(bytes.IndexByte(item, ':'), 0)]
			space, _ := scope.Lookup(prefix)
			cost += 2*namespaceCost + len(space)
		}
	}
	return cost
}
