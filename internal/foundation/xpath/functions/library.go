// Package functions is the function library of XPath 2.0, with format-number, format-date and
// generate-id of XSLT. The few functions that depend on where they stand, such as position() and
// key(), are the compiler's.
package functions

import (
	"maps"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Body is the work of a function. Its arguments have been converted to the types of its
// parameters, except that an untyped node or value can stand for a string.
type Body func(c *Context, args []value.Sequence) value.Sequence

// Function is one function of the library.
type Function struct {
	Params []syntax.SequenceType
	// Optional is how many of the last parameters can be left out.
	Optional int
	// Variadic lets the last parameter repeat.
	Variadic bool
	// Default says what stands for the last argument if that is left out.
	Default Default
	// Result is the type of the items returned, or value.Absent if that depends on the arguments.
	Result value.Type
	// Volatile marks a function whose result can differ from one document to the next.
	Volatile bool
	Body     Body
	// Prepare, if set, is given the arguments that are constant, and the zero Item for the others.
	// It refuses those that can never work, and may return a quicker Body for them.
	Prepare func(constants []value.Item) (Body, error)
}

// Default is the value of an argument that is left out.
type Default uint8

// The defaults.
const (
	NoDefault     Default = iota
	ContextItem           // .
	ContextString         // string(.)
)

// Lookup returns the function that has a local name, or nil.
func Lookup(name string) *Function { return library()[name] }

// Names returns the names of all functions.
func Names() []string { return slices.Collect(maps.Keys(library())) }

type table = map[string]*Function

var library = sync.OnceValue(func() table {
	all := table{}
	for _, part := range []table{
		stringFunctions(), searchFunctions(), regexFunctions(), uriFunctions(), numberFunctions(),
		sequenceFunctions(), timeFunctions(), nodeFunctions(), nameFunctions(),
	} {
		maps.Copy(all, part)
	}
	return all
})

// Takes reports whether f can be called with that many arguments.
func (f *Function) Takes(args int) bool {
	return args >= len(f.Params)-f.Optional && (args <= len(f.Params) || f.Variadic)
}

func function(result value.Type, body Body, params ...syntax.SequenceType) *Function {
	return &Function{Params: params, Result: result, Body: body}
}

// orEmpty returns a function that gives the empty sequence if its first argument is that.
func orEmpty(result value.Type, body Body, params ...syntax.SequenceType) *Function {
	return function(result, func(c *Context, args []value.Sequence) value.Sequence {
		if len(args[0]) == 0 {
			return nil
		}
		return body(c, args)
	}, params...)
}

// unary returns a function of one optional item, which gives the empty sequence for none.
func unary(result, param value.Type, body func(*value.Item) value.Item) *Function {
	return orEmpty(result, func(c *Context, args []value.Sequence) value.Sequence {
		if item := body(&args[0][0]); item.Type() != value.Absent {
			return c.One(item)
		}
		return nil
	}, optional(param))
}

// withOptional lets a call leave out that many of the last arguments.
func (f *Function) withOptional(optional int) *Function {
	f.Optional = optional
	return f
}

// withDefault lets a call leave out the last argument.
func (f *Function) withDefault(to Default) *Function {
	f.Optional, f.Default = 1, to
	return f
}

// codepointCollation is the only collation.
const codepointCollation = syntax.FunctionSpace + "/collation/codepoint"

// withCollation adds the optional parameter for a collation.
func (f *Function) withCollation() *Function {
	last, body, prepare := len(f.Params), f.Body, f.Prepare
	check := func(collation string) error {
		if collation == codepointCollation {
			return nil
		}
		return &value.Error{Code: "FOCH0002", Reason: "the collation " + value.Quote(collation) + " is not supported"}
	}
	f.Params, f.Optional = append(f.Params, one(value.String)), 1
	f.Body = func(c *Context, args []value.Sequence) value.Sequence {
		if err := check(text(args[last])); err != nil {
			value.Raise(err)
		}
		return body(c, args[:last])
	}
	f.Prepare = func(constants []value.Item) (Body, error) {
		switch {
		case len(constants) > last && constants[last].Type() == value.Absent:
			return nil, nil
		case len(constants) > last:
			return body, check(constants[last].String())
		case prepare != nil:
			return prepare(constants)
		}
		return body, nil
	}
	return f
}

func sequenceType(t value.Type, occurrence string) syntax.SequenceType {
	written := t.String() + occurrence
	switch t {
	case value.Numeric:
		written = "one number"
	case value.Absent:
		written = "item()" + occurrence
	}
	return syntax.SequenceType{Item: t, Optional: occurrence != "", Many: occurrence == "*", Written: written}
}

func one(t value.Type) syntax.SequenceType      { return sequenceType(t, "") }
func optional(t value.Type) syntax.SequenceType { return sequenceType(t, "?") }
func many(t value.Type) syntax.SequenceType     { return sequenceType(t, "*") }

// anyItem is the item type of a parameter or a result that can be anything.
const anyItem = value.Absent

// text returns the string value of an optional argument.
func text(arg value.Sequence) string {
	if len(arg) == 0 {
		return ""
	}
	return arg[0].String()
}

// read is like text, and counts one pass over the string against the budget.
func (c *Context) read(arg value.Sequence) string {
	s := text(arg)
	c.Spend(len(s) / 4)
	return s
}
