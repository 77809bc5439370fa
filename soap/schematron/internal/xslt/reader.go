// Package xslt reads the expressions of a rule set, and translates the XSLT that Schematron can
// hold to them: functions, variables and keys.
package xslt

import (
	"cmp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
)

// Reader parses the attributes of elements.
type Reader struct {
	// Prefixes are those that the schema declares with <ns>.
	Prefixes map[string]string
	Version1 bool
	// Params are those of the abstract pattern that is being read, by name.
	Params map[string]*source.Element
}

func (r *Reader) options(e *source.Element) syntax.Options {
	return syntax.Options{
		Version1: r.Version1, Place: e.Place(), BaseURI: e.File(), DefaultNamespace: e.Inherited("xpath-default-namespace"),
		Namespaces: func(prefix string) (string, bool) { return r.namespace(e, prefix) },
	}
}

// namespace resolves a prefix at e. Schematron goes by <ns> and XSLT by xmlns, and each falls back on the other.
func (r *Reader) namespace(e *source.Element, prefix string) (uri string, bound bool) {
	declared, isDeclared := r.Prefixes[prefix]
	if isDeclared && e.Space != source.XSLT {
		return declared, true
	}
	if uri, inScope := e.Namespace(prefix); inScope {
		return uri, true
	}
	return declared, isDeclared
}

// Substitute returns text with the value of each parameter in place of its $name.
func (r *Reader) Substitute(text string) string {
	if len(r.Params) == 0 {
		return text
	}
	parts := strings.Split(text, "$")
	for i, part := range parts[1:] {
		rest := strings.TrimLeftFunc(part, xmlchar.IsName)
		name := part[:len(part)-len(rest)]
		if r.Params[name] == nil { // a full stop that ends a sentence is no part of the name
			name = strings.TrimRight(name, ".")
		}
		if param := r.Params[name]; param != nil {
			parts[i+1] = param.Attr("value") + part[len(name):]
		} else {
			parts[i+1] = "$" + part
		}
	}
	return strings.Join(parts, "")
}

type parser func(string, syntax.Options) (*syntax.Source, error)

func (r *Reader) parse(e *source.Element, attribute string, parse parser) (*syntax.Source, error) {
	if err := e.Require(attribute); err != nil {
		return nil, err
	}
	text := e.Attr(attribute)
	if name, isReference := strings.CutPrefix(text, "$"); isReference && r.Params[name] != nil {
		return parse(r.Params[name].Attr("value"), r.options(r.Params[name])) // that is the place to look
	}
	return parse(r.Substitute(text), r.options(e))
}

// Expr parses an attribute that holds an expression.
func (r *Reader) Expr(e *source.Element, attribute string) (*syntax.Source, error) {
	return r.parse(e, attribute, syntax.Parse)
}

// Pattern parses an attribute that holds a pattern.
func (r *Reader) Pattern(e *source.Element, attribute string) (*syntax.Source, error) {
	return r.parse(e, attribute, syntax.ParsePattern)
}

// Name parses the attribute name.
func (r *Reader) Name(e *source.Element) (syntax.Name, error) {
	if err := e.Require("name"); err != nil {
		return syntax.Name{}, err
	}
	return syntax.ParseName(e.Attr("name"), r.options(e))
}

// nameAndType parses the attributes name and as. The default type is any sequence.
func (r *Reader) nameAndType(e *source.Element) (syntax.Name, syntax.SequenceType, error) {
	name, nameErr := r.Name(e)
	t, typeErr := syntax.ParseType(cmp.Or(e.Attr("as"), "item()*"), r.options(e))
	return name, t, cmp.Or(nameErr, typeErr)
}

// Variable returns the name and the value of a let, an xsl:variable or an xsl:param.
func (r *Reader) Variable(e *source.Element) (syntax.Name, syntax.Expr, error) {
	name, t, err := r.nameAndType(e)
	if err != nil {
		return name, nil, err
	}
	var expr syntax.Expr
	switch {
	case e.Has("value"):
		expr, err = r.Expr(e, "value")
	case e.Has("select"):
		expr, err = r.Expr(e, "select")
	case e.Has("as"):
		expr, err = r.sequence(e.Children)
	default:
		expr, err = r.temporaryTree(e)
	}
	if err != nil || !e.Has("as") {
		return name, expr, err
	}
	return name, &syntax.TypeOperation{Op: syntax.ConvertTo, Operand: expr, Type: t}, nil
}

// Function translates an xsl:function.
func (r Reader) Function(e *source.Element) (f xpath.Function, err error) {
	r.Version1 = false // there are no functions in XSLT 1.0
	if f.Name, f.Result, err = r.nameAndType(e); err != nil {
		return f, err
	}
	var body []*source.Element
	for _, child := range e.Children {
		if !child.Is(source.XSLT, "param") {
			body = append(body, child)
			continue
		}
		name, t, err := r.nameAndType(child)
		if err != nil {
			return f, err
		}
		f.Params = append(f.Params, xpath.Param{Name: name, Type: t})
	}
	f.Body, err = r.sequence(body)
	return f, err
}
