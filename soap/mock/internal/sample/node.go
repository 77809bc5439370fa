package sample

import (
	"bytes"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// node is an element or an attribute. A sample is a tree before it is text, since a value can
// depend on one that comes later.
type node struct {
	name                 xsd.QName
	parent               *node
	depth                int // 1 for a root that the schema declares
	attributes, children []*node

	// values is the type of text, or nil. A QName in text has the form {namespace}local.
	values  *datatype.Type
	text    string
	isFixed bool

	isNil       bool
	xsiType     xsd.QName
	itemType    xsd.QName // of a SOAP array
	constraints []bind.Constraint
}

func (n *node) addChild(name xsd.QName) *node {
	child := &node{name: name, parent: n, depth: n.depth + 1}
	n.children = append(n.children, child)
	return child
}

func (n *node) addAttribute(name xsd.QName) *node {
	attribute := &node{name: name, parent: n, depth: n.depth + 1}
	n.attributes = append(n.attributes, attribute)
	return attribute
}

func (n *node) path() string {
	if n.depth <= 1 {
		return "/" + n.name.Local
	}
	return n.parent.path() + "/" + n.name.Local
}

// elements returns n and all the elements inside it, in document order.
func (n *node) elements() iter.Seq[*node] {
	return func(yield func(*node) bool) { n.walk(yield) }
}

func (n *node) walk(yield func(*node) bool) bool {
	if !yield(n) {
		return false
	}
	for _, child := range n.children {
		if !child.walk(yield) {
			return false
		}
	}
	return true
}

// printer writes a tree as indented XML.
type printer struct {
	xmlio.Writer
	// encoding is the namespace of the SOAP encoding in use, if one is.
	encoding string
}

func (p *printer) document(root *node, prefixes []xmlio.Namespace) ([]byte, error) {
	p.Reset(prefixes)
	p.element(root, "\n")
	text, err := p.Finish(nil)
	if err != nil {
		return nil, err
	}
	return append(bytes.Replace(text, []byte("?>"), []byte("?>\n"), 1), '\n'), nil
}

func (p *printer) element(n *node, newline string) {
	p.Start(n.name)
	if n.itemType.Local != "" {
		p.arrayMarks(n)
	}
	if n.xsiType.Local != "" {
		p.typeMark(n.xsiType)
	}
	for _, a := range n.attributes {
		p.Attr(a.name, p.spell(a))
	}
	if n.isNil {
		p.Attr(xsd.QName{Space: ns.Instance, Local: "nil"}, "true")
	}
	if n.values != nil {
		p.Text(p.spell(n))
	}
	for _, child := range n.children {
		p.Text(newline + "  ")
		p.element(child, newline+"  ")
	}
	if len(n.children) > 0 {
		p.Text(newline)
	}
	p.End()
}

func (p *printer) typeMark(name xsd.QName) {
	p.Attr(xsd.QName{Space: ns.Instance, Local: "type"}, lexical.QualifyType(name, p.Qualify))
}

func (p *printer) arrayMarks(n *node) {
	itemType := lexical.QualifyType(n.itemType, p.Qualify)
	if p.encoding == ns.Encoding12 {
		p.Attr(xsd.QName{Space: ns.Encoding12, Local: "itemType"}, itemType)
		p.Attr(xsd.QName{Space: ns.Encoding12, Local: "arraySize"}, strconv.Itoa(len(n.children)))
		return
	}
	if p.encoding != "" {
		p.typeMark(xsd.QName{Space: ns.Encoding11, Local: "Array"})
	}
	p.Attr(xsd.QName{Space: ns.Encoding11, Local: "arrayType"}, fmt.Sprintf("%s[%d]", itemType, len(n.children)))
}

// spell gives each QName of a value a prefix.
func (p *printer) spell(n *node) string {
	if n.values == nil || !n.values.HoldsQName() || !strings.Contains(n.text, "{") {
		return n.text
	}
	words := strings.Fields(n.text)
	for i, word := range words {
		if name := new(xsd.QName); name.UnmarshalText([]byte(word)) == nil && name.Space != "" {
			words[i] = p.Qualify(*name)
		}
	}
	return strings.Join(words, " ")
}
