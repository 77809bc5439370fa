package dom

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

const (
	// MaxElements bounds the elements of a contract, since each takes far more memory than text.
	MaxElements = 3_000_000
	// maxName bounds what is copied into each reference, place and message that mentions it.
	maxName = 2048

	// Entities can add to a document this many times its size, within the two bounds.
	expansionFactor = 64
	minExpansion    = 64 << 10
	maxExpansion    = 16 << 20
)

// Parse reads a document's Text, and gives how many elements it has. It refuses more than room.
// An error is an *xmlio.Error.
func Parse(document *source.Document, room int) (root *Node, elements int, err error) {
	p := parser{document: document, room: room}
	expansion := min(max(expansionFactor*len(document.Text), minExpansion), maxExpansion)
	p.reader.Reset(document.Text, xmlio.Options{AllowDoctype: true, Limits: xmlio.Limits{Expansion: expansion}})
	if err = p.reader.Root(); err == nil {
		root, err = p.element(nil)
	}
	if err == nil {
		err = p.reader.Finish()
	}
	if err != nil {
		return nil, p.elements, err
	}
	return root, p.elements, nil
}

type parser struct {
	document       *source.Document
	reader         xmlio.Reader
	elements, room int
}

func (p *parser) limit(format string, args ...any) error {
	line, column := p.reader.Position(p.reader.Offset())
	return &xmlio.Error{Line: line, Column: column, Err: fmt.Errorf("%w: %s", xmlio.ErrLimit, fmt.Sprintf(format, args...))}
}

// startTag makes the node for the tag that has just been read.
func (p *parser) startTag(parent *Node) (*Node, error) {
	r := &p.reader
	n := &Node{
		Name:       r.Name(),
		Position:   source.Position{Document: p.document, Offset: r.Offset()},
		Attrs:      make([]Attr, len(r.Attrs())),
		Namespaces: r.Declared(),
		Parent:     parent,
	}
	if n.Namespaces != nil {
		n.spaces = make(map[string]string, len(n.Namespaces))
	}
	for _, declared := range n.Namespaces {
		n.spaces[declared.Prefix] = declared.URI
	}
	for i, a := range r.Attrs() {
		n.Attrs[i] = Attr{xmlio.Name{Space: a.Space, Local: string(a.Local)}, string(a.Value), a.Offset, a.End}
		if name := n.Attrs[i].Name; len(a.Value) > maxName && name.Space == "" && (name.Local == "name" || name.Local == "targetNamespace") {
			return nil, p.limit("the %s is longer than %d bytes", name.Local, maxName)
		}
	}
	if p.elements++; p.elements > p.room {
		return nil, p.limit("the contract has more than %d elements", MaxElements)
	}
	return n, nil
}

func (p *parser) element(parent *Node) (*Node, error) {
	r := &p.reader
	n, err := p.startTag(parent)
	switch {
	case err != nil:
		return nil, err
	case n.Name.Local == "appinfo" && MeansSchema(n.Name.Space):
		return n, r.Skip()
	case n.Name.Local == "documentation" && (n.Name.Space == ns.WSDL || MeansSchema(n.Name.Space)):
		return n, p.text(n)
	}
	for {
		token, err := r.NextTag()
		if err != nil || token == xmlio.End {
			return n, err
		}
		if token == xmlio.Start {
			child, err := p.element(n)
			if err != nil {
				return nil, err
			}
			n.Children = append(n.Children, child)
		}
	}
}

func (p *parser) text(n *Node) error {
	var text strings.Builder
	for depth := 1; depth > 0; {
		token, err := p.reader.Next()
		switch {
		case err != nil:
			return err
		case token == xmlio.Text:
			text.Write(p.reader.Text())
		case token == xmlio.Start:
			depth++
			text.WriteByte(' ')
		default:
			depth--
		}
	}
	n.Text = strings.TrimSpace(text.String())
	return nil
}
