package syntax

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

var axes = map[string]tree.Axis{
	"child": tree.Child, "attribute": tree.Attributes, "self": tree.Self, "parent": tree.Parent,
	"descendant": tree.Descendant, "descendant-or-self": tree.DescendantOrSelf,
	"ancestor": tree.Ancestor, "ancestor-or-self": tree.AncestorOrSelf,
	"following": tree.Following, "following-sibling": tree.FollowingSibling,
	"preceding": tree.Preceding, "preceding-sibling": tree.PrecedingSibling,
}

// AnyDepth returns the step that // stands for.
func AnyDepth() *Step { return &Step{Axis: tree.DescendantOrSelf} }

func (p *parser) path() Expr {
	var steps []Expr
	switch {
	case p.take("//"):
		steps = []Expr{&Root{}, AnyDepth()}
	case p.take("/"):
		if !p.atStep() {
			return &Root{}
		}
		steps = []Expr{&Root{}}
	}
	for {
		steps = append(steps, p.step())
		if p.take("//") {
			steps = append(steps, AnyDepth())
		} else if !p.take("/") {
			break
		}
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return &Path{Steps: steps}
}

// atStep reports whether the token can begin a step.
func (p *parser) atStep() bool {
	switch p.token.text {
	case "*", "@", ".", "..", "(", "$":
		return true
	}
	return p.token.kind != symbolToken && p.token.kind != endToken
}

func (p *parser) step() Expr {
	if step := p.axisStep(); step != nil {
		for p.token.text == "[" {
			step.Predicates = append(step.Predicates, p.enclosed("[", "]"))
		}
		return step
	}
	primary := p.primary()
	for p.token.text == "[" {
		primary = &Filter{Base: primary, Predicate: p.enclosed("[", "]")}
	}
	return primary
}

// axisStep reads an axis and a test of nodes. It returns nil if something else comes next.
func (p *parser) axisStep() *Step {
	axis := tree.Child
	switch next := p.peek().text; {
	case p.take(".."):
		return &Step{Axis: tree.Parent}
	case p.take("@"):
		axis = tree.Attributes
	case p.token.kind != nameToken && p.token.text != "*":
		return nil
	case next == "::":
		var known bool
		if axis, known = axes[p.token.text]; !known {
			p.fail("the axis %s is not supported", p.token.text)
		}
		p.advance()
		p.advance()
	case next == "(" && !p.atKindTest():
		return nil
	case next == "(" && p.token.text == "attribute":
		axis = tree.Attributes
	}
	if p.atKindTest() {
		return &Step{Axis: axis, Test: p.kindTest()}
	}
	if axis == tree.Attributes {
		return &Step{Axis: axis, Test: p.nameTest(tree.Attribute)}
	}
	return &Step{Axis: axis, Test: p.nameTest(tree.Element)}
}

func (p *parser) primary() Expr {
	switch start := p.token; {
	case start.kind == stringToken:
		return &Literal{Value: value.OfString(unquote(p.advance()))}
	case start.kind == numberToken:
		return p.number()
	case start.kind == nameToken:
		return p.call()
	case p.take("."):
		return &ContextItem{}
	case p.take("$"):
		return &Variable{Name: p.name(""), Offset: start.offset}
	case start.text != "(":
		p.fail("expected an expression")
	case p.peek().text == ")":
		p.advance()
		p.advance()
		return &Sequence{}
	}
	return p.enclosed("(", ")")
}

func unquote(literal string) string {
	quote := literal[:1]
	return strings.ReplaceAll(literal[1:len(literal)-1], quote+quote, quote)
}

func (p *parser) number() Expr {
	t := value.Integer
	if p.source.Version1 || strings.ContainsAny(p.token.text, "eE") {
		t = value.Double
	} else if strings.Contains(p.token.text, ".") {
		t = value.Decimal
	}
	text := value.OfString(p.token.text)
	number, ok := value.TryCast(&text, t, nil)
	if !ok {
		p.fail("the number has too many digits")
	}
	p.advance()
	return &Literal{Value: number}
}

// call reads a function call, whose arguments follow those that are given.
func (p *parser) call(args ...Expr) Expr {
	call := &Call{Written: p.token.text, Offset: p.token.offset, Args: args}
	call.Name = p.name(FunctionSpace)
	p.expect("(")
	for more := p.token.text != ")"; more; more = p.take(",") {
		call.Args = append(call.Args, p.single())
	}
	p.expect(")")
	return call
}
