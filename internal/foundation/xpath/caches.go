package xpath

import (
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// caches holds what a machine computes once for a document. They keep the time for a rule that
// looks at the whole document from growing with the square of its size.
type caches struct {
	epoch uint64 // counts documents
	memos []memo
	keys  map[keyUse]keyIndex
}

// memo is the value of an expression that is the same at every node. Its items and its truth are each valid up to an epoch.
type memo struct {
	items                  value.Sequence
	truth                  bool
	itemsUntil, truthUntil uint64
}

func (c *caches) forget() {
	c.epoch++
	c.keys = nil
}

// memoized returns code that evaluates inner only once for a document, if its value is the same
// everywhere in it. A value that does not depend on the document is kept for the next.
func (p *Program) memoized(inner *Code) *Code {
	if inner.needs.focus || inner.needs.position || inner.needs.current || inner.needs.locals != 0 {
		return inner
	}
	index, needsRoot := p.memos, inner.needs.root
	p.memos++
	var lifetime uint64
	if !needsRoot && !inner.needs.document {
		lifetime = math.MaxInt64
	}
	outer := *inner
	outer.items = func(m *Machine) value.Sequence {
		if needsRoot && !m.atOwnDocument() {
			return inner.items(m)
		}
		entry := &m.memos[index]
		if entry.itemsUntil < m.epoch {
			items := inner.items(m)
			entry.items, entry.itemsUntil = append(entry.items[:0], items...), m.epoch+lifetime
		}
		return entry.items
	}
	outer.truth = func(m *Machine) bool {
		if needsRoot && !m.atOwnDocument() {
			return inner.truth(m)
		}
		entry := &m.memos[index]
		if entry.truthUntil < m.epoch {
			entry.truth, entry.truthUntil = inner.truth(m), m.epoch+lifetime
		}
		return entry.truth
	}
	return &outer
}

// atOwnDocument reports whether the context item is a node of the document that is checked.
func (m *Machine) atOwnDocument() bool {
	if !m.focus.item.IsNode() {
		return false
	}
	doc, _ := m.focus.item.Node()
	return doc == m.doc
}
