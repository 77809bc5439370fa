package xpath

import (
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Function is a function that is written in XSLT.
type Function struct {
	Name   syntax.Name
	Params []Param
	Body   syntax.Expr
	// Result is the type that the value of Body is converted to.
	Result syntax.SequenceType
}

// Param is a parameter of a Function.
type Param struct {
	Name syntax.Name
	Type syntax.SequenceType
}

type signature struct {
	name  syntax.Name
	arity int
}

// userFunction is a Function with its code, which Program.Finish fills in. Calls can thus be recursive.
type userFunction struct {
	Function
	code  *Code
	frame frameSize
}

// DefineFunction declares a function. It replaces one that has the same name and number of parameters.
func (p *Program) DefineFunction(f Function) {
	defined := &userFunction{Function: f}
	p.functions[signature{f.Name, len(f.Params)}], p.declared = defined, append(p.declared, defined)
}

func (f *userFunction) compile(scope *Scope) {
	c := compiler{scope: scope}
	for _, param := range f.Params {
		c.bind(param.Name, param.Type.Item)
	}
	f.code = c.conversion(f.Body, &f.Result, "the result of "+f.Name.Local+"()")
	f.frame = c.frame
}

func (c *compiler) userCall(e *syntax.Call, f *userFunction) *Code {
	args := make([]*Code, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.conversion(arg, &f.Params[i].Type, argumentName(e, i))
	}
	return sequenceCode(f.Result.Item, needsOf(args...).and(needs{document: true}), func(m *Machine) value.Sequence {
		base := m.pushArguments(args)
		items := m.callAt(value.Item{}, f.frame, f.code, m.args[base:])
		m.args = m.args[:base]
		return items
	})
}
