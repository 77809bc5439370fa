package xpath

import (
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// step is one step along an axis, in a chain of them.
type step struct {
	axis tree.Axis
	test syntax.NodeTest
	// name is the slot of the name, if that is the whole test, and otherwise unnamed.
	name int
	// filters are the first predicates, which judge each node alone. positional are those from the
	// first that can depend on a node's position.
	filters, positional []*Code
	// fieldTests are those among the predicates of a step that has a name.
	fieldTests []fieldTest
	next       *step
}

const unnamed = -1

// goal is what a walk is for.
type goal bool

const (
	allNodes goal = false // push every node that the chain leads to
	anyNode  goal = true  // stop at the first, and report that there is one
)

func (c *compiler) step(e *syntax.Step) *step {
	s := &step{axis: e.Axis, test: e.Test, name: unnamed}
	if e.Test.HasSpace && e.Test.Local != "" && e.Test.TypeName == "" {
		s.name = c.scope.program.nameSlot(tree.Name{Kind: e.Test.Kind, Space: e.Test.Space, Local: e.Test.Local})
		for _, predicate := range e.Predicates {
			s.fieldTests = append(s.fieldTests, c.fieldTests(s.name, predicate)...)
		}
	}
	s.filters = c.compileAll(e.Predicates)
	if i := slices.IndexFunc(s.filters, isPositional); i >= 0 {
		s.filters, s.positional = s.filters[:i], s.filters[i:]
	}
	return s
}

// needs returns what the predicates of the chain depend on.
func (s *step) needs() (all needs) {
	for ; s != nil; s = s.next {
		all = all.and(needsOf(s.filters...)).and(needsOf(s.positional...))
	}
	return all.withoutFocus()
}

// walk follows the chain from origin. It reports whether it has met its goal early.
func (s *step) walk(m *Machine, doc *tree.Document, origin tree.Node, goal goal) bool {
	var id tree.NameID
	if s.name != unnamed {
		if id = m.ids[s.name]; doc != m.doc {
			id = doc.Lookup(m.program.names[s.name])
		}
		if id == 0 {
			return false
		}
	}
	switch {
	case s.positional != nil:
		return s.walkPositions(m, doc, origin, id, goal)
	case id != 0 && s.axis == tree.Child:
		for _, child := range doc.ChildrenNamed(origin, id) {
			if m.Spend(2); s.visit(m, doc, child.Node(), goal) {
				return true
			}
		}
		return false
	case id != 0 && origin == 0 && s.reachesAll():
		for n := doc.FirstNamed(id); n != tree.None; n = doc.NextNamed(n) {
			if m.Spend(1); s.visit(m, doc, n, goal) {
				return true
			}
		}
		return false
	}
	for n := doc.First(s.axis, origin); n != tree.None; n = doc.Next(s.axis, origin, n) {
		if s.matches(m, doc, n, id) && s.visit(m, doc, n, goal) {
			return true
		}
	}
	return false
}

// reachesAll reports whether, from a document node, the axis leads to all nodes of the kind that is tested.
func (s *step) reachesAll() bool {
	if s.test.Kind == tree.Attribute {
		return s.axis == tree.Contents
	}
	return s.axis == tree.Descendant
}

func (s *step) matches(m *Machine, doc *tree.Document, n tree.Node, id tree.NameID) bool {
	if m.Spend(1); id != 0 {
		return doc.NameID(n) == id
	}
	return functions.Matches(doc, n, &s.test)
}

// visit goes on from a node that has passed the test of its name or kind.
func (s *step) visit(m *Machine, doc *tree.Document, n tree.Node, goal goal) bool {
	return (len(s.filters) == 0 || s.passes(m, doc, n)) && s.arrive(m, doc, n, goal)
}

func (s *step) passes(m *Machine, doc *tree.Document, n tree.Node) bool {
	outer, passes := m.focus.item, true
	m.focus.item = value.Node(doc, n)
	for i := 0; i < len(s.filters) && passes; i++ {
		passes = s.filters[i].truth(m)
	}
	m.focus.item = outer
	return passes
}

// arrive goes on from a node that the step has selected.
func (s *step) arrive(m *Machine, doc *tree.Document, n tree.Node, goal goal) bool {
	if s.next != nil {
		return s.next.walk(m, doc, n, goal)
	}
	if goal == allNodes {
		m.Push(value.Node(doc, n))
	}
	return goal == anyNode
}

// walkPositions is walk for a step that must list its candidates before it can choose among them.
func (s *step) walkPositions(m *Machine, doc *tree.Document, origin tree.Node, id tree.NameID, goal goal) bool {
	base := len(m.nodes)
	s.pushCandidates(m, doc, origin, id)
	outer := m.focus
	for _, predicate := range s.positional {
		size, kept := len(m.nodes)-base, base
		for i := range size {
			n := m.nodes[base+i]
			if m.focus = (focus{value.Node(doc, n), i + 1, size}); m.selects(predicate) {
				m.nodes[kept] = n
				kept++
			}
		}
		m.nodes = m.nodes[:kept]
	}
	m.focus = outer
	met := false
	for i := base; i < len(m.nodes) && !met; i++ {
		met = s.arrive(m, doc, m.nodes[i], goal)
	}
	m.nodes = m.nodes[:base]
	return met
}

// pushCandidates adds to m.nodes those on the axis that pass the filters.
func (s *step) pushCandidates(m *Machine, doc *tree.Document, origin tree.Node, id tree.NameID) {
	enough := math.MaxInt
	if first := &s.positional[0].constant; first.Type().IsNumeric() && first.Float() < math.MaxInt32/2 {
		enough = len(m.nodes) + int(first.Float()) // following-sibling::a[1] need not list them all
	}
	if id != 0 && s.axis == tree.Child {
		for children := doc.ChildrenNamed(origin, id); len(children) > 0 && len(m.nodes) < enough; children = children[1:] {
			if m.Spend(1); s.passes(m, doc, children[0].Node()) {
				m.nodes = append(m.nodes, children[0].Node())
			}
		}
		return
	}
	for n := doc.First(s.axis, origin); n != tree.None && len(m.nodes) < enough; n = doc.Next(s.axis, origin, n) {
		if s.matches(m, doc, n, id) && s.passes(m, doc, n) {
			m.nodes = append(m.nodes, n)
		}
	}
}
