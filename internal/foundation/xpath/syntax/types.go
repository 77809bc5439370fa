package syntax

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

var kinds = map[string]tree.Kind{
	"node": tree.AnyKind, "document-node": tree.DocumentNode, "element": tree.Element, "attribute": tree.Attribute,
	"text": tree.Text, "comment": tree.Comment, "processing-instruction": tree.Instruction,
}

func (p *parser) nameTest(kind tree.Kind) NodeTest {
	test := NodeTest{Kind: kind}
	switch prefix, local, _ := strings.Cut(p.token.text, ":"); {
	case prefix == "*":
		test.Local = local
		p.advance()
	case local == "*":
		test.Space, test.HasSpace = p.namespace(prefix), true
		p.advance()
	case kind == tree.Element:
		test.Name, test.HasSpace = p.name(p.source.DefaultNamespace), true
	default:
		test.Name, test.HasSpace = p.name(""), true
	}
	return test
}

func (p *parser) atKindTest() bool {
	_, isKind := kinds[p.token.text]
	return isKind && p.peek().text == "("
}

func (p *parser) kindTest() NodeTest {
	test := NodeTest{Kind: kinds[p.advance()]}
	p.expect("(")
	switch {
	case p.token.text == ")":
	case test.Kind == tree.DocumentNode && p.token.text == "element":
		element := p.kindTest()
		test.Element = &element
	case test.Kind == tree.Instruction:
		test.Local = p.target()
	case test.Kind == tree.Element || test.Kind == tree.Attribute:
		if test = p.nameTest(test.Kind); p.take(",") {
			test.TypeName = p.builtinName(func(local string) bool {
				return local == "anyType" || local == "untyped" || value.TypeNamed(local) != value.Absent || datatype.Builtin(local) != nil
			})
			p.take("?")
		}
	}
	p.expect(")")
	return test
}

// target reads the name of a processing instruction, with or without quotes.
func (p *parser) target() string {
	name := p.token.text
	if p.token.kind == stringToken {
		name = xmlchar.Trim(unquote(name))
	}
	if !xmlchar.IsNCName(name) {
		p.fail("expected a name with no prefix")
	}
	p.advance()
	return name
}

// builtinName reads the name of a built-in type, and returns its local part if allowed accepts that.
func (p *parser) builtinName(allowed func(local string) bool) string {
	start := p.token
	name := p.name(p.source.DefaultNamespace)
	if name.Space != ns.Schema || !allowed(name.Local) {
		p.token = start
		p.fail("%s is not a built-in type that can stand here", start.text)
	}
	return name.Local
}

// IsCastTarget reports whether values can be cast to the built-in type that has a local name.
func IsCastTarget(local string) bool {
	t := value.TypeNamed(local)
	return t != value.Absent && t != value.AnyAtomic && t != value.Notation
}

func (p *parser) castTarget() SequenceType {
	t := SequenceType{Item: value.TypeNamed(p.builtinName(IsCastTarget))}
	t.Optional, t.Written = p.take("?"), t.Item.String()
	return t
}

func (p *parser) sequenceType() SequenceType {
	var t SequenceType
	start := p.token.offset
	switch {
	case p.atKindTest():
		t.Item, t.Node = value.NodeType, p.kindTest()
	case (p.token.text == "item" || p.token.text == "empty-sequence") && p.peek().text == "(":
		t.Empty = p.advance() != "item"
		p.expect("(")
		p.expect(")")
	default:
		t.Item = value.TypeNamed(p.builtinName(func(local string) bool { return value.TypeNamed(local) != value.Absent }))
	}
	switch {
	case t.Empty || p.take("?"):
		t.Optional = true
	case p.take("*"):
		t.Optional, t.Many = true, true
	case p.take("+"):
		t.Many = true
	}
	t.Written = p.source.Text[start:p.previousEnd]
	return t
}
