package xpath

import (
	"errors"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Machine evaluates the expressions of a program on one document at a time, and keeps its memory
// for the next. It is not safe for concurrent use.
type Machine struct {
	functions.Context
	program *Program

	doc *tree.Document
	// ids has the number that each of the program's names has in doc, or 0 if no node has the name.
	ids []tree.NameID
	// onlyDocument reports whether doc is a whole document, and paths can reach the elements of no other.
	onlyDocument bool
	caches

	focus   focus
	current value.Item
	frame   int // where the slots of the innermost block or function begin
	depth   nesting
	slots   []slot
	args    []value.Sequence // of the calls that are under way
	nodes   []tree.Node      // the candidates of the steps that are under way
	entered checkpoint
}

// focus is the context item with its position.
type focus struct {
	item           value.Item
	position, size int
}

// checkpoint is what must be put back when an error has cut an evaluation short.
type checkpoint struct {
	focus                            focus
	current                          value.Item
	depth                            nesting
	frame, stack, slots, args, nodes int
}

func (m *Machine) checkpoint() checkpoint {
	return checkpoint{m.focus, m.current, m.depth, m.frame, len(m.Stack), len(m.slots), len(m.args), len(m.nodes)}
}

func (m *Machine) restore(c *checkpoint) {
	m.focus, m.current, m.frame, m.depth = c.focus, c.current, c.frame, c.depth
	m.Stack, m.slots, m.args, m.nodes = m.Stack[:c.stack], m.slots[:c.slots], m.args[:c.args], m.nodes[:c.nodes]
}

// NewMachine returns a machine for a program that is finished.
func (p *Program) NewMachine() *Machine {
	return &Machine{program: p, ids: make([]tree.NameID, len(p.names)), caches: newCaches(p)}
}

// Reset starts on a document, which may be nil, with a new budget.
func (m *Machine) Reset(doc *tree.Document) {
	m.doc = doc
	m.forget()
	clear(m.ids)
	m.onlyDocument = doc != nil && doc.Root() == 0 && !m.program.hasOtherDocuments
	if doc == nil {
		m.Context.Reset(0, 0)
		return
	}
	m.Context.Reset(doc.Len(), doc.TextLen())
	if len(m.ids) <= len(doc.Names()) {
		for slot, name := range m.program.names {
			m.ids[slot] = doc.Lookup(name)
		}
		return
	}
	for _, id := range doc.Names() {
		if slot, tested := m.program.nameSlots[doc.NameOf(id)]; tested {
			m.ids[slot] = id
		}
	}
}

// Enter prepares to evaluate the expressions of a block at a context item.
func (m *Machine) Enter(b *Block, context value.Item) {
	m.restore(&checkpoint{focus: focus{context, 1, 1}, current: context})
	m.pushFrame(b.compiler.frame.slots)
	for i, code := range b.lets {
		if code != nil {
			m.slots[i].postpone(m, code, b.compiler.frame.depth)
		}
	}
	m.entered = m.checkpoint()
}

// Test returns the effective boolean value of an expression of the block that was entered.
func (m *Machine) Test(code *Code) (holds bool, err error) {
	if err = catch(func() { holds = code.truth(m) }); err != nil {
		m.restore(&m.entered)
	}
	return holds, err
}

// Evaluate returns the value of an expression of the block that was entered. The items are valid
// until the machine is used again.
func (m *Machine) Evaluate(code *Code) (items value.Sequence, err error) {
	m.Stack = m.Stack[:0]
	if err = catch(func() { items = code.items(m) }); err != nil {
		m.restore(&m.entered)
	}
	return items, err
}

// try returns the dynamic error of evaluate, after which the machine is as it was before. It lets
// an error of the budget through.
func (m *Machine) try(evaluate func()) error {
	const errorSteps = 200
	before := m.checkpoint()
	err := catch(evaluate)
	if errors.Is(err, value.ErrBudget) {
		value.Raise(err)
	}
	if err != nil {
		m.restore(&before)
		m.Spend(errorSteps)
	}
	return err
}

func catch(evaluate func()) (err error) {
	defer value.Catch(&err)
	evaluate()
	return nil
}

// contextItem returns the context item, and raises an error if there is none.
func (m *Machine) contextItem() *value.Item {
	if m.focus.item.Type() == value.Absent {
		value.Fail("XPDY0002", "there is no context item")
	}
	return &m.focus.item
}

// contextNode returns the context item, and raises an error if that is not a node.
func (m *Machine) contextNode() (*tree.Document, tree.Node) { return asNode(m.contextItem()) }

func asNode(item *value.Item) (*tree.Document, tree.Node) {
	if !item.IsNode() {
		value.Fail("XPTY0019", "expected a node, but found %s", item.ExactType())
	}
	return item.Node()
}

// contextRoot returns the document node above the context item.
func (m *Machine) contextRoot() (*tree.Document, tree.Node) {
	doc, _ := m.contextNode()
	if doc.Kind(doc.Root()) != tree.DocumentNode {
		value.Fail("XPDY0050", "a path cannot start with / here, since the root is not a document")
	}
	return doc, doc.Root()
}
