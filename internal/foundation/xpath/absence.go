package xpath

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Most assertions of a large rule set are about names and codes that a given document does not
// have. Their paths are skipped, since each walk through a large document misses the processor's
// cache at every node.

// field is what predicates on one name compare with strings, as code is in line[code = 'A'] and
// line[code = 'B']. One pass over a document finds which of the strings occur.
type field struct {
	index    int // in caches.fields
	name     int // the slot of the name
	operand  *Code
	literals map[string]int // each with its index in fieldValues.occurs
}

// fieldKey tells fields apart.
type fieldKey struct {
	name     int
	operand  string
	version1 bool
}

// fieldTest is a predicate that holds only where a field equals one of its literals.
type fieldTest struct {
	field   *field
	literal int
}

// fieldValues says which literals of a field occur in the document of an epoch.
type fieldValues struct {
	epoch  uint64
	occurs []bool
}

// skipIfAbsent returns code that skips a path if the document lacks a name or a value that a step needs.
func skipIfAbsent(path *Code, stages []stage) *Code {
	var (
		names []int
		tests []fieldTest
	)
	for _, stage := range slices.Backward(stages) {
		for s := stage.chain; s != nil; s = s.next {
			if s.name != unnamed {
				names, tests = append(names, s.name), append(tests, s.fieldTests...)
			}
		}
	}
	if len(stages) == 1 && len(names) < 2 && len(tests) == 0 { // a step looks for its own name first
		return path
	}
	isEmpty := func(m *Machine) bool {
		return m.onlyDocument && (slices.ContainsFunc(names, m.lacksName) || slices.ContainsFunc(tests, m.lacksValue))
	}
	return &Code{
		yields: path.yields, needs: path.needs,
		truth: func(m *Machine) bool { return !isEmpty(m) && path.truth(m) },
		items: func(m *Machine) value.Sequence {
			if isEmpty(m) {
				return nil
			}
			return path.items(m)
		},
	}
}

func (m *Machine) lacksName(slot int) bool { return m.ids[slot] == 0 }

// lacksValue reports whether it is known that no node passes a test.
func (m *Machine) lacksValue(test fieldTest) bool {
	f := test.field
	if len(f.literals) == 1 { // the pass would spare no other
		return false
	}
	values := &m.fields[f.index]
	if values.epoch != m.epoch {
		values.occurs = append(values.occurs[:0], make([]bool, len(f.literals))...)
		if err := m.try(func() { m.findLiterals(f, values.occurs) }); err != nil {
			values.occurs = slices.Repeat([]bool{true}, len(f.literals)) // the paths must meet that error themselves
		}
		values.epoch = m.epoch
	}
	return !values.occurs[test.literal]
}

// findLiterals evaluates a field at each node that has its name. It raises an error at a value that is no string.
func (m *Machine) findLiterals(f *field, occurs []bool) {
	outer, top := m.focus.item, len(m.Stack)
	for n := m.doc.FirstNamed(m.ids[f.name]); n != tree.None; n = m.doc.NextNamed(n) {
		m.focus.item = value.Node(m.doc, n)
		for _, item := range f.operand.items(m) {
			if m.Spend(1); !standsForString(&item) {
				value.Fail("XPTY0004", "%s is not a string", item.ExactType())
			}
			if i, wanted := f.literals[item.String()]; wanted {
				occurs[i] = true
			}
		}
		m.Stack = m.Stack[:top]
	}
	m.focus.item = outer
}

// fieldTests returns the tests of fields that all nodes which satisfy a predicate on a name must pass.
func (c *compiler) fieldTests(name int, predicate syntax.Expr) []fieldTest {
	switch e := predicate.(type) {
	case *syntax.PatternPredicate:
		return c.fieldTests(name, e.Body)
	case *syntax.Binary:
		if e.Op == syntax.And {
			return append(c.fieldTests(name, e.Left), c.fieldTests(name, e.Right)...)
		}
	case *syntax.Comparison:
		literal, isLiteral := e.Right.(*syntax.Literal)
		if !e.General || e.Relation != value.Equal || !isLiteral || literal.Value.Type() != value.String {
			return nil
		}
		if spelling, isLocal := spellLocal(e.Left); isLocal {
			return []fieldTest{c.field(fieldKey{name, spelling, c.version1()}, e.Left).test(literal.Value.String())}
		}
	}
	return nil
}

func (c *compiler) field(key fieldKey, operand syntax.Expr) *field {
	fields := c.scope.program.fields
	if fields[key] == nil {
		fields[key] = &field{index: len(fields), name: key.name, operand: c.compile(operand), literals: map[string]int{}}
	}
	return fields[key]
}

func (f *field) test(literal string) fieldTest {
	if _, known := f.literals[literal]; !known {
		f.literals[literal] = len(f.literals)
	}
	return fieldTest{f, f.literals[literal]}
}

// spellLocal returns a text that equal expressions share. It reports whether they only look down
// from the context node, and so are cheap enough to evaluate at nodes that no path asks about.
func spellLocal(exprs ...syntax.Expr) (spelling string, isLocal bool) {
	var parts []string
	for _, e := range exprs {
		part, ok := "", false
		switch e := e.(type) {
		case *syntax.ContextItem:
			part, ok = ".", true
		case *syntax.Literal:
			part, ok = e.Value.Type().String()+strconv.Quote(e.Value.String()), true
		case *syntax.Step:
			part, ok = fmt.Sprintf("%d%#v", e.Axis, e.Test), e.Axis.IsShallow() && len(e.Predicates) == 0
		case *syntax.Path:
			part, ok = spellLocal(e.Steps...)
		case *syntax.Call:
			if e.Name.Space == syntax.FunctionSpace && slices.Contains(textFunctions, e.Name.Local) {
				part, ok = spellLocal(e.Args...)
				part = e.Name.Local + part
			}
		}
		if !ok {
			return "", false
		}
		parts = append(parts, part)
	}
	return fmt.Sprint(parts), true
}

// textFunctions are those with which rules tidy a code, or take a part of it.
var textFunctions = []string{
	"string", "normalize-space", "upper-case", "lower-case", "translate", "substring", "substring-before", "substring-after",
}
