package schematron

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/xslt"
)

// rule is the assertions that apply to the nodes of one context.
type rule struct {
	id, place string
	// context selects those nodes, from the root. It is the only expression of its block.
	context      *xpath.Code
	contextBlock *xpath.Block
	block        *xpath.Block
	assertions   []assertion
}

// assertion is an assert or a report.
type assertion struct {
	id, place string
	severity  Severity
	test      *xpath.Code
	// failsIf is the value of test that is a problem: false for an assert, and true for a report.
	failsIf bool
	message []messagePart
	// subject, if set, selects the node to report in place of the context.
	subject *xpath.Code
}

// messagePart is constant text, or an expression.
type messagePart struct {
	text string
	code *xpath.Code
}

// maxExtensions bounds the abstract rules that one rule takes in, which stops a circle too.
const maxExtensions = 1000

// patternCompiler compiles the rules of one pattern.
type patternCompiler struct {
	schema *schemaCompiler
	// body holds the rules: the pattern itself, or the abstract one that it is an instance of.
	body   *source.Element
	reader xslt.Reader
	scope  *xpath.Scope
}

// newPatternCompiler declares the variables of a pattern.
func (c *schemaCompiler) newPatternCompiler(e *source.Element) (p *patternCompiler, err error) {
	p = &patternCompiler{schema: c, body: e, reader: c.reader, scope: c.program.Scope().Inner()}
	children := e.Children
	if e.Has("is-a") {
		if p.body, err = c.part(e, e.Local, e.Attr("is-a")); err != nil {
			return nil, err
		}
		children = slices.Concat(p.body.Children, children)
		p.reader.Params = map[string]*source.Element{}
		for _, param := range slices.Backward(append(e.Named("param"), p.body.Named("param")...)) { // the first of a name counts
			p.reader.Params[param.Attr("name")] = param
		}
		if rules := e.Named("rule"); rules != nil {
			return nil, rules[0].Unsupported()
		}
	}
	for _, child := range children {
		if child.Is(source.Schematron, "rule") || child.Is(source.Schematron, "param") {
			continue
		}
		if err := c.declare(child, p.scope, &p.reader); err != nil {
			return nil, err
		}
	}
	return p, cmp.Or(e.Refuse("documents"), p.body.Refuse("documents"))
}

// patterns returns the one pattern or, for a group, whose rules all apply, one for each rule.
func (p *patternCompiler) patterns() ([]pattern, error) {
	var rules pattern
	for _, e := range slices.DeleteFunc(p.body.Named("rule"), isAbstract) {
		r, err := p.rule(e)
		if err != nil {
			return nil, err
		}
		rules = append(rules, r)
	}
	if p.body.Local == "group" {
		return slices.Collect(slices.Chunk(rules, 1)), nil
	}
	return []pattern{rules}, nil
}

func (p *patternCompiler) rule(e *source.Element) (*rule, error) {
	r := &rule{id: e.Attr("id"), place: e.Place(), contextBlock: p.scope.Block(), block: p.scope.Block()}
	context, err := p.reader.Pattern(e, "context")
	if err = cmp.Or(err, e.Refuse("visit-each")); err != nil {
		return nil, err
	}
	if r.context, err = r.contextBlock.Compile(context); err != nil {
		return nil, err
	}
	children, err := p.extended(e)
	if err != nil {
		return nil, err
	}
	for _, child := range children {
		switch {
		case isVariable(child):
			err = p.let(r.block, child)
		case child.Is(source.Schematron, "assert") || child.Is(source.Schematron, "report"):
			var a assertion
			a, err = p.assertion(r.block, child, e)
			r.assertions = append(r.assertions, a)
		default:
			err = refuseUnlessProse(child)
		}
		if err != nil {
			return nil, err
		}
	}
	return r, nil
}

// extended returns the children of a rule, with those of an abstract rule in place of each <extends>.
func (p *patternCompiler) extended(rule *source.Element) ([]*source.Element, error) {
	children := slices.Clone(rule.Children)
	for range maxExtensions {
		i := slices.IndexFunc(children, func(e *source.Element) bool { return e.Is(source.Schematron, "extends") })
		if i < 0 {
			return children, nil
		}
		base, err := p.schema.part(children[i], "rule", children[i].Attr("rule"))
		if err != nil {
			return nil, err
		}
		for _, own := range p.body.Named("rule") { // patterns can use the same id
			if isAbstract(own) && own.Attr("id") == base.Attr("id") {
				base = own
			}
		}
		children = slices.Replace(children, i, i+1, base.Children...)
	}
	return nil, rule.Errorf("the rule extends itself, or more than %d others", maxExtensions)
}

func (p *patternCompiler) let(block *xpath.Block, e *source.Element) error {
	name, expr, err := p.reader.Variable(e)
	if err != nil {
		return err
	}
	return block.Let(name, expr)
}

func (p *patternCompiler) attribute(block *xpath.Block, e *source.Element, name string) (*xpath.Code, error) {
	expr, err := p.reader.Expr(e, name)
	if err != nil {
		return nil, err
	}
	return block.Compile(expr)
}

func (p *patternCompiler) assertion(block *xpath.Block, e, rule *source.Element) (a assertion, err error) {
	a = assertion{id: cmp.Or(e.Attr("id"), rule.Attr("id")), place: e.Place(), severity: severityOf(e, rule), failsIf: e.Local == "report"}
	if a.test, err = p.attribute(block, e, "test"); err != nil {
		return a, err
	}
	for _, holder := range []*source.Element{rule, e} {
		if !holder.Has("subject") {
			continue
		}
		if a.subject, err = p.attribute(block, holder, "subject"); err != nil {
			return a, err
		}
	}
	texts := []*source.Element{e}
	for id := range xmlchar.Words(e.Attr("diagnostics")) {
		diagnostic, err := p.schema.part(e, "diagnostic", id)
		if err != nil {
			return a, err
		}
		texts = append(texts, diagnostic)
	}
	for _, text := range texts {
		if a.message, err = p.appendMessage(append(a.message, messagePart{text: " "}), block, text); err != nil {
			return a, err
		}
	}
	return a, nil
}

// isRecord reports whether e is foreign markup that XSLT fills in. In a diagnostic, that is data for
// a program and no part of the message.
func isRecord(e *source.Element) bool {
	return e.Space != source.Schematron && e.Space != source.XSLT && slices.ContainsFunc(e.Children, func(child *source.Element) bool {
		return (child.Space == source.XSLT && child.Local != "value-of") || isRecord(child)
	})
}

// appendMessage compiles the content of e as text.
func (p *patternCompiler) appendMessage(parts []messagePart, block *xpath.Block, e *source.Element) (_ []messagePart, err error) {
	for _, child := range e.Children {
		var expr syntax.Expr
		switch {
		case child.Local == "":
			parts = append(parts, messagePart{text: p.reader.Substitute(child.Text)})
		case child.Space == source.XSLT || child.Is(source.Schematron, "value-of") || child.Is(source.Schematron, "name"):
			expr, err = p.reader.Instruction(child)
		case e.Local == "diagnostic" && isRecord(child):
		default: // emphasis, or foreign markup
			parts, err = p.appendMessage(parts, block, child)
		}
		if expr != nil && err == nil {
			var code *xpath.Code
			code, err = block.Compile(expr)
			parts = append(parts, messagePart{code: code})
		}
		if err != nil {
			return nil, err
		}
	}
	return parts, nil
}
