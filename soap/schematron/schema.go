package schematron

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/xslt"
)

// pattern is a list of rules, of which only the first that matches a node applies to it.
type pattern []*rule

// schemaCompiler compiles what stands above the rules of a schema.
type schemaCompiler struct {
	schema  *source.Element
	program *xpath.Program
	reader  xslt.Reader
	// parts holds what other elements refer to: abstract patterns, abstract rules and diagnostics.
	parts map[partName]*source.Element
}

type partName struct{ kind, id string }

func compile(schema *source.Element, phase string, program *xpath.Program) ([]pattern, error) {
	if !schema.Is(source.Schematron, "schema") {
		return nil, schema.Errorf("the root element is <%s>, and not the <schema> of Schematron (%s); name the .sch file that includes all others", schema.Local, source.Schematron)
	}
	c := &schemaCompiler{schema: schema, program: program, parts: map[partName]*source.Element{}}
	c.collectParts(schema)
	if err := c.readBinding(); err != nil {
		return nil, err
	}
	if err := c.declareAll(schema.Children, program.Scope()); err != nil {
		return nil, err
	}
	active, err := c.activePatterns(phase)
	if err != nil {
		return nil, err
	}
	// All variables are declared before any rule is compiled, since a pattern can use another's.
	compilers := make([]*patternCompiler, len(active))
	for i, e := range active {
		if compilers[i], err = c.newPatternCompiler(e); err != nil {
			return nil, err
		}
	}
	var patterns []pattern
	for _, p := range compilers {
		compiled, err := p.patterns()
		if err != nil {
			return nil, err
		}
		patterns = append(patterns, compiled...)
	}
	return patterns, program.Finish()
}

func isAbstract(e *source.Element) bool { return e.Attr("abstract") == "true" }

func (c *schemaCompiler) collectParts(parent *source.Element) {
	for _, e := range parent.Children {
		if e.Space != source.Schematron {
			continue
		}
		if isAbstract(e) || e.Local == "diagnostic" || parent.Local == "rules" {
			c.parts[partName{e.Local, e.Attr("id")}] = e
		}
		c.collectParts(e)
	}
}

// part returns the part that an element refers to.
func (c *schemaCompiler) part(from *source.Element, kind, id string) (*source.Element, error) {
	if e := c.parts[partName{kind, id}]; e != nil {
		return e, nil
	}
	if kind != "diagnostic" {
		kind = "abstract " + kind
	}
	return nil, from.Errorf("there is no %s with the id %q", kind, id)
}

// readBinding finds the version of XPath, and the prefixes.
func (c *schemaCompiler) readBinding() error {
	switch binding := strings.ToLower(c.schema.Attr("queryBinding")); binding {
	case "", "xslt", "xslt1", "xslt1.1", "exslt", "xpath":
		c.reader.Version1 = true
	case "xslt2", "xpath2", "xslt3", "xpath3", "xpath31":
	default:
		return c.schema.Errorf("the queryBinding %q is not supported; xslt and xslt2 are", binding)
	}
	c.reader.Prefixes = map[string]string{}
	for _, e := range c.schema.Named("ns") {
		if err := e.Require("prefix", "uri"); err != nil {
			return err
		}
		c.reader.Prefixes[e.Attr("prefix")] = e.Attr("uri")
	}
	return nil
}

// activePatterns returns the patterns of a phase, and declares its variables.
func (c *schemaCompiler) activePatterns(name string) ([]*source.Element, error) {
	patterns := slices.DeleteFunc(slices.Clone(c.schema.Children), func(e *source.Element) bool {
		return (!e.Is(source.Schematron, "pattern") && !e.Is(source.Schematron, "group")) || isAbstract(e)
	})
	if len(patterns) == 0 {
		return nil, c.schema.Errorf("the schema has no pattern that is not abstract, so it would accept anything")
	}
	if name == "" || name == "#DEFAULT" {
		name = c.schema.Attr("defaultPhase")
	}
	if name == "" || name == "#ALL" {
		return patterns, nil
	}
	var names []string
	for _, phase := range c.schema.Named("phase") {
		if names = append(names, phase.Attr("id")); phase.Attr("id") == name {
			return c.enterPhase(phase, patterns)
		}
	}
	return nil, c.schema.Errorf("there is no phase %q; there are %s", name, strings.Join(append(names, "#ALL"), ", "))
}

func (c *schemaCompiler) enterPhase(phase *source.Element, patterns []*source.Element) ([]*source.Element, error) {
	active := map[string]bool{}
	for _, e := range phase.Named("active") {
		id := e.Attr("pattern")
		if active[id] = true; !slices.ContainsFunc(patterns, func(p *source.Element) bool { return p.Attr("id") == id }) {
			return nil, e.Errorf("there is no pattern with the id %q", id)
		}
	}
	patterns = slices.DeleteFunc(patterns, func(p *source.Element) bool { return !active[p.Attr("id")] })
	return patterns, cmp.Or(phase.Refuse("from"), c.declareAll(phase.Children, c.program.Scope()))
}

// declareAll declares the variables, functions and keys among the children of a schema or a phase.
func (c *schemaCompiler) declareAll(elements []*source.Element, scope *xpath.Scope) error {
	for _, e := range elements {
		var err error
		switch {
		case e.Is(source.Schematron, "param"):
			err = define(scope, &c.reader, e)
		case e.Space == source.Schematron && slices.Contains([]string{"ns", "phase", "active", "pattern", "group", "rules", "diagnostics", "properties"}, e.Local):
		default:
			err = c.declare(e, scope, &c.reader)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// declare declares a variable, a function or a key. It refuses any other element that could change a verdict.
func (c *schemaCompiler) declare(e *source.Element, scope *xpath.Scope, reader *xslt.Reader) error {
	switch {
	case isVariable(e) || e.Is(source.XSLT, "param"):
		return define(scope, reader, e)
	case e.Is(source.XSLT, "function"):
		f, err := reader.Function(e)
		c.program.DefineFunction(f)
		return err
	case e.Is(source.XSLT, "key"):
		name, nameErr := reader.Name(e)
		match, matchErr := reader.Pattern(e, "match")
		use, useErr := reader.Expr(e, "use")
		c.program.DefineKey(name, match, use)
		return cmp.Or(nameErr, matchErr, useErr, e.Refuse("composite", "collation"))
	case e.Is(source.XSLT, "output") || e.Is(source.XSLT, "template"): // only an instruction that is refused could call a template
		return nil
	}
	return refuseUnlessProse(e)
}

func isVariable(e *source.Element) bool {
	return e.Is(source.Schematron, "let") || e.Is(source.XSLT, "variable")
}

func define(scope *xpath.Scope, reader *xslt.Reader, e *source.Element) error {
	name, expr, err := reader.Variable(e)
	scope.Define(name, expr)
	return err
}

// refuseUnlessProse returns an error unless e is text, documentation, or in a foreign namespace.
func refuseUnlessProse(e *source.Element) error {
	if e.Space == source.XSLT || (e.Space == source.Schematron && e.Local != "title" && e.Local != "p") {
		return e.Unsupported()
	}
	return nil
}
