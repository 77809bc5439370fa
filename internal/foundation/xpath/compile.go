package xpath

import (
	"cmp"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Code is a compiled expression. It can be evaluated in two ways, since a test seldom needs a whole sequence.
type Code struct {
	// items returns the value, and may leave more than that on the stack.
	items func(*Machine) value.Sequence
	// truth returns the effective boolean value, and leaves the stack as it was.
	truth func(*Machine) bool
	// yields is the type of all its items, or value.Absent if that is not known.
	yields value.Type
	needs  needs
	// constant is the value of a literal, and otherwise the zero Item.
	constant value.Item
	// unmemoized is set if the value is kept for a document, and is the code that computes it.
	unmemoized *Code
}

// needs says what the value of an expression depends on.
type needs struct {
	focus    bool // the context item
	position bool // position() or last()
	root     bool // the document that holds the context item
	document bool // the document that is checked, or the clock
	current  bool
	locals   uint64 // a bit for each local variable, by its depth
}

func (n needs) and(m needs) needs {
	return needs{n.focus || m.focus, n.position || m.position, n.root || m.root, n.document || m.document, n.current || m.current, n.locals | m.locals}
}

// varies reports whether the value can differ from one evaluation in a document to the next.
func (n needs) varies() bool { return n.focus || n.position || n.current || n.locals != 0 }

// withoutFocus returns what is left of n for an expression that is given a focus of its own.
func (n needs) withoutFocus() needs {
	return needs{document: n.document, current: n.current, locals: n.locals}
}

func needsOf(operands ...*Code) (all needs) {
	for _, operand := range operands {
		all = all.and(operand.needs)
	}
	return all
}

// sequenceCode returns the code for an expression that computes items.
func sequenceCode(yields value.Type, needs needs, items func(*Machine) value.Sequence) *Code {
	return &Code{items: items, yields: yields, needs: needs, truth: func(m *Machine) bool {
		top := len(m.Stack)
		holds := value.Truth(items(m))
		m.Stack = m.Stack[:top]
		return holds
	}}
}

// booleanCode returns the code for an expression that computes one boolean.
func booleanCode(needs needs, truth func(*Machine) bool) *Code {
	return &Code{truth: truth, yields: value.Boolean, needs: needs, items: func(m *Machine) value.Sequence { return functions.Bool(truth(m)) }}
}

// testOfValue returns the code that tests the value of an operand.
func testOfValue(operand *Code, test func(*Machine, value.Sequence) bool) *Code {
	return booleanCode(operand.needs, func(m *Machine) bool {
		top := len(m.Stack)
		holds := test(m, operand.items(m))
		m.Stack = m.Stack[:top]
		return holds
	})
}

func constantCode(item value.Item) *Code {
	items := value.Sequence{item}
	code := sequenceCode(item.Type(), needs{}, func(*Machine) value.Sequence { return items })
	code.constant = item
	return code
}

func emptyCode() *Code {
	return sequenceCode(value.NodeType, needs{}, func(*Machine) value.Sequence { return nil })
}

// compiler compiles the expressions that share one frame of local variables.
type compiler struct {
	scope  *Scope
	source *syntax.Source // the innermost
	locals []local        // those in scope
	depth  int            // of the expression that is being compiled
	frame  frameSize
}

func (c *compiler) fail(offset int, format string, args ...any) {
	value.Raise(&syntax.Error{Source: cmp.Or(c.source, &syntax.Source{}), Offset: offset, Reason: fmt.Sprintf(format, args...)})
}

func (c *compiler) version1() bool { return c.source != nil && c.source.Version1 }

// nest records that compiling has gone one expression deeper, until leave is called.
func (c *compiler) nest() (leave func()) {
	program := c.scope.program
	if program.levels++; program.levels > maxLevels {
		c.fail(0, "variables and expressions nest more than %d deep", maxLevels)
	}
	c.depth++
	c.frame.depth = max(c.frame.depth, c.depth)
	return func() { c.depth, program.levels = c.depth-1, program.levels-1 }
}

func (c *compiler) compile(e syntax.Expr) *Code {
	defer c.nest()()
	program := c.scope.program
	switch e := e.(type) {
	case *syntax.Source:
		defer func(outer *syntax.Source) { c.source = outer }(c.source)
		c.source = e
		return c.compile(e.Body)
	case *syntax.Literal:
		program.hasOtherDocuments = program.hasOtherDocuments || e.Value.IsNode()
		return constantCode(e.Value)
	case *syntax.ContextItem:
		return sequenceCode(value.Absent, needs{focus: true}, func(m *Machine) value.Sequence { return m.One(*m.contextItem()) })
	case *syntax.Root:
		return sequenceCode(value.NodeType, needs{root: true}, func(m *Machine) value.Sequence { return m.One(value.Node(m.contextRoot())) })
	case *syntax.Variable:
		return c.variable(e)
	case *syntax.Sequence:
		return program.memoized(sequence(c.compileAll(e.Items)))
	case *syntax.Call:
		return c.call(e)
	case *syntax.Binding:
		return program.memoized(c.binding(e))
	case *syntax.If:
		return conditional(c.compile(e.Condition), c.compile(e.Then), c.compile(e.Else))
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Comparison:
		return program.memoized(c.comparison(e))
	case *syntax.Arithmetic:
		return c.arithmetic(e)
	case *syntax.Sign:
		return c.sign(e)
	case *syntax.TypeOperation:
		return c.typeOperation(e)
	case *syntax.Step:
		return c.path([]syntax.Expr{e})
	case *syntax.Path:
		return program.memoized(c.path(e.Steps))
	case *syntax.Filter:
		return program.memoized(filter(c.compile(e.Base), c.compile(e.Predicate)))
	case *syntax.Text:
		return c.text(e)
	case *syntax.Construct:
		return program.memoized(c.construct(e))
	case *syntax.Sort:
		return c.sort(e)
	case *syntax.AnalyzeString:
		return c.analyzeString(e)
	}
	return c.patternPredicate(e.(*syntax.PatternPredicate))
}

func (c *compiler) compileAll(list []syntax.Expr) []*Code {
	codes := make([]*Code, len(list))
	for i, e := range list {
		codes[i] = c.compile(e)
	}
	return codes
}

// commonType returns the type that all of codes yield, or value.Absent.
func commonType(codes ...*Code) value.Type {
	for _, code := range codes {
		if code.yields != codes[0].yields {
			return value.Absent
		}
	}
	return codes[0].yields
}

func sequence(parts []*Code) *Code {
	switch len(parts) {
	case 0:
		return emptyCode()
	case 1:
		return parts[0]
	}
	return sequenceCode(commonType(parts...), needsOf(parts...), func(m *Machine) value.Sequence {
		base := len(m.Stack)
		for _, part := range parts {
			m.collect(part)
		}
		return m.Stack[base:]
	})
}

// collect adds the value of code to the sequence that is being built on top of the stack.
func (m *Machine) collect(code *Code) {
	top := len(m.Stack)
	m.Keep(top, code.items(m))
}

func conditional(condition, then, otherwise *Code) *Code {
	branch := func(m *Machine) *Code {
		if condition.truth(m) {
			return then
		}
		return otherwise
	}
	return &Code{
		items:  func(m *Machine) value.Sequence { return branch(m).items(m) },
		truth:  func(m *Machine) bool { return branch(m).truth(m) },
		yields: commonType(then, otherwise), needs: needsOf(condition, then, otherwise),
	}
}
