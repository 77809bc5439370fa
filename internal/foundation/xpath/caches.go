package xpath

import (
	"cmp"
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// caches holds what a machine computes once for a document. They keep the time for a rule that
// looks at the whole document from growing with the square of its size.
type caches struct {
	epoch  uint64 // counts documents
	memos  []memo
	fields []fieldValues
	keys   map[keyUse]keyIndex
}

func newCaches(p *Program) caches {
	return caches{memos: make([]memo, p.memos), fields: make([]fieldValues, len(p.fields))}
}

func (c *caches) forget() {
	c.epoch++
	c.keys = nil
}

// memo is the value of an expression that is the same at every node.
type memo struct {
	items              value.Sequence
	truth              bool
	itemsRun, truthRun run
}

// run is the outcome of the latest evaluation. An error is kept too, since it can take as long to find as a value.
type run struct {
	validUntil uint64 // an epoch
	err        error
}

// ensure calls evaluate unless its outcome is still valid, and raises the error if there is one.
func (r *run) ensure(m *Machine, lifetime uint64, evaluate func()) {
	if r.validUntil < m.epoch {
		r.err, r.validUntil = m.try(evaluate), m.epoch+lifetime
	}
	if r.err != nil {
		value.Raise(r.err)
	}
}

// memoized returns code that evaluates inner only once for a document, if its value is the same
// everywhere in it. A value that does not depend on the document is kept for the next.
func (p *Program) memoized(inner *Code) *Code {
	if inner.needs.varies() {
		return inner
	}
	index, needsRoot := p.memos, inner.needs.root
	p.memos++
	var lifetime uint64
	if !needsRoot && !inner.needs.document {
		lifetime = math.MaxInt64
	}
	outer := *inner
	outer.unmemoized = inner
	outer.items = func(m *Machine) value.Sequence {
		if needsRoot && !m.atOwnDocument() {
			return inner.items(m)
		}
		entry := &m.memos[index]
		entry.itemsRun.ensure(m, lifetime, func() { entry.items = append(entry.items[:0], inner.items(m)...) })
		return entry.items
	}
	outer.truth = func(m *Machine) bool {
		if needsRoot && !m.atOwnDocument() {
			return inner.truth(m)
		}
		entry := &m.memos[index]
		entry.truthRun.ensure(m, lifetime, func() { entry.truth = inner.truth(m) })
		return entry.truth
	}
	return &outer
}

// Once returns c for a caller that evaluates it only once for a document, so that no copy of its value is kept.
func (c *Code) Once() *Code { return cmp.Or(c.unmemoized, c) }

// atOwnDocument reports whether the context item is a node of the document that is checked.
func (m *Machine) atOwnDocument() bool {
	if !m.focus.item.IsNode() {
		return false
	}
	doc, _ := m.focus.item.Node()
	return doc == m.doc
}
