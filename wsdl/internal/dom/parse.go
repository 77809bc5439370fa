package dom

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Parse reads a document's Text. An error is an *xmlio.Error.
func Parse(document *source.Document) (*Node, error) {
	p := parser{document: document}
	p.reader.Reset(document.Text, xmlio.Options{AllowDoctype: true})
	if err := p.reader.Root(); err != nil {
		return nil, err
	}
	root, err := p.element(nil)
	if err != nil {
		return nil, err
	}
	return root, p.reader.Finish()
}

type parser struct {
	document *source.Document
	reader   xmlio.Reader
}

func (p *parser) element(parent *Node) (*Node, error) {
	r := &p.reader
	n := &Node{
		Name:       r.Name(),
		Position:   source.Position{Document: p.document, Offset: r.Offset()},
		Attrs:      make([]Attr, len(r.Attrs())),
		Namespaces: r.Declared(),
		Parent:     parent,
	}
	for i, a := range r.Attrs() {
		n.Attrs[i] = Attr{xmlio.Name{Space: a.Space, Local: string(a.Local)}, string(a.Value), a.Offset, a.End}
	}
	switch {
	case n.Is(ns.Schema, "appinfo"):
		return n, r.Skip()
	case n.Is(ns.Schema, "documentation") || n.Is(ns.WSDL, "documentation"):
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
