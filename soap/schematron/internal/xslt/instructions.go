package xslt

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
)

func isBlank(e *source.Element) bool { return e.Local == "" && xmlchar.Trim(e.Text) == "" }

func hasContent(e *source.Element) bool {
	return slices.ContainsFunc(e.Children, func(child *source.Element) bool { return !isBlank(child) })
}

func literal(text string) syntax.Expr { return &syntax.Literal{Value: value.OfString(text)} }

// sequence translates a list of instructions.
func (r *Reader) sequence(instructions []*source.Element) (syntax.Expr, error) {
	list := &syntax.Sequence{}
	for i, e := range instructions {
		if isBlank(e) {
			continue
		}
		if e.Is(source.XSLT, "variable") {
			name, bound, err := r.Variable(e)
			if err != nil {
				return nil, err
			}
			rest, err := r.sequence(instructions[i+1:])
			list.Items = append(list.Items, &syntax.Binding{Kind: syntax.Let, Name: name, Value: bound, Body: rest})
			return list, err
		}
		item, err := r.Instruction(e)
		if err != nil {
			return nil, err
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}

// Instruction translates one instruction of XSLT, a value-of or a name of Schematron, or a run of text.
func (r *Reader) Instruction(e *source.Element) (syntax.Expr, error) {
	if e.Local == "" {
		return &syntax.Text{Content: literal(e.Text)}, nil
	}
	if e.Is(source.Schematron, "value-of") {
		return r.valueOf(e)
	}
	if e.Is(source.Schematron, "name") {
		return r.nameOf(e)
	}
	if e.Space != source.XSLT {
		return r.literalElement(e)
	}
	switch e.Local {
	case "sequence", "copy-of":
		return r.content(e)
	case "value-of":
		return r.valueOf(e)
	case "text":
		doc, n := e.Node()
		return &syntax.Text{Content: literal(doc.StringValue(n))}, nil
	case "if":
		return r.branch(e, &syntax.Sequence{})
	case "choose":
		return r.choose(e)
	case "for-each":
		return r.forEach(e)
	case "perform-sort":
		return r.performSort(e)
	case "analyze-string":
		return r.analyzeString(e)
	case "element", "attribute":
		return r.namedNode(e)
	case "message":
		return r.message(e)
	}
	return nil, e.Unsupported()
}

// content translates the attribute select of e, or else its children.
func (r *Reader) content(e *source.Element) (syntax.Expr, error) {
	if e.Has("select") {
		return r.Expr(e, "select")
	}
	return r.sequence(e.Children)
}

// call returns a call of a library function, which stands at e.
func (r *Reader) call(e *source.Element, name string, args ...syntax.Expr) syntax.Expr {
	return &syntax.Source{Options: r.options(e), Body: syntax.LibraryCall(name, args...)}
}

// valueOf translates a value-of of XSLT or of Schematron.
func (r *Reader) valueOf(e *source.Element) (syntax.Expr, error) {
	content, err := r.content(e)
	separator, given := e.Lookup("separator")
	if strings.Contains(separator, "{") {
		return nil, e.Errorf("an expression in the attribute separator is not supported")
	}
	if !e.Has("select") {
		return &syntax.Text{Content: content, Separator: separator}, err
	}
	if !given {
		separator = " "
	}
	return r.joined(e, content, separator), err
}

// joined returns the text node for the value of an expression. XSLT 1.0 takes only its first item.
func (r *Reader) joined(e *source.Element, selected syntax.Expr, separator string) syntax.Expr {
	if r.Version1 {
		selected = r.call(e, "string", selected)
	}
	return &syntax.Text{Content: selected, Separator: separator}
}

// nameOf translates Schematron's <name>. Processors differ on whether its path gives a node or that
// node's name, and rules are written both ways.
func (r *Reader) nameOf(e *source.Element) (syntax.Expr, error) {
	if !e.Has("path") {
		return r.call(e, "name"), nil
	}
	path, err := r.Expr(e, "path")
	item := &syntax.ContextItem{}
	isNode := &syntax.TypeOperation{Op: syntax.InstanceOf, Operand: item, Type: syntax.SequenceType{Item: value.NodeType}}
	first := &syntax.Filter{Base: path, Predicate: &syntax.Literal{Value: value.OfInt(1)}}
	return &syntax.Binary{Op: syntax.Map, Left: first, Right: &syntax.If{Condition: isNode, Then: r.call(e, "name"), Else: item}}, err
}

// branch translates an xsl:if or an xsl:when.
func (r *Reader) branch(e *source.Element, otherwise syntax.Expr) (syntax.Expr, error) {
	test, err := r.Expr(e, "test")
	if err != nil {
		return nil, err
	}
	then, err := r.sequence(e.Children)
	return &syntax.If{Condition: test, Then: then, Else: otherwise}, err
}

func (r *Reader) choose(e *source.Element) (rest syntax.Expr, err error) {
	rest = &syntax.Sequence{}
	branches := slices.DeleteFunc(slices.Clone(e.Children), isBlank)
	for i, child := range slices.Backward(branches) {
		switch {
		case child.Is(source.XSLT, "when"):
			rest, err = r.branch(child, rest)
		case child.Is(source.XSLT, "otherwise") && i > 0 && i == len(branches)-1:
			rest, err = r.sequence(child.Children)
		default:
			err = child.Unsupported()
		}
		if err != nil {
			return nil, err
		}
	}
	return rest, nil
}

// message translates an xsl:message, which has an effect only if it ends the evaluation.
func (r *Reader) message(e *source.Element) (syntax.Expr, error) {
	if e.Attr("terminate") != "yes" && e.Attr("terminate") != "true" {
		return &syntax.Sequence{}, nil
	}
	content, err := r.content(e)
	return r.call(e, "error", &syntax.Sequence{}, &syntax.Text{Content: content, Separator: " "}), err
}
