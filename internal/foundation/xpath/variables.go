package xpath

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// These bound recursion, so that it ends in an error and not in a stack overflow.
const (
	maxCalls  = 2000
	maxLevels = 200_000 // of expressions within expressions, through all calls and variables
)

// nesting is how deep an evaluation has gone.
type nesting struct{ calls, levels int }

// deepen adds to the nesting, and returns the one to go back to.
func (m *Machine) deepen(calls, levels int) (outer nesting) {
	outer, m.depth = m.depth, nesting{m.depth.calls + calls, m.depth.levels + levels}
	if m.depth.calls > maxCalls {
		functions.FailBudget(fmt.Sprintf("nests more than %d calls", maxCalls))
	}
	if m.depth.levels > maxLevels {
		functions.FailBudget(fmt.Sprintf("nests more than %d expressions", maxLevels))
	}
	return outer
}

// frameSize is what it takes to evaluate a block or a function.
type frameSize struct {
	slots int
	depth int // of its most deeply nested expression
}

// local is a variable of a frame, as the compiler knows it.
type local struct {
	name   syntax.Name
	slot   int
	yields value.Type
}

// slot is a variable of a frame at run time. A let is evaluated when it is first used, as XSLT
// processors do it: rules rely on that to guard a cast that can fail.
type slot struct {
	items   value.Sequence
	pending *Code
	levels  int            // how deep pending can nest
	focus   focus          // that of pending
	current value.Item     // likewise
	storage value.Sequence // where the value of pending goes
}

func (s *slot) postpone(m *Machine, code *Code, levels int) {
	s.pending, s.levels, s.focus, s.current = code, levels, m.focus, m.current
}

// force evaluates the pending let in a slot.
func (m *Machine) force(index int) {
	outerFocus, outerCurrent, outerDepth := m.focus, m.current, m.deepen(0, m.slots[index].levels)
	m.focus, m.current = m.slots[index].focus, m.slots[index].current
	items := m.slots[index].pending.items(m)
	m.Spend(len(items))
	s := &m.slots[index]
	s.storage = append(s.storage[:0], items...)
	s.items, s.pending = s.storage, nil
	m.focus, m.current, m.depth = outerFocus, outerCurrent, outerDepth
}

// pushFrame makes room for the variables of a block or a function, and returns the frame to go back to.
func (m *Machine) pushFrame(slots int) (outer int) {
	outer, m.frame = m.frame, len(m.slots)
	m.slots = slices.Grow(m.slots, slots)[:m.frame+slots]
	for i := range slots {
		m.slots[m.frame+i].pending = nil
	}
	return outer
}

// bind brings a variable into scope. No two share a slot, since a let can be forced at any time.
func (c *compiler) bind(name syntax.Name, yields value.Type) (slot int) {
	c.locals = append(c.locals, local{name, c.frame.slots, yields})
	c.frame.slots++
	return c.frame.slots - 1
}

// lastLocalBit stands for all variables that are nested too deep to have a bit of their own.
const lastLocalBit = 63

// unbind takes the variable at depth out of scope, and returns n without it.
func (c *compiler) unbind(depth int, n needs) needs {
	if c.locals = c.locals[:depth]; depth < lastLocalBit {
		n.locals &^= 1 << depth
	}
	return n
}

func (c *compiler) variable(v *syntax.Variable) *Code {
	for depth, l := range slices.Backward(c.locals) {
		if l.name != v.Name {
			continue
		}
		return sequenceCode(l.yields, needs{locals: 1 << min(depth, lastLocalBit)}, func(m *Machine) value.Sequence {
			if m.slots[m.frame+l.slot].pending != nil {
				m.force(m.frame + l.slot)
			}
			return m.slots[m.frame+l.slot].items
		})
	}
	g := c.scope.lookup(v.Name)
	if g == nil {
		c.fail(v.Offset, "the variable $%s is not declared", v.Name.Local)
	}
	if g.compiling {
		c.fail(v.Offset, "the variable $%s depends on itself", v.Name.Local)
	}
	return g.compile()
}

func (c *compiler) binding(b *syntax.Binding) *Code {
	source := c.compile(b.Value)
	levels := c.frame.depth - c.depth
	depth, slot := len(c.locals), c.bind(b.Name, source.yields)
	body := c.compile(b.Body)
	all := c.unbind(depth, needsOf(source, body))
	switch b.Kind {
	case syntax.Let:
		return sequenceCode(body.yields, all, func(m *Machine) value.Sequence {
			base := len(m.Stack)
			m.slots[m.frame+slot].postpone(m, source, levels)
			m.collect(body) // a copy, since the value may lie in the slot
			return m.Stack[base:]
		})
	case syntax.For:
		return sequenceCode(body.yields, all, func(m *Machine) value.Sequence {
			items := source.items(m)
			base := len(m.Stack)
			for i := range items {
				m.Spend(2)
				m.slots[m.frame+slot].items = items[i : i+1]
				m.collect(body)
			}
			return m.Stack[base:]
		})
	}
	every := b.Kind == syntax.Every
	return booleanCode(all, func(m *Machine) bool {
		top, holds := len(m.Stack), every
		for items := source.items(m); len(items) > 0 && holds == every; items = items[1:] {
			m.Spend(2)
			m.slots[m.frame+slot].items = items[:1]
			holds = body.truth(m)
		}
		m.Stack = m.Stack[:top]
		return holds
	})
}

// global is a variable of a Scope.
type global struct {
	scope     *Scope
	source    syntax.Expr
	compiling bool
	code      *Code
}

// compile returns the code that reads the variable. It compiles that on first use, so variables
// can be declared in any order.
func (g *global) compile() *Code {
	if g.code != nil {
		return g.code
	}
	g.compiling = true
	c := compiler{scope: g.scope}
	body := c.compile(g.source)
	g.compiling = false
	if body.constant.Type() != value.Absent {
		g.code = body
		return body
	}
	g.code = g.scope.program.memoized(sequenceCode(body.yields, needs{document: body.needs != needs{}}, func(m *Machine) value.Sequence {
		return m.callAt(value.Node(m.doc, m.doc.Root()), c.frame, body, nil)
	}))
	return g.code
}

// callAt evaluates body in a new frame whose first slots hold args. context can be the zero Item.
func (m *Machine) callAt(context value.Item, size frameSize, body *Code, args []value.Sequence) value.Sequence {
	outerDepth := m.deepen(1, size.depth)
	m.Spend(size.depth + size.slots)
	outerFocus, outerCurrent, outerFrame := m.focus, m.current, m.pushFrame(size.slots)
	m.focus, m.current = focus{context, 1, 1}, context
	for i, arg := range args {
		m.slots[m.frame+i].items = arg
	}
	items := body.items(m)
	m.slots, m.frame, m.depth = m.slots[:m.frame], outerFrame, outerDepth
	m.focus, m.current = outerFocus, outerCurrent
	return items
}
