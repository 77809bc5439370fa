package stdbridge

import (
	"bytes"
	"encoding/xml"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/stdxml"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Element is an element that encoding/xml has read, as a document that stands alone.
type Element struct {
	Name model.Name
	XML  []byte
	// Encoded says that it has attributes of SOAP encoding.
	Encoded bool
}

// Read reads to the end of the element that has just started.
func Read(d *xml.Decoder, start xml.StartElement) (*Element, error) {
	c := copier{from: d, element: Element{Name: model.Name(start.Name)}, onRoot: map[string]string{}}
	c.to.Reset(nil)
	c.hold(start, stdxml.Scope(d, start))
	for depth := 1; depth > 0 && c.to.Err() == nil; {
		token, err := d.Token()
		if err != nil {
			return nil, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			c.flush()
			c.hold(t, stdxml.Declarations(t))
		case xml.EndElement:
			depth--
			c.flush()
			c.to.End()
		case xml.CharData:
			c.addText(t)
		}
	}
	return &c.element, c.finish()
}

// copier writes tokens as XML. Each element declares the outer prefixes that its values could use,
// since all that are in scope may be far more than the element itself.
type copier struct {
	from    *xml.Decoder
	to      xmlio.Writer
	element Element

	// A start tag is held back until the text after it has shown which prefixes it needs.
	start    xml.StartElement
	declared map[string]string // nil unless one is held
	text     []byte
	onRoot   map[string]string // what text after a child needs, for which its own tag has gone
}

func (c *copier) hold(start xml.StartElement, declared map[string]string) {
	c.start, c.declared, c.text = start, declared, c.text[:0]
	for _, attr := range start.Attr {
		c.addPrefixes(declared, []byte(attr.Value))
	}
}

func (c *copier) addPrefixes(to map[string]string, text []byte) {
	for prefix := range lexical.PrefixesIn(text) {
		if uri, bound := stdxml.Lookup(c.from, string(prefix)); bound {
			to[string(prefix)] = uri
		}
	}
}

func (c *copier) addText(text []byte) {
	if c.declared == nil {
		c.addPrefixes(c.onRoot, text)
		c.to.Text(string(text))
		return
	}
	c.addPrefixes(c.declared, text)
	c.text = append(c.text, text...)
}

func (c *copier) flush() {
	if c.declared == nil {
		return
	}
	var namespaces []xmlio.Namespace
	for _, prefix := range slices.Sorted(maps.Keys(c.declared)) {
		namespaces = append(namespaces, xmlio.Namespace{Prefix: prefix, URI: c.declared[prefix]})
	}
	c.to.StartWith(model.Name(c.start.Name), namespaces)
	for _, attr := range c.start.Attr {
		if _, declares := stdxml.Declared(attr.Name); !declares {
			c.to.Attr(model.Name(attr.Name), attr.Value)
			c.element.Encoded = c.element.Encoded || attr.Name.Space == ns.Encoding11
		}
	}
	c.to.Text(string(c.text))
	c.declared = nil
}

func (c *copier) finish() error {
	text, err := c.to.Finish(nil)
	if err != nil {
		return err
	}
	var added bytes.Buffer
	afterDeclaration := bytes.IndexByte(text, '>') + 1
	rootEnd := afterDeclaration + bytes.IndexByte(text[afterDeclaration:], '>')
	for _, prefix := range slices.Sorted(maps.Keys(c.onRoot)) {
		if attr := " xmlns:" + prefix + `="`; !bytes.Contains(text[:rootEnd], []byte(attr)) {
			added.WriteString(attr)
			_ = xml.EscapeText(&added, []byte(c.onRoot[prefix])) // a buffer cannot fail
			added.WriteByte('"')
		}
	}
	c.element.XML = slices.Insert(text, afterDeclaration+bytes.IndexAny(text[afterDeclaration:], " />"), added.Bytes()...)
	return nil
}
