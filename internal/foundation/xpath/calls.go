package xpath

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

func (c *compiler) call(e *syntax.Call) *Code {
	program := c.scope.program
	if f := program.functions[signature{e.Name, len(e.Args)}]; f != nil {
		return program.memoized(c.userCall(e, f))
	}
	if e.Name.Space == ns.Schema && len(e.Args) == 1 && syntax.IsCastTarget(e.Name.Local) {
		return c.cast(c.compile(e.Args[0]), &syntax.SequenceType{Item: value.TypeNamed(e.Name.Local), Optional: true})
	}
	var hint string
	if e.Name.Space == syntax.FunctionSpace {
		if code := c.intrinsic(e); code != nil {
			return code
		}
		if f := functions.Lookup(e.Name.Local); f != nil && f.Takes(len(e.Args)) {
			return program.memoized(c.libraryCall(e, f))
		} else if f == nil {
			hint = suggest.Closest(e.Name.Local, functions.Names())
		}
	}
	arguments := fmt.Sprintf("%d arguments", len(e.Args))
	if len(e.Args) == 1 {
		arguments = "one argument"
	}
	if hint != "" {
		arguments += " (did you mean " + hint + "?)"
	}
	c.fail(e.Offset, "there is no function %s() that takes %s", e.Written, arguments)
	return nil
}

func argumentName(e *syntax.Call, index int) string {
	return "argument " + strconv.Itoa(index+1) + " of " + e.Written + "()"
}

func (c *compiler) libraryCall(e *syntax.Call, f *functions.Function) *Code {
	exprs := slices.Clip(e.Args)
	if len(exprs) < len(f.Params) && f.Default == functions.ContextItem {
		exprs = append(exprs, &syntax.ContextItem{})
	} else if len(exprs) < len(f.Params) && f.Default == functions.ContextString {
		exprs = append(exprs, syntax.LibraryCall("string"))
	}
	args, constants := make([]*Code, len(exprs)), make([]value.Item, len(exprs))
	for i, arg := range exprs {
		args[i] = c.libraryArgument(e, i, arg, &f.Params[min(i, len(f.Params)-1)])
		constants[i] = args[i].constant
	}
	body := f.Body
	if f.Prepare != nil {
		prepared, err := f.Prepare(constants)
		if err != nil {
			c.fail(e.Offset, "%v", err)
		}
		if prepared != nil {
			body = prepared
		}
	}
	return sequenceCode(f.Result, needsOf(args...).and(needs{document: f.Volatile}), func(m *Machine) value.Sequence {
		base := m.pushArguments(args)
		items := body(&m.Context, m.args[base:])
		m.args = m.args[:base]
		return items
	})
}

// pushArguments evaluates args, and returns the index of the first in m.args.
func (m *Machine) pushArguments(args []*Code) (base int) {
	m.Spend(2 + len(args))
	base = len(m.args)
	for _, arg := range args {
		items := arg.items(m)
		m.args = append(m.args, items)
	}
	return base
}

// libraryArgument compiles an argument for a function of the library.
func (c *compiler) libraryArgument(call *syntax.Call, index int, e syntax.Expr, t *syntax.SequenceType) *Code {
	if c.version1() {
		switch call.Name.Local {
		case "string", "concat": // they take anything, but must write numbers as XPath 1.0 does
			t = &syntax.SequenceType{Item: value.String}
		case "sum": // it gives NaN, and no error, for a text that is not a number
			e = &syntax.Binary{Op: syntax.Map, Left: e, Right: syntax.LibraryCall("number")}
		}
	}
	literal, isLiteral := e.(*syntax.Literal)
	if t.Item != value.String || t.Many || (c.version1() && (!isLiteral || literal.Value.Type() != value.String)) {
		return c.conversion(e, t, argumentName(call, index))
	}
	// The library reads the string value of whatever it is given, which spares most conversions.
	operand := c.compile(e)
	return &Code{needs: operand.needs, constant: operand.constant, items: func(m *Machine) value.Sequence {
		items := operand.items(m)
		if (len(items) == 1 && standsForString(&items[0])) || (len(items) == 0 && t.Optional) {
			return items
		}
		return m.Convert(items, t, argumentName(call, index))
	}}
}

// intrinsic compiles a call of a function that the library cannot hold, because it depends on the
// context or needs less than the whole value of its argument. It returns nil for any other.
func (c *compiler) intrinsic(e *syntax.Call) *Code {
	switch name, args := e.Name.Local, e.Args; {
	case len(args) == 0:
		return c.contextFunction(name)
	case name == "key" && len(args) >= 2 && len(args) <= 3:
		return c.keyCall(e)
	case len(args) > 1:
		return nil
	case name == "boolean" || name == "not":
		operand, wanted := c.compile(args[0]), name == "boolean"
		return booleanCode(operand.needs, func(m *Machine) bool { return operand.truth(m) == wanted })
	case name == "exists" || name == "empty":
		operand, wanted := c.compile(args[0]), name == "exists"
		if operand.yields == value.NodeType {
			return booleanCode(operand.needs, func(m *Machine) bool { return operand.truth(m) == wanted })
		}
		return testOfValue(operand, func(_ *Machine, items value.Sequence) bool { return (len(items) > 0) == wanted })
	case name == "regex-group":
		return c.regexGroup(e)
	case name == "tokenize":
		return c.call(syntax.LibraryCall(name, syntax.LibraryCall("normalize-space", args[0]), &syntax.Literal{Value: value.OfString(" ")}))
	case name == "resolve-uri":
		return c.call(syntax.LibraryCall(name, args[0], &syntax.Literal{Value: value.OfString(c.source.BaseURI)}))
	case name == "doc" || name == "document" || name == "doc-available" || name == "collection":
		return c.documentCall(e)
	}
	return nil
}

func (c *compiler) contextFunction(name string) *Code {
	switch name {
	case "true", "false":
		return constantCode(value.OfBool(name == "true"))
	case "position", "last":
		last := name == "last"
		return sequenceCode(value.Integer, needs{position: true}, func(m *Machine) value.Sequence {
			if m.contextItem(); last {
				return m.One(value.OfInt(m.focus.size))
			}
			return m.One(value.OfInt(m.focus.position))
		})
	case "current":
		return sequenceCode(value.Absent, needs{current: true}, func(m *Machine) value.Sequence {
			if m.current.Type() == value.Absent {
				value.Fail("XTDE1360", "there is no current item")
			}
			return m.One(m.current)
		})
	case "static-base-uri":
		if c.source.BaseURI == "" {
			return emptyCode()
		}
		return constantCode(value.OfText(value.AnyURI, c.source.BaseURI))
	case "collection":
		return emptyCode()
	}
	return nil
}

// documentCall compiles a function that names another document. That is read now, or never.
func (c *compiler) documentCall(e *syntax.Call) *Code {
	documents, asks := c.scope.program.documents, e.Name.Local == "doc-available"
	reference := c.compile(e.Args[0]).constant
	switch {
	case documents == nil && asks:
		return constantCode(value.OfBool(false))
	case documents == nil:
		return sequenceCode(value.NodeType, needs{}, func(*Machine) value.Sequence {
			value.Fail("FODC0002", "no other document is available")
			return nil
		})
	case e.Name.Local == "collection":
		c.fail(e.Offset, "collections are not supported")
	case !reference.Type().IsText():
		c.fail(e.Offset, "the argument of %s() must be a constant string, since no file is read while checking", e.Written)
	}
	doc, err := documents(reference.String(), c.source.BaseURI)
	if asks {
		return constantCode(value.OfBool(err == nil))
	}
	if err != nil {
		c.fail(e.Offset, "%v", err)
	}
	return c.compile(&syntax.Literal{Value: value.Node(doc, doc.Root())})
}
