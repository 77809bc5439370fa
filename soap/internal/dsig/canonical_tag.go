package dsig

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

func (c *canonicalizer) startTag() {
	r, isApex := &c.reader, len(c.names) == 0
	name := c.data[r.Offset()+len("<"):][:len(r.Local())]
	if prefix := r.Prefix(); len(prefix) > 0 {
		name = name[:len(prefix)+len(":")+len(name)]
	}
	c.names = append(c.names, name)
	c.attrs = append(c.attrs[:0], r.Attrs()...)
	if isApex {
		c.inheritAttrs()
	}
	c.buf = append(append(c.buf, '<'), name...)
	c.writeNamespaces(isApex)
	c.writeAttrs()
	c.buf = append(c.buf, '>')
	c.flushIfFull()
}

func (c *canonicalizer) endTag() {
	last := len(c.names) - 1
	c.buf = append(append(append(c.buf, "</"...), c.names[last]...), '>')
	c.names = c.names[:last]
	c.inScope.close()
	c.rendered.close()
	c.flushIfFull()
}

// inheritAttrs gives the top of an inclusive form the xml: attributes of the ancestors that it leaves out.
func (c *canonicalizer) inheritAttrs() {
	own := map[string]bool{}
	for _, a := range c.attrs {
		if a.Space == ns.XML {
			own[string(a.Local)] = true
		}
	}
	for local, value := range c.inherited.values {
		switch {
		case c.form.version11 && local == "base":
			c.fail(errors.New("version 1.1 of Canonical XML is not supported below an xml:base"))
		case own[local], c.form.version11 && local != "lang" && local != "space":
		default:
			c.attrs = append(c.attrs, xmlio.Attr{Space: ns.XML, Prefix: []byte("xml"), Local: []byte(local), Value: []byte(value)})
		}
	}
}

func (c *canonicalizer) writeNamespaces(isApex bool) {
	declared := c.enter()
	c.rendered.open()
	c.pending = c.pending[:0]
	if isApex {
		for prefix := range c.inScope.values {
			declared = append(declared, xmlio.Namespace{Prefix: prefix})
		}
	}
	for _, n := range declared {
		if !c.form.Exclusive || c.listed[n.Prefix] {
			c.render([]byte(n.Prefix))
		}
	}
	c.render(c.reader.Prefix())
	for i := range c.attrs {
		if prefix := c.attrs[i].Prefix; len(prefix) > 0 {
			c.render(prefix)
		}
	}
	slices.SortFunc(c.pending, func(a, b xmlio.Namespace) int { return cmp.Compare(a.Prefix, b.Prefix) })
	for _, n := range c.pending {
		c.buf = append(c.buf, " xmlns"...)
		if n.Prefix != "" {
			c.buf = append(append(c.buf, ':'), n.Prefix...)
		}
		c.writeValue([]byte(n.URI))
	}
}

// render declares a prefix in the output, unless it has its meaning there already.
func (c *canonicalizer) render(prefix []byte) {
	uri := c.inScope.values[string(prefix)]
	if uri == c.rendered.values[string(prefix)] || string(prefix) == "xml" {
		return
	}
	n := xmlio.Namespace{Prefix: string(prefix), URI: uri}
	c.rendered.set(n.Prefix, n.URI)
	c.pending = append(c.pending, n)
	c.noteCovered(uri)
}

func (c *canonicalizer) writeAttrs() {
	slices.SortFunc(c.attrs, func(a, b xmlio.Attr) int {
		return cmp.Or(cmp.Compare(a.Space, b.Space), bytes.Compare(a.Local, b.Local))
	})
	for i := range c.attrs {
		a := &c.attrs[i]
		c.buf = append(c.buf, ' ')
		if len(a.Prefix) > 0 {
			c.buf = append(append(c.buf, a.Prefix...), ':')
		}
		c.buf = append(c.buf, a.Local...)
		c.writeValue(a.Value)
		c.noteAttr(a)
	}
}

func (c *canonicalizer) writeValue(value []byte) {
	c.buf = append(c.buf, `="`...)
	c.escape(value, &attributeEscapes)
	c.buf = append(c.buf, '"')
}
