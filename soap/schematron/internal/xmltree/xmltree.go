// Package xmltree reads a document into the tree that XPath walks, and says where its nodes are.
package xmltree

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Parser reads one document after another, and reuses its memory.
type Parser struct {
	reader  xmlio.Reader
	builder tree.Builder
	data    []byte
}

// Parse reads a document, which is valid until the next call. The error is an *xmlio.Error.
func (p *Parser) Parse(document []byte, options xmlio.Options) (*tree.Document, error) {
	var err error
	if p.data, err = xmlio.ToUTF8(document, ""); err != nil {
		if _, placed := errors.AsType[*xmlio.Error](err); !placed {
			err = &xmlio.Error{Line: 1, Column: 1, Err: err}
		}
		return nil, err
	}
	p.reader.Reset(p.data, options)
	p.builder.Reset()
	if err := p.reader.Root(); err != nil {
		return nil, err
	}
	p.addRemarks(p.data[:p.reader.Offset()], false)
	maxNodes := min(Memory(options.Limits, document)/tree.NodeSize, math.MaxInt32/2)
	// Two tags mostly make an element, its text and the indentation before it; some have attributes.
	p.builder.Grow(min(2*bytes.Count(p.data, []byte("<")), maxNodes), len(p.data)/2)
	if err := p.readRoot(maxNodes); err != nil {
		return nil, err
	}
	end := p.reader.Consumed()
	if err := p.reader.Finish(); err != nil {
		return nil, err
	}
	p.addRemarks(p.data[end:], false)
	return p.builder.Document(), nil
}

// Memory returns Limits.Memory, or its default for a document.
func Memory(limits xmlio.Limits, document []byte) int {
	return cmp.Or(limits.Memory, budget.ForMessage(len(document)))
}

// readRoot reads from the start tag of the root element to its end tag.
func (p *Parser) readRoot(maxNodes int) error {
	r := &p.reader
	p.startElement()
	for depth := 1; depth > 0; {
		from := r.Consumed()
		text, token, err := r.Content()
		if err != nil {
			return err
		}
		// The last < that was read begins the tag, since none can stand inside one.
		between := p.data[from : from+max(0, bytes.LastIndexByte(p.data[from:r.Consumed()], '<'))]
		if bytes.IndexByte(between, '<') < 0 || !p.addRemarks(between, true) {
			p.builder.Text(text)
		}
		if token == xmlio.Start {
			p.startElement()
			depth++
		} else {
			p.builder.EndElement()
			depth--
		}
		if p.builder.Len() > maxNodes {
			tooLarge := fmt.Errorf("%w: the document has more than %d nodes", xmlio.ErrLimit, maxNodes)
			line, column := r.Position(r.Offset())
			return &xmlio.Error{Line: line, Column: column, Err: remedy.RaiseMemory.For(tooLarge)}
		}
	}
	return nil
}

func (p *Parser) startElement() {
	r := &p.reader
	p.builder.StartElement(r.Space(), r.Prefix(), r.Local(), r.Offset())
	for _, declared := range r.Declared() {
		p.builder.Namespace(declared.Prefix, declared.URI)
	}
	for _, a := range r.Attrs() {
		p.builder.Attribute(a.Space, a.Prefix, a.Local, a.Value)
	}
}

// Position returns the line and column of a node of the latest document. Those of an attribute or
// of text are those of its element.
func (p *Parser) Position(doc *tree.Document, n tree.Node) (line, column int) {
	return p.reader.Position(doc.Offset(n))
}

// Release lets go of the bytes of the latest document.
func (p *Parser) Release() {
	p.reader.Release()
	p.data = nil
}
