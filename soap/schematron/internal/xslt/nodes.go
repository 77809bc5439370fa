package xslt

import (
	"cmp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
)

// temporaryTree translates the content of a variable that has no type, which makes a document.
func (r *Reader) temporaryTree(e *source.Element) (syntax.Expr, error) {
	if !hasContent(e) {
		return literal(""), nil
	}
	content, err := r.sequence(e.Children)
	return &syntax.Construct{Kind: tree.DocumentNode, Content: content}, err
}

// literalElement translates an element that stands for itself.
func (r *Reader) literalElement(e *source.Element) (syntax.Expr, error) {
	content := &syntax.Sequence{}
	doc, n := e.Node()
	for a := doc.First(tree.Attributes, n); a != tree.None; a = doc.Next(tree.Attributes, n, a) {
		if doc.Name(a).Space == source.XSLT {
			return nil, e.Errorf("the attribute %s is not supported", doc.LexicalName(a))
		}
		text, err := r.template(e, doc.StringValue(a))
		if err != nil {
			return nil, err
		}
		content.Items = append(content.Items, &syntax.Construct{Kind: tree.Attribute, Name: value.NameOf(doc, a), Content: text})
	}
	children, err := r.sequence(e.Children)
	content.Items = append(content.Items, children)
	return &syntax.Construct{Kind: tree.Element, Name: value.NameOf(doc, n), Content: content}, err
}

// namedNode translates an xsl:element or an xsl:attribute.
func (r *Reader) namedNode(e *source.Element) (syntax.Expr, error) {
	if err := cmp.Or(e.Require("name"), e.Refuse("use-attribute-sets", "type")); err != nil {
		return nil, err
	}
	name := value.Name{Local: e.Attr("name"), Space: e.Attr("namespace")}
	if prefix, local, prefixed := strings.Cut(name.Local, ":"); prefixed {
		name.Prefix, name.Local = prefix, local
	}
	if !xmlchar.IsNCName(name.Local) || strings.Contains(name.Prefix+name.Space, "{") {
		return nil, e.Errorf("the name of the %s must be a constant name", e.Local)
	}
	if !e.Has("namespace") && (name.Prefix != "" || e.Local == "element") {
		var bound bool
		if name.Space, bound = r.namespace(e, name.Prefix); !bound && name.Prefix != "" {
			return nil, e.Errorf("the prefix %s is not declared", name.Prefix)
		}
	}
	if e.Local == "attribute" {
		text, err := r.valueOf(e)
		return &syntax.Construct{Kind: tree.Attribute, Name: name, Content: text}, err
	}
	content, err := r.sequence(e.Children)
	return &syntax.Construct{Kind: tree.Element, Name: name, Content: content}, err
}

// template translates the text of an attribute of e in which braces hold expressions. A doubled
// brace stands for itself. The result is one string.
func (r *Reader) template(e *source.Element, text string) (syntax.Expr, error) {
	var (
		parts []syntax.Expr
		fixed strings.Builder
	)
	for rest := text; rest != ""; {
		switch {
		case strings.HasPrefix(rest, "{{"), strings.HasPrefix(rest, "}}"):
			fixed.WriteByte(rest[0])
			rest = rest[2:]
		case rest[0] != '{' && rest[0] != '}':
			fixed.WriteByte(rest[0])
			rest = rest[1:]
		default:
			end := closingBrace(rest)
			if end <= 0 {
				return nil, e.Errorf("a brace in %s has no partner; write it twice to mean the character", value.Quote(text))
			}
			expr, err := syntax.Parse(r.Substitute(rest[1:end]), r.options(e))
			if err != nil {
				return nil, err
			}
			parts, rest = append(parts, literal(fixed.String()), r.joined(e, expr, " ")), rest[end+1:]
			fixed.Reset()
		}
	}
	if parts == nil {
		return literal(fixed.String()), nil
	}
	return r.call(e, "concat", append(parts, literal(fixed.String()))...), nil
}

// closingBrace returns the index of the first } that is not in a string literal, or -1.
func closingBrace(text string) int {
	var quote rune
	for i, c := range text {
		switch {
		case quote == 0 && c == '}':
			return i
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case c == quote:
			quote = 0
		}
	}
	return -1
}
